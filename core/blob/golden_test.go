package blob_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/export"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/pack/packtest"
)

var update = flag.Bool("update", false, "write the golden blobs again")

// goldenXML returns the document of the golden blobs, so it must never change.
// It fills several blocks and pages, and has every way of storing a value. But
// for one bare ampersand, it is spelled as export.XML spells it.
func goldenXML() string {
	var b strings.Builder
	b.WriteString(`<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE wood [<!ELEMENT wood ANY>]>
<?style calm?>
<wood xmlns:x="urn:x" x:note="&quot;é&#10;😀">
  <!-- a comment -->
  <name>oak & ash <i>and</i> <b>thorn</b></name>
`)
	seed := uint32(1)
	random := func(n uint32) uint32 {
		seed = seed*1664525 + 1013904223
		return seed >> 8 % n
	}
	for i := range 200 {
		fmt.Fprintf(&b, "  <seed small=\"%08x\" capital=\"%012X\" n=\"%d\"/>\n", random(1<<24), random(1<<24), i)
	}
	fmt.Fprintf(&b, "  <long>%s</long>\n", strings.Repeat("€ leaf ", 80_000))
	var grow func(depth int)
	grow = func(depth int) {
		name, children := 'a'+random(12), random(uint32(5-depth))
		if children == 0 {
			fmt.Fprintf(&b, "<%c/>", name)
			return
		}
		fmt.Fprintf(&b, "<%c>", name)
		for range children {
			grow(depth + 1)
		}
		fmt.Fprintf(&b, "</%c>", name)
	}
	for range 6000 {
		grow(0)
	}
	b.WriteString("\n</wood>\n")
	return b.String()
}

func TestBlobsOfVersion1StillOpen(t *testing.T) {
	xml := goldenXML()
	for name, coding := range map[string]tree.Coding{"plain": tree.Plain, "context": tree.Context} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join("testdata", "v1-"+name+".copse")
			if *update {
				if err := os.WriteFile(path, packtest.Bytes(t, xml, blob.Options{M: 16, K: 2, Coding: coding}), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			doc, err := blob.Open(bytes.NewReader(data))
			if err != nil {
				t.Fatal(err)
			}
			if err := doc.Check(nil); err != nil {
				t.Error(err)
			}
			var got strings.Builder
			if err := export.XML(&got, doc, 0, nil); err != nil || got.String() != strings.Replace(xml, " & ", " &amp; ", 1) {
				t.Errorf("the document has changed (error: %v)", err)
			}
			if o := doc.Tree().Options(); o.M != 16 || o.Coding != coding {
				t.Errorf("the options are %+v", o)
			}
			if w := doc.Report().Warnings; len(w) != 1 || w[0].Line != 6 || w[0].Column != 13 {
				t.Errorf("the warnings are %+v", w)
			}
		})
	}
}

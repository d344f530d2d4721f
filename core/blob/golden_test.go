package blob_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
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

var addGolden = flag.Bool("add-golden", false, "write the golden blobs of a new version of the format")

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

var goldenCodings = map[string]tree.Coding{"plain": tree.Plain, "context": tree.Context}

// goldenSums holds the SHA-256 of each golden blob as its release wrote it. A
// blob that today's code has written again would prove nothing about old files.
var goldenSums = map[string]string{
	"v1-context.copse": "c338d1b7975faa5f783b825de4ecd5d7bcee665768147282134d9b9e10b26a31",
	"v1-plain.copse":   "c8fe32caf6d6f42942f385f1556f56bed653a3e997e8c5a23bfc7605196714b2",
}

func TestGoldenBlobsStillOpen(t *testing.T) {
	xml := goldenXML()
	for name, sum := range goldenSums {
		t.Run(name, func(t *testing.T) {
			data, err := os.ReadFile(filepath.Join("testdata", name))
			if err != nil {
				t.Fatal(err)
			}
			if fmt.Sprintf("%x", sha256.Sum256(data)) != sum {
				t.Fatal("this is not the blob that its release wrote; restore it")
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
			_, coding, _ := strings.Cut(strings.TrimSuffix(name, ".copse"), "-")
			if o := doc.Tree().Options(); o.M != 16 || o.Coding != goldenCodings[coding] {
				t.Errorf("the options are %+v", o)
			}
			if w := doc.Report().Warnings; len(w) != 1 || w[0].Line != 6 || w[0].Column != 13 {
				t.Errorf("the warnings are %+v", w)
			}
		})
	}
}

func TestTheVersionWrittenTodayHasGoldenBlobs(t *testing.T) {
	const versionOffset = 8
	version := binary.LittleEndian.Uint32(packtest.Bytes(t, "<a/>")[versionOffset:])
	for codingName, coding := range goldenCodings {
		name := fmt.Sprintf("v%d-%s.copse", version, codingName)
		switch _, exists := goldenSums[name]; {
		case exists:
		case *addGolden:
			data := packtest.Bytes(t, goldenXML(), blob.Options{M: 16, K: 2, Coding: coding})
			if err := os.WriteFile(filepath.Join("testdata", name), data, 0o644); err != nil {
				t.Fatal(err)
			}
			t.Errorf("wrote %s; now add this line to goldenSums:\n%q: \"%x\",", name, name, sha256.Sum256(data))
		default:
			t.Errorf("there is no golden blob %s; -add-golden writes it", name)
		}
	}
}

package query_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/inplace"
	"github.com/copse/copse/internal/pack"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/query"
)

// openInPlace indexes source in tiny stretches, and reads their values from file.
func openInPlace(t *testing.T, f format.Format, source string, file io.ReaderAt) format.Document {
	t.Helper()
	text := inplace.Text{File: strings.NewReader(source), Size: int64(len(source)), Format: f, StretchSize: 40}
	var index pack.Memory
	if _, err := inplace.NewReader(text, nil).WriteIndex(&index, blob.Options{}); err != nil {
		t.Fatal(err)
	}
	doc, err := inplace.Open(&index, file, text.Size)
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func TestAFileInPlaceGivesTheHitsOfItsBlob(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	pick := func(from ...string) string { return from[r.IntN(len(from))] }
	word := func() string { return randomWord(r, 1+r.IntN(4)/3).written }
	markup, array := `<!DOCTYPE r [<!ENTITY e "le">]><r>`, `[""`
	for range 200 {
		between := pick("", "", "", "&amp;", "&#101;", "&#x301;", "&e;", "&eacute;", "<![CDATA[e]]>", "<![CDATA[]]>", "</stray>", "<b/>", " <i>e</i>", "<!--l-->", "\xe9", "\u212a")
		markup += fmt.Sprintf("<a v='%s'>%s%s%s</a>\n", word(), word(), between, word())
		array += fmt.Sprintf(`,"%s%s%s"`, word(), pick("", "", `\n`, `\\`, `\u0065`, `\u0301`, `\q`, "\xe9"), word())
	}
	for f, source := range map[format.Format]string{xml.Format{}: markup + "</r>", json.Format{}: array + "]"} {
		packed, inPlace := packtest.Document(t, source), openInPlace(t, f, source, strings.NewReader(source))
		hits := 0
		for i := range 400 {
			spec := query.Spec{Text: word() + pick("", "e", "E", "k", "&", " e") + word(), IgnoreAccents: i&1 > 0, Regexp: i&2 > 0, MatchCase: i&4 > 0}
			if spec.Regexp {
				spec.Text += pick("", ".", "|ql")
			}
			want := find(t, packed, spec)
			if got := find(t, inPlace, spec); !slices.Equal(got, want) {
				t.Fatalf("%s, %+v:\n got %v\nwant %v", f.Name(), spec, got, want)
			}
			hits += len(want)
		}
		if hits < 200 {
			t.Errorf("%s: only %d hits were compared", f.Name(), hits)
		}
	}
}

func TestAChangeIsNoticedInAStretchThatLacksTheWord(t *testing.T) {
	haystack := "<r>" + strings.Repeat("<a>hay &amp; paillé</a>", 500) + "<a>Needle</a>" + strings.Repeat("<a>hay</a>", 500) + "</r>"
	edited := bytes.Replace([]byte(haystack), []byte("hay"), []byte("hey"), 1)
	doc := openInPlace(t, xml.Format{}, haystack, bytes.NewReader(edited))
	err := compile(t, query.Spec{Text: "needle"}).Find(t.Context(), doc, query.Options{}, func(int) error { return nil })
	if !errors.Is(err, format.ErrChanged) {
		t.Errorf("got %v", err)
	}
}

package tokenizer_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/format/xml/tokenizer"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
)

// cutAt makes a read end at the given offset.
func cutAt(offset int) func(io.Reader) io.Reader {
	return func(r io.Reader) io.Reader { return io.MultiReader(io.LimitReader(r, int64(offset)), r) }
}

// allSamples returns the cases that are not refused, and the well-formed documents.
func allSamples(t testing.TB) []string {
	docs := slices.Clone(wellFormed)
	for _, s := range slices.Concat(samples(t, "quiet"), samples(t, "warns")) {
		docs = append(docs, s.data)
	}
	return docs
}

func TestEventsAndWarningsAreTheSameWhereverTheTextIsCut(t *testing.T) {
	for _, doc := range allSamples(t) {
		want := readtest.Read(t, doc, input.Options{})
		for offset := 0; offset < len(doc); offset += readtest.Stride {
			if got := readThrough(t, doc, cutAt(offset)); !got.Equal(want) {
				t.Fatalf("%q cut at %d:\n got %v\nwant %v", doc, offset, got, want)
			}
		}
	}
}

func TestEventsAreTheSameWhenTheFileComesAByteAtATime(t *testing.T) {
	for _, doc := range allSamples(t) {
		r, err := input.Open(iotest.DataErrReader(iotest.OneByteReader(strings.NewReader(doc))), input.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got, want := readtest.Collect(t, r), readtest.Read(t, doc, input.Options{}); !got.Equal(want) {
			t.Errorf("%q:\n got %v\nwant %v", doc, got, want)
		}
	}
}

// A byte at a time, the fast path never has a whole tag to read.
func TestTheFastPathAgreesWithTheCarefulOne(t *testing.T) {
	for _, doc := range mutants(3, readtest.Scaled(2000)) {
		fast := readtest.Read(t, doc, input.Options{Formats: []format.Format{xml.Format{}}})
		if careful := readThrough(t, doc, iotest.OneByteReader); !fast.Equal(careful) {
			t.Fatalf("%q:\n   fast %v\ncareful %v", doc, fast, careful)
		}
	}
}

func TestTheWindowMayEndAtAnyByteOfARecord(t *testing.T) {
	const record = "\r\n  <a-name-of-many-bytes k=\"é&amp;\" l='😀'>日本&#x41;\r</a-name-of-many-bytes><!--c--><b/>"
	want := readtest.Read(t, "<r>"+record+"</r>", input.Options{}).Rows[2:]
	count := tokenizer.WindowSize/len(record) + 2
	for shift := range readtest.Scaled(len(record)) {
		got := readtest.Read(t, "<r"+strings.Repeat(" ", shift)+">"+strings.Repeat(record, count)+"&</r>", input.Options{})
		if !slices.Equal(got.Rows[2:len(got.Rows)-1], slices.Repeat(want, count)) {
			t.Fatalf("shifted by %d: the records differ", shift)
		}
		if w := got.Report.Warnings[0]; w.Line != 2*count+1 || w.Column != 36 {
			t.Fatalf("shifted by %d: the warning is at %d:%d", shift, w.Line, w.Column)
		}
	}
}

func TestLongValuesComeInPiecesThatJoinUp(t *testing.T) {
	const pieces = 150_000
	for _, c := range []struct{ before, piece, after, label, want string }{
		{"<a>", "é&lt;]\r\n", "</a>", "#text", "é<]\n"},
		{"<a><![CDATA[", "é&lt;]\r\n", "]]></a>", "#text", "é&lt;]\n"},
		{"<a k='", "é&#9;日本語\r\n", "'/>", "@k", "é\t日本語 "},
		{"<a><!--", "é-&\r", "--></a>", "#comment", "é-&\n"},
		{"<a><?p ", "é?<", "?></a>", "?p", "é?<"},
		{"<a>", " \t&#13;", "</a>", "", " \t\r"},
		{"<!DOCTYPE a [<!ENTITY e 'é'>]><a>", "&e;&e;", "</a>", "#text", "éé"},
	} {
		res := readtest.Read(t, c.before+strings.Repeat(c.piece, pieces)+c.after, input.Options{Strict: true})
		if res.Err != nil {
			t.Fatal(res.Err)
		}
		if last := res.Rows[len(res.Rows)-1]; last.Label != c.label || last.Value != strings.Repeat(c.want, pieces) {
			t.Errorf("%s%s: got a %s of %d bytes", c.before, c.piece, last.Label, len(last.Value))
		}
	}
}

func TestAPreviewIsAPrefixWithNoWarning(t *testing.T) {
	for _, doc := range wellFormed {
		whole := readtest.Read(t, doc, input.Options{})
		for limit := len(doc); limit > 0; limit -= readtest.Stride {
			r, err := input.Open(strings.NewReader(doc), input.Options{Limit: int64(limit), Strict: limit%2 == 0})
			if err != nil {
				t.Fatal(err)
			}
			got := readtest.Collect(t, r)
			if got.Err != nil || got.Kinds() != "" || r.Truncated() != (limit < len(doc)) || !got.IsPrefixOf(whole) {
				t.Fatalf("%q: truncated %v, %v", doc[:limit], r.Truncated(), got)
			}
		}
	}
}

func TestACutOffFileIsAPrefixWithOneWarning(t *testing.T) {
	for _, doc := range wellFormed {
		whole := readtest.Read(t, doc, input.Options{})
		endTag := strings.LastIndex(doc, "</")
		root, _, _ := strings.Cut(doc[endTag+len("</"):], ">")
		startTag := strings.LastIndex(doc, "<"+root)
		for size := startTag + strings.Index(doc[startTag:], ">") + 1; size <= endTag+len("</"+root); size += readtest.Stride {
			got := readtest.Read(t, doc[:size], input.Options{})
			if got.Kinds() != format.CutOff || len(got.Report.Warnings) != 1 || !got.IsPrefixOf(whole) {
				t.Fatalf("%q: %v", doc[:size], got)
			}
		}
	}
}

func TestTagsOfAnyWidthAndManyNamesPassThroughTheFastPath(t *testing.T) {
	var doc strings.Builder
	doc.WriteString("<r>")
	for i := range 3 * readtest.Scaled(300) { // more names than guesses, and tags wider than maxSkimmed
		fmt.Fprintf(&doc, "x<e%d", i%readtest.Scaled(300))
		for k := range i % 7 * 50 {
			fmt.Fprintf(&doc, " k%d='%d'", (k+i)%300, k)
		}
		doc.WriteString("/>")
	}
	doc.WriteString("</r>")
	fast, careful := readtest.Read(t, doc.String(), input.Options{}), readThrough(t, doc.String(), iotest.OneByteReader)
	if fast.Err != nil || fast.Kinds() != "" || !fast.Equal(careful) {
		t.Errorf("the paths differ: %v, %v, %d and %d rows", fast.Err, fast.Report, len(fast.Rows), len(careful.Rows))
	}
}

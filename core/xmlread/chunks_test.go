package xmlread

import (
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func (res result) equal(other result) bool {
	return slices.Equal(res.rows, other.rows) && reflect.DeepEqual(res.report, other.report) && reflect.DeepEqual(res.err, other.err)
}

func (res result) String() string { return fmt.Sprintf("%s %+v", res.outline(), res.report) }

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
		want := read(t, doc, Options{})
		for offset := 0; offset < len(doc); offset += stride {
			if got := readThrough(t, doc, Options{}, cutAt(offset)); !got.equal(want) {
				t.Fatalf("%q cut at %d:\n got %v\nwant %v", doc, offset, got, want)
			}
		}
	}
}

func TestEventsAreTheSameWhenTheFileComesAByteAtATime(t *testing.T) {
	for _, doc := range allSamples(t) {
		r, err := NewReader(iotest.DataErrReader(iotest.OneByteReader(strings.NewReader(doc))), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got, want := collect(t, r), read(t, doc, Options{}); !got.equal(want) {
			t.Errorf("%q:\n got %v\nwant %v", doc, got, want)
		}
	}
}

// A byte at a time, the fast path never has a whole tag to read.
func TestTheFastPathAgreesWithTheCarefulOne(t *testing.T) {
	for _, doc := range mutants(3, scaled(2000)) {
		if fast, careful := read(t, doc, Options{}), readThrough(t, doc, Options{}, iotest.OneByteReader); !fast.equal(careful) {
			t.Fatalf("%q:\n   fast %v\ncareful %v", doc, fast, careful)
		}
	}
}

func TestTheWindowMayEndAtAnyByteOfARecord(t *testing.T) {
	const record = "\r\n  <a-name-of-many-bytes k=\"é&amp;\" l='😀'>日本&#x41;\r</a-name-of-many-bytes><!--c--><b/>"
	want := read(t, "<r>"+record+"</r>", Options{}).rows[2:]
	count := windowSize/len(record) + 2
	for shift := range scaled(len(record)) {
		got := read(t, "<r"+strings.Repeat(" ", shift)+">"+strings.Repeat(record, count)+"&</r>", Options{})
		if !slices.Equal(got.rows[2:len(got.rows)-1], slices.Repeat(want, count)) {
			t.Fatalf("shifted by %d: the records differ", shift)
		}
		if w := got.report.Warnings[0]; w.Line != 2*count+1 || w.Column != 36 {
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
		res := read(t, c.before+strings.Repeat(c.piece, pieces)+c.after, Options{Strict: true})
		if res.err != nil {
			t.Fatal(res.err)
		}
		if last := res.rows[len(res.rows)-1]; last.label != c.label || last.value != strings.Repeat(c.want, pieces) {
			t.Errorf("%s%s: got a %s of %d bytes", c.before, c.piece, last.label, len(last.value))
		}
	}
}

func TestAPreviewIsAPrefixWithNoWarning(t *testing.T) {
	for _, doc := range wellFormed {
		whole := read(t, doc, Options{})
		for limit := len(doc); limit > 0; limit -= stride {
			r, err := NewReader(strings.NewReader(doc), Options{Limit: int64(limit), Strict: limit%2 == 0})
			if err != nil {
				t.Fatal(err)
			}
			got := collect(t, r)
			if got.err != nil || got.kinds() != "" || r.Truncated() != (limit < len(doc)) || !got.isPrefixOf(whole) {
				t.Fatalf("%q: truncated %v, %v", doc[:limit], r.Truncated(), got)
			}
		}
	}
}

func TestACutOffFileIsAPrefixWithOneWarning(t *testing.T) {
	for _, doc := range wellFormed {
		whole := read(t, doc, Options{})
		endTag := strings.LastIndex(doc, "</")
		root, _, _ := strings.Cut(doc[endTag+len("</"):], ">")
		startTag := strings.LastIndex(doc, "<"+root)
		for size := startTag + strings.Index(doc[startTag:], ">") + 1; size <= endTag+len("</"+root); size += stride {
			got := read(t, doc[:size], Options{})
			if got.kinds() != string(cutOff) || len(got.report.Warnings) != 1 || !got.isPrefixOf(whole) {
				t.Fatalf("%q: %v", doc[:size], got)
			}
		}
	}
}

// isPrefixOf allows the last value to be cut short, and the start of a closing
// such as "-->" to be taken for text.
func (res result) isPrefixOf(whole result) bool {
	n := len(res.rows) - 1
	if n < 0 || n >= len(whole.rows) || !slices.Equal(res.rows[:n], whole.rows[:n]) {
		return false
	}
	last, full := res.rows[n], whole.rows[n]
	return last == full || !strings.HasPrefix(last.label, "@") && strings.HasPrefix(full.value, strings.TrimRight(last.value, "-?]"))
}

func TestTagsOfAnyWidthAndManyNamesPassThroughTheFastPath(t *testing.T) {
	var doc strings.Builder
	doc.WriteString("<r>")
	for i := range 3 * scaled(300) { // more names than guesses, and tags wider than maxSkimmed
		fmt.Fprintf(&doc, "x<e%d", i%scaled(300))
		for k := range i % 7 * 50 {
			fmt.Fprintf(&doc, " k%d='%d'", (k+i)%300, k)
		}
		doc.WriteString("/>")
	}
	doc.WriteString("</r>")
	fast, careful := read(t, doc.String(), Options{}), readThrough(t, doc.String(), Options{}, iotest.OneByteReader)
	if fast.err != nil || fast.kinds() != "" || !fast.equal(careful) {
		t.Errorf("the paths differ: %v, %v, %d and %d rows", fast.err, fast.report, len(fast.rows), len(careful.rows))
	}
}

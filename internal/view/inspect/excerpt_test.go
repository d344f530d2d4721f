package inspect

import (
	"fmt"
	"strings"
	"testing"

	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/pack/packtest"
)

func plain(e Excerpt) string {
	var text strings.Builder
	for _, line := range e.Lines {
		text.WriteString(strings.Repeat("  ", line.Depth))
		for _, p := range line.Pieces {
			text.WriteString(p.Text)
		}
		text.WriteByte('\n')
	}
	if e.Cut {
		text.WriteString("cut")
	}
	return text.String()
}

func TestANestedDocumentIsDrawnAsItsOwnBlobWouldBe(t *testing.T) {
	for _, c := range []struct{ text, title, want string }{
		{`<jobs><job id="7">R&amp;D</job><!--c--><e/></jobs>`, "XML", "<jobs>\n  <job id=\"7\">R&D</job>\n  <!-- c -->\n  <e/>\n"},
		{`<p>a<b>b</b></p>`, "XML", "<p>\n  a\n  <b>b</b>\n"},
		{`{"a": [1, "x", {}], "b": null}`, "JSON", "{\n  a: [\n    0: 1\n    1: \"x\"\n    2: {}\n  b: null\n"},
		{"[true]\n[]\n", "JSON", "0: [\n  0: true\n1: []\n"},
	} {
		f, e := Nested(formats.All, "\n "+c.text, true)
		if f == nil || f.Terms().Title != c.title || plain(e) != c.want {
			t.Errorf("%s is %T:\n%s", c.text, f, plain(e))
		}
		if e, err := Content(packtest.Document(t, c.text), 0); plain(e) != c.want {
			t.Errorf("the content of %s is\n%s%v", c.text, plain(e), err)
		}
	}
}

func TestADeclaredEncodingDoesNotBearOnAValue(t *testing.T) {
	for _, name := range []string{"utf-16", "ISO-8859-1"} {
		if _, e := Nested(formats.All, `<?xml version="1.0" encoding="`+name+`"?><a>é</a>`, true); !strings.HasSuffix(plain(e), "<a>é</a>\n") {
			t.Errorf("in %s: got %q", name, plain(e))
		}
	}
}

func TestOrdinaryValuesAreNoDocuments(t *testing.T) {
	for _, text := range []string{"", " ", "12", "true", `"quoted"`, "<none>", "<3", "[1] see the note", "{name}", "a <b>c</b>", "<b>a</b> and more", `{"a": `, "Plain words.", "# title", "//a/b"} {
		if f, e := Nested(formats.All, text, true); f != nil {
			t.Errorf("%q is taken for %s:\n%s", text, f.Name(), plain(e))
		}
	}
	for _, start := range []string{"Words with <b>a tag</b> and", strings.Repeat("12 ", 2*excerptNodes), "#!/bin/sh\nf() { echo"} {
		if f, e := Nested(formats.All, start, false); f != nil {
			t.Errorf("the start %q is taken for %s:\n%s", start, f.Name(), plain(e))
		}
	}
}

func TestTheStartOfANestedDocumentShowsNothingFalse(t *testing.T) {
	for _, text := range []string{`<r><a k="v"><b>one</b></a><c><d>two</d></c></r>`, `{"r": [{"a": [12, 34]}, {"b": {"c": "five"}}]}`} {
		for cut := 8; cut < len(text); cut++ {
			f, e := Nested(formats.All, text[:cut], false)
			if got := plain(e); f == nil || !e.Cut || strings.Contains(got, "/>") || strings.Contains(got, "{}") || strings.Contains(got, "[]") {
				t.Errorf("%s is %T:\n%s", text[:cut], f, got)
			}
		}
	}
}

func TestContentIsBounded(t *testing.T) {
	var members strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&members, `"key%d": %d, `, i, i)
	}
	for _, c := range []struct{ text, start string }{
		{"<r k='v'>" + strings.Repeat("<a>x</a>", 5000) + "</r>", "<a>x</a>\n<a>x</a>\n"},
		{strings.Repeat("<a>", 5000) + strings.Repeat("</a>", 5000), "<a>\n  <a>\n"},
		{"<r><a>" + strings.Repeat("é", 200_000) + "</a><b/></r>", "<a>" + strings.Repeat("é", excerptValueBytes/2) + "…</a>\n"},
		{"{" + members.String() + `"end": 0}`, "key0: 0\nkey1: 1\n"},
	} {
		e, err := Content(packtest.Document(t, c.text), 1)
		if err != nil || !e.Cut || len(e.Lines) > excerptNodes || !strings.HasPrefix(plain(e), c.start) {
			t.Errorf("%.20s: got %d lines, %.80q, %v", c.text, len(e.Lines), plain(e), err)
		}
	}
}

func TestProseIsTheTextOfMixedContentWithoutItsMarkup(t *testing.T) {
	for _, c := range []struct {
		text, want string
		cut        bool
	}{
		{`<p n="1">That <name k="v">Mr. <b>W</b></name> <i>came</i><!-- no -->, é</p>`, "That Mr. W came, é", false},
		{"<record> <a>1</a> <b>2</b> </record>", "", false},
		{"<p>a" + strings.Repeat("<br/>", excerptNodes) + "b</p>", "a", true},
		{"<p><br/>x" + strings.Repeat("é", excerptBytes) + "</p>", "x" + strings.Repeat("é", excerptBytes/2-1), true},
	} {
		if e, err := Content(packtest.Document(t, c.text), 1); e.Prose != c.want || e.Cut != c.cut || err != nil {
			t.Errorf("%.30s: got %.40q, %v, %v", c.text, e.Prose, e.Cut, err)
		}
	}
}

package source_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json"
	"github.com/copse/copse/internal/format/json/jsontest"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/inplace"
	"github.com/copse/copse/internal/pack"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/view/source"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func inPlace(f format.Format, text string, stretch int64) format.Document {
	in := inplace.Text{File: strings.NewReader(text), Size: int64(len(text)), Format: f, StretchSize: stretch}
	var index pack.Memory
	must(inplace.NewReader(in, inplace.NewPool(in, 1)).WriteIndex(&index, blob.Options{}))
	return must(inplace.Open(&index, in.File, in.Size))
}

func allRows(v *source.View) []source.Row { return must(v.Rows(source.Place{}, 0, math.MaxInt)) }

func textOf(row source.Row) string {
	var text strings.Builder
	for _, p := range row.Pieces {
		text.WriteString(p.Text)
	}
	return text.String()
}

func between(v *source.View, from source.Point, to *source.Point) string {
	var text strings.Builder
	return must(&text, v.WriteText(&text, from, to)).String()
}

// after returns the text of a row from a point on.
func after(v *source.View, p source.Point) string {
	units := utf16.Encode([]rune(textOf(must(v.Rows(p.Place, 0, 0))[0])))
	return string(utf16.Decode(units[p.Unit:]))
}

// draw shows each row's line, and each piece but layout as its style, its node and its text.
func draw(rows []source.Row) string {
	var b strings.Builder
	for _, row := range rows {
		fmt.Fprint(&b, "\n", row.Line)
		for _, p := range row.Pieces {
			if !p.Layout {
				fmt.Fprintf(&b, " %.2s%d‹%s›", p.Style, p.Node, p.Text)
			}
		}
	}
	return b.String()
}

func TestEachPieceHasItsStyleAndItsNode(t *testing.T) {
	const (
		markup = "<?xml version='1.0'?>\n<a k='1'\n   l = \"&#10;\">\n <b/>x &amp; y<!--c-->\n</a\n>"
		data   = "{\"a\" : [1, \"x\\\"\"], // c\n b:\n  None\n}"
	)
	for _, c := range []struct {
		doc  format.Document
		want string
	}{
		{inPlace(xml.Format{}, markup, 0), `
1 no0‹<?xml version='1.0'?>›
2 1‹<› na1‹a› at2‹k› 2‹=› 2‹'› va2‹1› 2‹'›
3 at3‹l› 3‹ =› 3‹"› va3‹&#10;› 3‹"› 1‹>›
4 4‹<› na4‹b› 4‹/>› te5‹x &amp; y› no6‹<!--c-->›
5 1‹</› na1‹a›
6 1‹>›`},
		{packtest.Document(t, markup), `
1
2 1‹<› na1‹a› at2‹k› 2‹=› 2‹"› va2‹1› 2‹"›
3 at3‹l› 3‹=› 3‹"› va3‹&#10;› 3‹"› 1‹>›
4 4‹<› na4‹b› 4‹/>› te5‹x &amp; y› no6‹<!--c-->›
5 1‹</› na1‹a› 1‹>›`},
		{inPlace(json.Format{}, data, 0), `
1 1‹{› na2‹"a"› 2‹:› 2‹[› nu3‹1› 2‹,› va4‹"x\""› 2‹]› 1‹,› no1‹// c›
2 na5‹b› 5‹:›
3 ke5‹None›
4 1‹}›`},
		{jsontest.Document(t, data), `
1 1‹{› na2‹"a"› 2‹:› 2‹[› nu3‹1› 2‹,› va4‹"x\""› 2‹]› 1‹,› no1‹// c›
2 na5‹"b"› 5‹:›
3 ke5‹null›
4 1‹}›`},
	} {
		if got := draw(allRows(must(source.New(c.doc)))); got != c.want {
			t.Errorf("got%s\nwant%s", got, c.want)
		}
	}
}

var lineEnd = regexp.MustCompile(`\r\n?|\n`)

// checkRows checks that the rows are the lines of text, whichever way they are reached.
func checkRows(t *testing.T, v *source.View, text string) []source.Row {
	t.Helper()
	rows, want := allRows(v), lineEnd.Split(text, -1)
	got := make([]string, len(want))
	for _, row := range rows {
		if before := utf8.RuneCountInString(got[row.Line-1]); row.Column != before+1 {
			t.Fatalf("a row of line %d has column %d after %d characters, in %.500q", row.Line, row.Column, before, text)
		}
		got[row.Line-1] += textOf(row)
	}
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("line %d is %.60q, not %.60q, in %.500q", i+1, got[i], want[i], text)
		}
	}
	last := must(v.Seek(1))
	if back := must(v.Rows(last, math.MaxInt, 0)); draw(back) != draw(rows) || rows[0].From != 0 || rows[len(rows)-1].To != 1 {
		t.Fatalf("from its end, %.500q has other rows", text)
	}
	if copied := between(v, source.Point{}, nil); copied != text {
		t.Fatalf("%.500q is copied as %.500q", text, copied)
	}
	return rows
}

func TestAFileIsShownExactlyWhereverItsBlocksEnd(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 2))
	parts := []string{
		"<a>", "</a>", "<b k='é😀'\r\n l=2/>", "\n", "\r\n  ", "\r", "x & y", "&e;", "<![CDATA[<\n]]>", "<!--\n-->", "<?p\n?>", "\xE9", "<c/>",
		strings.Repeat("long 😀", 300),
	}
	for i := range 60 {
		f, text := format.Format(json.Format{}), "["+jsontest.Random(rng)+", 'loose' /* \n */ ]"
		if i%2 == 0 {
			f, text = xml.Format{}, `<!DOCTYPE r [<!ENTITY e "<c>&#10;</c>">]><r><a><a><a><a><a><a>`
			for range 12 {
				text += parts[rng.IntN(len(parts))]
			}
		}
		v := must(source.New(inPlace(f, text, int64(20+rng.IntN(200)))))
		checkRows(t, v, text)
		for n, line := range lineEnd.Split(text, -1) {
			runes := []rune(line)
			column := rng.IntN(len(runes) + 1)
			spot := must(v.OfLine(0, n+1, column+1))
			if got, want := after(v, spot.Point), string(runes[column:]); len(runes) > 0 && (!strings.HasPrefix(want, got) || got == "" && want != "") {
				t.Fatalf("%q: line %d, column %d is before %q", text, n+1, column+1, got)
			}
		}
	}
}

// records returns a text of several blocks, which is written as a blob's writer would.
func records(open, record, separator, end string) string {
	all := make([]string, 3000)
	for i := range all {
		all[i] = fmt.Sprintf(record, i, strings.Repeat("é", 1+i%50))
	}
	all[2000] = fmt.Sprintf(record, 2000, strings.Repeat("long ", 120_000))
	return open + strings.Join(all, separator) + end
}

func TestABlobIsRebuiltAcrossItsBlocks(t *testing.T) {
	for _, text := range []string{
		records("<r><s>\n", `<a id="%d" k="%s"><b>x</b><c/></a>`, "\n ", "</s></r>"),
		records("<r>", `<a id="%d">%s</a>`, "", "</r>"),
		records("[{\"s\": [\n", `{"id": %d, "k":`+"\n"+`["%s", {}]}`, ",\n ", "]}]"),
		`{"` + jsontest.LongKey + `": {"` + jsontest.LongKey + `" : 1}}`,
	} {
		v := must(source.New(packtest.Document(t, text)))
		if copied := between(v, source.Point{}, nil); copied != text {
			t.Fatalf("%.50q is rebuilt otherwise", text)
		}
		want := lineEnd.Split(text, -1)
		for _, row := range allRows(v) {
			if got := textOf(row); row.Line == 0 && !strings.Contains(got, "long") || row.Line > 0 && len(want) > 1 && !strings.Contains(want[row.Line-1], got) {
				t.Fatalf("%q is not on line %d", got, row.Line)
			}
		}
	}
}

func TestNodesAreFoundInOneLongLine(t *testing.T) {
	text := records("<r>", `<a id="%d">%s</a>`, "", "</r>")
	exact := inPlace(xml.Format{}, text, 0)
	for _, doc := range []format.Document{exact, packtest.Document(t, text)} {
		v := must(source.New(doc))
		for _, row := range allRows(v) {
			if len(textOf(row)) > 2000 {
				t.Fatalf("a row has %d bytes", len(textOf(row)))
			}
		}
		for _, id := range []int{0, 1999, 2001, 2999} {
			tag := fmt.Sprintf(`<a id="%d">`, id)
			node := 2 + 3*id
			spot := must(v.OfNode(node))
			if got := after(v, spot.Point); !strings.HasPrefix(got, "<a") || !strings.HasPrefix(got, tag) && !strings.HasPrefix(tag, got) {
				t.Errorf("node %d begins at %.30q", node, got)
			}
			before, _, _ := strings.Cut(text, tag)
			column := 1 + len([]rune(before))
			if doc == exact && must(v.OfLine(0, 1, column)) != spot {
				t.Errorf("column %d is not at node %d", column, node)
			}
		}
	}
}

func TestAPartIsCopiedByTheUnitsOfJavaScript(t *testing.T) {
	v := must(source.New(inPlace(xml.Format{}, "<a>😀é\r\n<b/>😀x</a>", 0)))
	rows := allRows(v)
	got := between(v, source.Point{Place: rows[0].Place, Unit: 5}, &source.Point{Place: rows[1].Place, Unit: 6})
	if got != "é\r\n<b/>😀" {
		t.Errorf("got %q", got)
	}
}

func TestABlobWithoutLinesHasRowsWithoutNumbers(t *testing.T) {
	golden := must(blob.Open(bytes.NewReader(must(os.ReadFile("../../../core/blob/testdata/v1-plain.copse")))))
	v := must(source.New(format.Document{Document: golden, Format: xml.Format{}}))
	rows := allRows(v)
	if len(rows) < 2 || slices.ContainsFunc(rows, func(r source.Row) bool { return r.Line != 0 }) {
		t.Errorf("got%.300s", draw(rows))
	}
	if _, err := v.Rows(source.Place{Block: 1 << 20}, 0, 0); err == nil {
		t.Error("a place past the end has a row")
	}
}

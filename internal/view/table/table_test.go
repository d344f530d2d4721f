package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xmltest"
	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/query"
)

// shelves returns a document of several blocks, with books on a few shelves.
func shelves(books int) string {
	var b strings.Builder
	r := rand.New(rand.NewPCG(1, 2))
	for i := range books {
		if i%(books/3) == 0 {
			fmt.Fprintf(&b, `</shelf><shelf room="r%d">`, i)
		}
		fmt.Fprintf(&b, `<book id="%d"><year>%d</year>`, i, 1900+r.IntN(50))
		for range 1 + r.IntN(3) {
			fmt.Fprintf(&b, `<tag k="k%d" v="word%0200d"/>`, r.IntN(2+4*i/books), r.IntN(books))
		}
		b.WriteString("</book>")
	}
	return "<library><shelf>" + b.String() + "</shelf></library>"
}

func TestPartsAndSpillsChangeNothing(t *testing.T) {
	doc := packtest.Document(t, shelves(2400))
	one, many := whole(doc), host{doc, 4, 20_000}
	likely := must(Likely(doc, 0))[0].Rows
	if bounds := doc.Split(0, doc.Tree().Len(), many.parts); len(bounds) <= many.parts {
		t.Fatalf("the document is cut only at %v", bounds)
	}
	for _, rows := range []nodeset.Spec{
		likely, hitsOf("//book[year > 1920]"), {Kind: nodeset.Children, Node: 1}, {Kind: nodeset.Siblings, Node: likely.Node},
		{Kind: nodeset.Hits, Query: &query.Spec{Text: "word"}},
	} {
		spec := one.inferred(rows)
		equal(t, rows, fmt.Sprint(many.survey(rows)), fmt.Sprint(one.survey(rows)))
		equal(t, rows, many.export(spec, TSV), one.export(spec, TSV))
		spec.Sort = []SortKey{{"year", true}}
		equal(t, rows, many.export(spec, TSV), one.export(spec, TSV))
		spec.Columns = []Column{{"v", "tag/@v"}}
		equal(t, rows, many.counts(spec, CSV), one.counts(spec, CSV))
	}
}

func TestFirstRowsReadOnlyTheStart(t *testing.T) {
	text := shelves(12_000)
	doc, reads := xmltest.OpenCounting(t, text)
	likely := must(Likely(doc, 0))[0]
	equal(t, "the likely records", likely.Name+" "+likely.Path, "book /library/shelf/book")
	refs, all, err := First(doc, likely.Rows, quietly)
	if err != nil || all || len(refs) != firstRows {
		t.Fatalf("got %d rows, %t, %v", len(refs), all, err)
	}
	census := must(Sample(doc, refs, func(int, func(int) error) error { return nil }))
	equal(t, "the last column", Infer(doc, census).Columns[1].Name, "year")
	if int64(reads.Bytes) > doc.Size()/3 {
		t.Errorf("read %d bytes of %d", reads.Bytes, doc.Size())
	}
	equal(t, "the ancestors", fmt.Sprint(must(Ancestors(doc, refs[0].Node))), "[{shelf/room ../@room}]")
	home := must(HomeOf(doc, nodeset.Spec{Kind: nodeset.Path, Node: refs[0].Node + 3}))
	equal(t, "the table of a path", fmt.Sprint(home), fmt.Sprint(Home{likely.Rows, "year"}))
}

func TestTheRowsOfATextSearchAreTheRecordsThatHoldItsHits(t *testing.T) {
	doc := packtest.Document(t, `<r note="needle"><title>needle</title>`+
		strings.Repeat(`<e id="no"><a><b>hay</b></a></e>`, 40)+`<e id="yes"><a><b>needle</b></a><a k="needle"/></e></r>`)
	spec := Spec{Rows: nodeset.Spec{Kind: nodeset.Hits, Query: &query.Spec{Text: "needle"}}, Columns: []Column{{"n", "name()"}, {"id", "@id"}}}
	equal(t, spec, whole(doc).export(spec, CSV), "n,id\nr,\ntitle,\ne,yes\n")
}

func TestInferredColumns(t *testing.T) {
	for rows, want := range map[string]string{
		`<e id="1">text</e><e x="2"/>`:                                       "e,id,x\ntext,1,\n,,2\n",
		`<e><p>a <b>c</b></p></e>`:                                           "p,b\na c,c\n",
		`<e name="1"><name>2</name><a name="3"/><b><name>4</name></b></e>`:   "name,./name,a/name,b/name\n1,2,3,4\n",
		`<e><tag v="1" k="a"/><tag k="b" v="2" by="me"/></e>`:                "by,a,b\nme,1,2\n",
		`<e><tag k="it's" v="1"/><tag k="'&quot;" v="2"/></e>`:               "it's,\"'\"\"\"\n1,2\n",
		`<e><t k="a" v="1"/><t k="b" v="2"/><t k="alone"/></e>`:              "k,a,b\n\"a\nb\nalone\",1,2\n",
		`<e><by name="Ann">text</by></e>`:                                    "by,name\ntext,Ann\n",
		`<e><key>k</key><title>t</title></e>`:                                "key,title\nk,t\n",
		`<e><key>on</key><false/><key>in</key><dict><x>1</x></dict></e>`:     "on,x\nfalse,1\n",
		`<e xmlns="urn:a" xmlns:p="urn:p" p:id="1"><!--c--><?pi x?><f/></e>`: "p:id,f\n1,\n",
		`<e>1</e><f>2</f>`: "key,value\ne,1\nf,2\n",
	} {
		h := whole(packtest.Document(t, "<r>"+rows+"</r>"))
		equal(t, rows, h.export(h.inferred(hitsOf("/r/*")), CSV), want)
	}
}

func TestWhatHasNoColumnIsOwnedUpTo(t *testing.T) {
	var wide, keyed strings.Builder
	for i := range MaxColumns + 1 {
		fmt.Fprintf(&wide, "<c%d/>", i)
		fmt.Fprintf(&keyed, `<t k="%d" v=""/>`, i)
	}
	deep := strings.Repeat("<a>", maxSteps+1) + strings.Repeat("</a>", maxSteps+1)
	for row, want := range map[string]string{wide.String(): "16384 true", deep: "1 true", keyed.String(): "2 false"} {
		survey := whole(packtest.Document(t, "<r>"+row+"</r>")).survey(hitsOf("/r"))
		equal(t, row[:20], fmt.Sprint(len(survey.Columns), survey.Truncated), want)
	}
}

func TestALongValueIsExportedWholeAndShownCut(t *testing.T) {
	value := strings.Repeat(`é'𝄞,`, 100_000)
	h := whole(packtest.Document(t, `<r><e a="`+value+`"><v>`+value+`</v><w>after</w></e><e/></r>`))
	spec := h.inferred(hitsOf("//e"))
	if got := parseCSV(h.export(spec, CSV))[1]; !slices.Equal(got, []string{value, value, "after"}) {
		t.Errorf("values of %d bytes came out as %d and %d", len(value), len(got[0]), len(got[1]))
	}
	if cell := must(must(Open(h.doc, spec)).Row(Ref{Node: 2})).Cells[1]; !cell.Cut || len(cell.Text) > maxCellBytes || !strings.HasPrefix(value, cell.Text) {
		t.Errorf("the cell is %+v", cell)
	}
}

func TestNumbersSortExactly(t *testing.T) {
	numbers := strings.Fields("0 -0 0.0 +0e5 1 1.0 01 10 1e1 100 .1 0.10 0.011 1e-400 -1e-400 1e400 -1e400 9 -9 -10 -1.5 -1.55 " +
		"9223372036854775806 9223372036854775807 -9223372036854775807 12. 1E+2 0.001e3")
	for _, a := range numbers {
		for _, b := range numbers {
			x, _ := new(big.Rat).SetString(a)
			y, _ := new(big.Rat).SetString(b)
			if got := bytes.Compare(appendKey(nil, []byte(a), false), appendKey(nil, []byte(b), false)); got != x.Cmp(y) {
				t.Errorf("%s against %s is %d", a, b, got)
			}
		}
	}
	for text := range strings.FieldsSeq(". - e1 1e 1e+ 0x10 NaN Inf 1,000 1.2.3 19?? 1e99999999999999999999") {
		if isNumber([]byte(text)) {
			t.Errorf("%s is taken for a number", text)
		}
	}
}

func valuesDocument(t *testing.T, values ...string) (host, Spec) {
	t.Helper()
	doc := packtest.Document(t, "<r><v>"+strings.Join(values, "</v><v>")+"</v></r>")
	return whole(doc), Spec{Rows: hitsOf("//v"), Columns: []Column{{"v", ""}}}
}

func TestARangeOfDatesTakesAllOfItsEnds(t *testing.T) {
	h, spec := valuesDocument(t, "2024-02-29", "2024-03-01 08:00:00 +0100", "2024-03-31T23:59:59Z", "2024-04-01", "soon", "2024")
	for want, f := range map[string]Filter{
		"[4 6]":   {Min: "2024-03", Max: "2024-03"},
		"[8]":     {Min: "2024-03", MinOpen: true},
		"[2]":     {Min: "2024", Max: "2024-03-01", MaxOpen: true},
		"[4 6 8]": {Min: "2024-03-01T08:00"},
	} {
		f.Test = Range
		spec.Filters = []Filter{f}
		for _, spec := range []Spec{spec, {Rows: hitsOf(must(must(Open(h.doc, spec)).Recipe("")).Query)}} {
			var nodes []int
			for _, ref := range h.list(spec) {
				nodes = append(nodes, ref.Node)
			}
			equal(t, spec.Rows.Query, fmt.Sprint(nodes), want)
		}
	}
}

func TestAProfile(t *testing.T) {
	h, spec := valuesDocument(t, "3", "x", "1", "", "3", "0.1", "0.2", "2024-01-01", "2024-01-03", "x", "3")
	p := h.profile(spec)
	equal(t, "counts", fmt.Sprint(p.Rows, p.Filled, p.Distinct, p.Top[:3]), "11 10 7 [{3 3 false} {x 2 false} {0.1 1 false}]")
	for want, s := range map[string]*Spread{"6 0.1 3 10.3 1.71666666666667": p.Numbers, "2 2024-01-01 2024-01-03  2024-01-02": p.Dates} {
		equal(t, "spread", fmt.Sprintf("%d %s %s %s %s", s.Count, s.Min, s.Max, s.Sum, s.Mean), want)
	}
}

func TestEachBinIsWhatItsRangeSelects(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for name, random := range map[string]func() string{
		"years":   func() string { return fmt.Sprint(1980 + r.IntN(45)) },
		"floats":  func() string { return fmt.Sprint(r.NormFloat64()) },
		"extreme": func() string { return []string{"-1.7e308", "1.7e308", "5e-324"}[r.IntN(3)] },
		"tiny":    func() string { return []string{"1e300", "1e300", "1.0000000000000002e300"}[r.IntN(3)] },
		"one":     func() string { return "1e300" },
		"dates":   func() string { return fmt.Sprintf("20%02d-%02d-01", r.IntN(30), 1+r.IntN(12)) },
	} {
		values := make([]string, 200)
		for i := range values {
			values[i] = random()
		}
		h, spec := valuesDocument(t, values...)
		spread, sum := h.profile(spec).Numbers, 0
		if name == "dates" {
			spread = h.profile(spec).Dates
		}
		for _, bin := range spread.Bins {
			spec.Filters = []Filter{{Test: Range, Min: bin.Min, Max: bin.Max}}
			if got := len(h.list(spec)); got != bin.Count && bin.Count > 0 {
				t.Errorf("%s: %+v selects %d", name, bin, got)
			}
			sum += bin.Count
		}
		if sum != len(values) || len(spread.Bins) > maxBins {
			t.Errorf("%s: %d bins hold %d values", name, len(spread.Bins), sum)
		}
	}
}

func TestSubtreesMakeOneDocument(t *testing.T) {
	h := whole(packtest.Document(t, `<r xmlns:p="urn:p"><e n="1"><p:a/><p:a/></e><e n="2"/></r>`))
	list := h.written(Spec{Rows: hitsOf("//e"), Each: "p:a", Sort: []SortKey{{"@n", true}}}, (*Table).List)
	var out strings.Builder
	must(0, WriteSubtrees(&out, h.doc, io.NewSectionReader(strings.NewReader(list), 0, int64(len(list))), format.WriteOptions{}, quietly))
	again := packtest.Document(t, out.String())
	if warnings := again.Report().Warnings; len(warnings) > 0 {
		t.Errorf("%s: %v", &out, warnings)
	}
	spec := Spec{Rows: hitsOf("/rows/e"), Columns: []Column{{"n", "@n"}, {"ns", "namespace-uri(*)"}}}
	equal(t, out.String(), whole(again).export(spec, CSV), "n,ns\n2,\n1,urn:p\n")
}

func TestAFaultInASpecIsPointedAt(t *testing.T) {
	doc, rows := packtest.Document(t, "<r/>"), hitsOf("/r")
	for want, spec := range map[string]Spec{
		"rows 0 0: the rows of a table must be nodes": {Rows: hitsOf("1 + 1")},
		"rows 0 0: there is no node 9":                {Rows: nodeset.Spec{Kind: nodeset.Children, Node: 9}},
		"column 1 3: ":                                {Rows: rows, Columns: []Column{{"a", "a"}, {"b", "b[]"}}},
		`filter 0 0: "soon" is neither`:               {Rows: rows, Filters: []Filter{{Test: Range, Min: "soon"}}},
		`filter 0 0: "2024-13" is not a date`:         {Rows: rows, Filters: []Filter{{Test: Range, Min: "2024-13"}}},
		"filter 1 0: a range needs":                   {Rows: rows, Filters: []Filter{{Test: Empty}, {Test: Range}}},
		"where 0 1: ":                                 {Rows: rows, Where: []string{")"}},
		"sort 0 1: ":                                  {Rows: rows, Sort: []SortKey{{Expr: "nope()"}}},
		`each 0 0: "../a" is not`:                     {Rows: rows, Each: "../a"},
	} {
		_, err := Open(doc, spec)
		if p, ok := errors.AsType[*Problem](err); !ok || !strings.HasPrefix(fmt.Sprintf("%s %d %d: %s", p.Part, p.Index, p.Column, p.Message), want) {
			t.Errorf("got %#v, want %s", err, want)
		}
	}
}

func TestAFailedWriteEndsAPass(t *testing.T) {
	h, spec := valuesDocument(t, "1", "2")
	r, w := io.Pipe()
	_ = r.Close()
	for _, spec.Sort = range [][]SortKey{nil, {{}}} {
		if _, err := must(Open(h.doc, spec)).Export(w, CSV, Part{}); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("sorted by %v: got %v", spec.Sort, err)
		}
	}
}

func TestARowInAPartThatNoColumnReadsIsKept(t *testing.T) {
	doc := packtest.Document(t, `<r><a n="1"><x><a n="2"/></x></a><a n="3"><x><y><a n="4"><x><a n="5"/></x></a></y></x></a><a n="6"><x><a n="7"/></x></a></r>`)
	got := whole(doc).export(Spec{Rows: hitsOf("//a"), Columns: []Column{{Name: "n", Expr: "@n"}}}, TSV)
	equal(t, "the rows", strings.Join(strings.Fields(got), " "), "n 1 2 3 4 5 6 7")
}

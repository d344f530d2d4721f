package rows_test

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/internal/view/rows"
)

func textOf(p rows.Preview) string {
	var text strings.Builder
	for _, piece := range p.Pieces {
		text.WriteString(piece.Text)
	}
	return text.String()
}

func TestPreviews(t *testing.T) {
	long := strings.Repeat("木", 100)
	for _, c := range [][2]string{
		{`<a k="v">text</a>`, ""},
		{`<a><!--c--><?p q?></a>`, ""},
		{"<book id='1'><!--c--><title>\n Emma\t I </title><by>A</by><by>B</by><new/></book>", " title: Emma I · by: A, B · new"},
		{`<a><tag k="name" v="Oak" z="no"/><part n="1"><rom>deep</rom></part></a>`, " tag: name Oak · part: deep"},
		{"<a>" + strings.Repeat("<b>1</b>", 7) + "</a>", " b: 1, 1, 1, 1, 1, 1 …"},
		{"<a><b>" + long + "</b></a>", " b: " + long[:78] + "…"},
		{`<p n="1">So <q who="x"><w>it</w> <w>is</w></q>,<!--c--> <pb n="2"/>no.</p>`, `So <q><w>it</w> <w>is</w></q>, <pb n="2"/>no.</p>`},
	} {
		if got := textOf(must(rows.New(open(t, c[0])).Preview(1, nil))); got != c[1] {
			t.Errorf("the preview of %s is\n%q, want\n%q", c[0], got, c[1])
		}
	}
}

func TestAnExcerptHoldsTheMatchWhereverThatLies(t *testing.T) {
	q := must(query.Text("needle", query.TextOptions{}))
	// The last two lie across and beyond the end of the first window that is searched.
	for _, before := range []int{0, 600, 680, 3000, 87_380, 200_000} {
		whole := strings.Repeat("木", before) + "Needle" + strings.Repeat("林", 1000)
		viewer := rows.New(open(t, `<p k="`+whole+`">`+whole+"<br/></p>"))
		for node := 2; node <= 3; node++ {
			v := must(viewer.Excerpt(node, q))
			if !strings.Contains(v.Text, "Needle林") || !utf8.ValidString(v.Text) || !strings.HasPrefix(whole[v.From:], v.Text) || !v.More || v.Size != int64(len(whole)) {
				t.Errorf("with %d characters before the match, node %d gives %+v", before, node, v)
			}
		}
		if prose := must(viewer.Preview(1, q)); !strings.Contains(textOf(prose), "Needle林") || !prose.More {
			t.Errorf("with %d characters before the match, the prose is %q", before, textOf(prose))
		}
	}
}

func TestOnlyWordsAreShownForAParagraph(t *testing.T) {
	for text, want := range map[string]int{strings.Repeat("word ", 1000): 2048, strings.Repeat(strings.Repeat("QUJD", 19)+"\n", 60): 256} {
		if got := must(rows.New(open(t, "<a>"+text+"</a>")).Excerpt(2, nil)); got.Text != text[:want] {
			t.Errorf("of %.20q there are %d bytes, want %d", text, len(got.Text), want)
		}
	}
}

package query_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/query"
	"github.com/copse/copse/internal/pack/packtest"
)

func checkRoundTrip(t *testing.T, doc *blob.Document, d *query.Describer, node int) {
	t.Helper()
	path, err := query.Path(doc, node)
	if err != nil {
		t.Fatal(err)
	}
	if got := findAll(t, doc, xpath(t, path), query.Options{}); !slices.Equal(got, []int{node}) {
		t.Errorf("the path of node %d, %.200s, selects %v", node, path, got)
	}
	if got, err := d.AppendPath([]byte(">"), node); string(got) != ">"+path || err != nil {
		t.Errorf("AppendPath(%d) = %.200s, %v, want %.200s", node, got, err, path)
	}
}

func TestAPathSelectsItsNodeAndNoOther(t *testing.T) {
	documents := []string{
		library,
		`<text><node/><or/><div div=""/><comment/><child/><a.b-c/><a:b:c/><:a :b=""/><a: b:=""/><a::b/><a::b/></text>`,
		`<a x="1" x="2" 1=2 1=3 b×="" it's="" xmlns="u" xmlns="v" xmlns:="w" xmlns:1=""><b×/><b×/><?p?><?p?><?a:b?><?it's?></a>`,
		"before<a/>between<a/><!--1--><!--2-->",
	}
	for seed := range seeds(16) {
		documents = append(documents, newGenerator(seed).document(20))
	}
	for i, xml := range documents {
		doc := packtest.Open(t, xml, blob.Options{M: 1 + i})
		d := query.NewDescriber(doc)
		for node := range doc.Tree().Len() {
			checkRoundTrip(t, doc, d, node)
		}
		for _, node := range newGenerator(i).Perm(doc.Tree().Len()) {
			checkRoundTrip(t, doc, d, node)
		}
	}
}

func TestAVeryDeepNodeHasAPathAndAShortTail(t *testing.T) {
	depth := seeds(40_000)
	doc := packtest.Open(t, strings.Repeat("<a>", depth)+"<b/><b c=''/>"+strings.Repeat("</a>", depth))
	last := doc.Tree().Len() - 1
	checkRoundTrip(t, doc, query.NewDescriber(doc), last)
	if got, err := query.PathTail(doc, last, 3); got != "…/a/b[2]/@c" || err != nil {
		t.Errorf("PathTail = %q, %v", got, err)
	}
}

func TestAPreviewIsOneShortHarmlessLine(t *testing.T) {
	for _, c := range []struct {
		xml  string
		node int
		want string
	}{
		{"<a/>", 0, "#document"},
		{`<a b="1" c=""/>`, 1, `<a b="1" c=""/>`},
		{`<a b="1"/>`, 2, "1"},
		{"<a b='1'>\n  two\n  lines\n</a>", 1, `<a b="1">two lines</a>`},
		{"<a>mixed <b/></a>", 1, "<a>mixed…</a>"},
		{"<a><b/></a>", 1, "<a>…</a>"},
		{"<a><!-- note --></a>", 2, "<!--note-->"},
		{"<a><?p q?></a>", 2, "<?p q?>"},
		{"<a>\u009b31m\u202eevil\x7f</a>", 2, `\u009b31m\u202eevil\u007f`},
		{"<a>" + strings.Repeat("語", 100) + "</a>", 2, strings.Repeat("語", 100)},
		{"<a>" + strings.Repeat("語", 100_000) + "</a>", 1, "<a>" + strings.Repeat("語", 97) + "…"},
		{"<a>x" + strings.Repeat(" ", 5000) + "y</a>", 2, "x…"},
	} {
		if got, err := query.Preview(packtest.Open(t, c.xml), c.node); got != c.want || err != nil {
			t.Errorf("Preview(%.40q, %d) = %q, %v, want %q", c.xml, c.node, got, err, c.want)
		}
	}
}

func TestThePreviewOfALongValueShowsTheMatch(t *testing.T) {
	d := query.NewDescriber(packtest.Open(t, "<a>"+strings.Repeat("語", 5000)+" Needle.</a>"))
	d.Query = text(t, "needle", query.TextOptions{})
	if got, err := d.AppendPreview(nil, 2); string(got) != "…語語語語語語語語 Needle." || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

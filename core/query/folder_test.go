package query_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/copse/copse/core/query"
	"github.com/copse/copse/internal/folderread/foldertest"
	"github.com/copse/copse/internal/pack/packtest"
)

// inEachFile checks that expressions select in a folder what they do in each of its XML files alone.
func inEachFile(t *testing.T, texts, exprs []string) {
	t.Helper()
	files, want := foldertest.Files("0.json", `{"a": {"b": 1}}`), make([][]string, len(exprs))
	for i, text := range texts {
		name := fmt.Sprintf("%s%d.xml", strings.Repeat("d/", i%3), i)
		files = append(files, foldertest.Files(name, text, name+".png", "\x89PNG", name+".json", `[{"a": []}]`)...)
		alone := packtest.Open(t, text)
		for j, expr := range exprs {
			for _, path := range paths(t, alone, findAll(t, alone, xpath(t, expr), query.Options{})) {
				want[j] = append(want[j], name+":"+strings.TrimSuffix(path, "/"))
			}
		}
	}
	doc := foldertest.Document(t, files).Blob()
	for j, expr := range exprs {
		if got := paths(t, doc, findAll(t, doc, xpath(t, expr), query.Options{})); !slices.Equal(got, want[j]) {
			t.Errorf("%s\n got %.2000q\nwant %.2000q\nin %.2000q", expr, got, want[j], texts)
		}
		if got := value(t, doc, "count("+expr+")"); got != strconv.Itoa(len(want[j])) {
			t.Errorf("count(%s) = %s, want %d", expr, got, len(want[j]))
		}
	}
}

func TestXPathSelectsInAFolderWhatItDoesInEachFile(t *testing.T) {
	for seed := range seeds(15) {
		g := newGenerator(seed)
		exprs := []string{"/", ".", "r", "/r/..", "/..", "/node()", "/@*", "//*[position() = count(/r/*)]", "//a[/r/b]", "(//a | //b)/following::c[1]"}
		for len(exprs) < 120 {
			// A position in brackets round a whole path counts over all the files.
			switch expr := g.nodes(2, g.IntN(4) == 0); {
			case !strings.HasPrefix(expr, "("):
				exprs = append(exprs, expr)
			case !strings.Contains(expr, ")["):
				exprs = append(exprs, expr+"/"+g.step(1))
			}
		}
		inEachFile(t, []string{g.document(12), g.document(3), g.document(20), g.document(8)}, exprs)
	}
}

// With many contexts, a step lists its candidates in an index.
func TestNoAxisLeadsOutOfAFile(t *testing.T) {
	g := newGenerator(1)
	var exprs []string
	for axis := range strings.FieldsSeq("parent descendant ancestor ancestor-or-self following-sibling preceding-sibling following preceding") {
		for _, test := range []string{"a", "node()[last()]", "*[position() > 1][@x]"} {
			exprs = append(exprs, "//*/"+axis+"::"+test, "(//b | /)/"+axis+"::"+test)
		}
	}
	inEachFile(t, []string{g.wide(300), g.wide(200), g.wide(300)}, exprs)
}

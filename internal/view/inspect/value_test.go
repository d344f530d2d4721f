package inspect

import (
	"strings"
	"testing"

	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/query"
)

func TestAMatchIsFoundAndMarkedWhereverThePagesAreCut(t *testing.T) {
	const size, node, needle = 16, 2, "né→dle"
	match, err := query.Text(needle, query.TextOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for offset := range 4 * size {
		doc := packtest.Document(t, "<r>"+strings.Repeat("x", offset)+needle+strings.Repeat("y", 3*size)+"</r>")
		first, last, marked := -1, -1, ""
		for index, pages := 0, 1; index < pages; index++ {
			p, err := PageAt(doc, node, index, size)
			if err != nil {
				t.Fatal(err)
			}
			pages = p.Pages
			for _, m := range p.Marks(match) {
				if marked == "" {
					first = index
				}
				marked, last = marked+p.Text[m[0]:m[1]], index
			}
		}
		if marked != needle || first != offset/size {
			t.Fatalf("at %d: marked %q from page %d", offset, marked, first)
		}
		if got, err := SeekPage(doc, node, last+1, 1, size, match); got.Index != first {
			t.Errorf("at %d, forwards and round the end: got %+v, %v", offset, got, err)
		}
		if got, err := SeekPage(doc, node, last+2, -1, size, match); got.Index != last {
			t.Errorf("at %d, backwards: got %+v, %v", offset, got, err)
		}
		if got, err := SeekPage(doc, node, 1, 1, size, nil); got.Index != 1 || err != nil {
			t.Errorf("with no match: got %+v, %v", got, err)
		}
	}
}

package overview

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xmltest"
	"github.com/copse/copse/internal/pack/packtest"
)

var roomy = OutlineOptions{Levels: 40, Width: 1000, Paths: 10_000}

func outlineOf(t *testing.T, doc format.Document, node int, o OutlineOptions) []Path {
	t.Helper()
	paths, err := Outline(doc, node, o)
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

// naiveOutline lists the path that some nodes share, and the paths under it.
func naiveOutline(same []*xmltest.Node, level int, o OutlineOptions) []Path {
	paths := []Path{{Name: same[0].Name, Style: same[0].Style(), Text: same[0].Name == "#text", Level: level, Count: len(same), First: same[0].Preorder}}
	var names []string
	byName := map[string][]*xmltest.Node{}
	for _, v := range same {
		paths[0].Size += v.Size
		for _, c := range v.Children {
			if byName[c.Name] == nil && len(names) < o.Width && level+1 < o.Levels {
				names = append(names, c.Name)
			}
			byName[c.Name] = append(byName[c.Name], c)
			if !slices.Contains(names, c.Name) {
				paths[0].Omitted += c.Size
			}
		}
	}
	for _, name := range names {
		paths = append(paths, naiveOutline(byName[name], level+1, o)...)
	}
	return paths
}

func TestOutlineAgreesWithAPointerTreeUnderAnyLimits(t *testing.T) {
	limits := []OutlineOptions{
		roomy, {Levels: 3, Width: 100, Paths: 1000}, {Levels: 50, Width: 2, Paths: 1000},
		{Levels: 50, Width: 100, Paths: 60}, {Levels: 6, Width: 4, Paths: 9},
		{Levels: 1, Width: 1, Paths: 1}, {Levels: 9, Width: 9, Paths: 1},
	}
	for doc, nodes := range xmltest.Documents(t, 28, 1000) {
		for _, o := range limits {
			for _, v := range nodes[:min(len(nodes), 8)] {
				want := naiveOutline([]*xmltest.Node{v}, 0, o)
				for fewer := o; len(want) > o.Paths; {
					fewer.Levels--
					want = naiveOutline([]*xmltest.Node{v}, 0, fewer)
				}
				if got := outlineOf(t, doc, v.Preorder, o); !reflect.DeepEqual(got, want) {
					t.Fatalf("node %d, %+v:\n got %v\nwant %v", v.Preorder, o, got, want)
				}
			}
		}
	}
}

func TestOutlineKeepsAShallowPathThatComesAfterItFilled(t *testing.T) {
	var xml strings.Builder
	for i := range 30 * 30 {
		fmt.Fprintf(&xml, "<a%d><b%d/></a%[1]d>", i/30, i%30)
	}
	doc := packtest.Document(t, "<r>"+xml.String()+"<late/></r>")
	paths := outlineOf(t, doc, 1, OutlineOptions{Levels: 9, Width: 100, Paths: 100})
	if len(paths) != 32 || paths[31].Name != "late" || paths[1].Omitted != 30 {
		t.Errorf("got %v", paths)
	}
}

func TestOutlineOfADeepPathSaysWhatItLeftOut(t *testing.T) {
	const depth = 100_000
	doc := packtest.Document(t, strings.Repeat("<a>", depth)+strings.Repeat("</a>", depth))
	paths := outlineOf(t, doc, 1, roomy)
	if last := paths[len(paths)-1]; len(paths) != roomy.Levels || last.Omitted != depth-roomy.Levels {
		t.Errorf("%d paths, the last %+v", len(paths), last)
	}
}

func TestOutlineReportsWhatItHasSoFarAndCanBeStopped(t *testing.T) {
	doc := packtest.Document(t, "<r>"+strings.Repeat("<a/>", 2*progressEvery)+"</r>")
	stop := errors.New("stop")
	o := roomy
	o.Progress = func(done, total int, sofar func() []Path) error {
		if paths := sofar(); done >= total || paths[0].Size != done || paths[2].Count != done-2 {
			t.Errorf("at %d of %d: %v", done, total, paths)
		}
		return stop
	}
	if _, err := Outline(doc, 0, o); !errors.Is(err, stop) {
		t.Errorf("got %v", err)
	}
}

package overview

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xmltest"
	"github.com/copse/copse/internal/pack/packtest"
)

func levelsOf(t *testing.T, doc format.Document, focus Span, o IcicleOptions) (levels [][]Cell) {
	t.Helper()
	err := Icicle(doc, focus, o, func(level []Cell) error {
		levels = append(levels, level)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return levels
}

// members checks a cell against the pointer tree, and returns its siblings.
func members(t *testing.T, nodes []*xmltest.Node, cell Cell) []*xmltest.Node {
	t.Helper()
	first := nodes[cell.First]
	siblings := []*xmltest.Node{first}
	if cell.Siblings > 1 {
		siblings = first.Parent.Children[first.Rank : first.Rank+cell.Siblings]
	}
	want := Cell{Span: cell.Span, Rank: first.Rank, Name: cell.Name}
	for _, v := range siblings {
		want.Size += v.Size
		if v.Name == cell.Name {
			want.Named++
		}
	}
	if cell != want || cell.Named == 0 {
		t.Fatalf("got %+v, want %+v with a name that occurs", cell, want)
	}
	return siblings
}

func checkChart(t *testing.T, doc format.Document, nodes []*xmltest.Node, focus Span, o IcicleOptions) {
	t.Helper()
	levels := levelsOf(t, doc, focus, o)
	if len(levels) > o.Levels || len(levels[0]) != 1 || levels[0][0].Span != focus {
		t.Fatalf("the chart of %+v is %+v", focus, levels)
	}
	isLarge := func(v *xmltest.Node) bool { return v.Size*o.Detail >= levels[0][0].Size }
	due := members(t, nodes, levels[0][0]) // the nodes that the next level must cover
	if focus.Siblings == 1 {
		due = due[0].Children
	}
	for _, level := range levels[1:] {
		var covered, next []*xmltest.Node
		for _, cell := range level {
			siblings := members(t, nodes, cell)
			covered = append(covered, siblings...)
			if cell.Siblings > 1 && slices.ContainsFunc(siblings, isLarge) {
				t.Fatalf("band %+v hides a large node", cell)
			}
			if cell.Span == focus {
				t.Fatalf("zooming in to %+v does not divide it", focus)
			}
			if isLarge(siblings[0]) {
				next = append(next, siblings[0].Children...)
			}
		}
		if !slices.Equal(covered, due) {
			t.Fatalf("under %+v, level %+v does not cover the children of the large nodes above", focus, level)
		}
		if len(level) > 3*o.Detail+o.Bands {
			t.Fatalf("a level has %d cells at detail %d", len(level), o.Detail)
		}
		due = next
	}
	if len(levels) < o.Levels && len(due) > 0 {
		t.Fatalf("the chart of %+v stops above node %d", focus, due[0].Preorder)
	}
}

func TestIcicleAgreesWithAPointerTree(t *testing.T) {
	bounds := []IcicleOptions{
		{Levels: 9, Detail: 2, Bands: 2}, {Levels: 4, Detail: 25, Bands: 4}, {Levels: 7, Detail: 900, Bands: 8},
	}
	for doc, nodes := range xmltest.Documents(t, 28, 600) {
		for _, o := range bounds {
			for _, v := range nodes[:min(len(nodes), 12)] {
				checkChart(t, doc, nodes, Span{v.Preorder, 1}, o)
			}
			for _, level := range levelsOf(t, doc, Span{0, 1}, o) {
				for _, cell := range level[:min(len(level), 4)] {
					checkChart(t, doc, nodes, cell.Span, o)
				}
			}
		}
	}
}

func TestSmallSiblingsBecomeBandsWithoutBeingVisited(t *testing.T) {
	const siblings = 200_000
	half := strings.Repeat("<row/>", siblings/2)
	doc := packtest.Document(t, "<r>"+half+"<big>"+strings.Repeat("<x/>", 5000)+"</big>"+half+"</r>")
	steps := 0
	doc.Tree().Trace(func(tree.Step) { steps++ })
	level := levelsOf(t, doc, Span{1, 1}, IcicleOptions{Levels: 2, Detail: 50, Bands: 8})[1]
	if steps == 0 || steps > siblings/100 {
		t.Errorf("the tree took %d steps", steps)
	}
	named := map[string]int{}
	for _, cell := range level {
		named[cell.Name] += cell.Named
	}
	if len(level) > 10 || named["row"] != siblings || named["big"] != 1 {
		t.Errorf("got %+v", level)
	}
}

func TestABandIsNamedAfterWhatFillsIt(t *testing.T) {
	big := "<big>" + strings.Repeat("<x/>", 500) + "</big>"
	doc := packtest.Document(t, "<r>"+strings.Repeat(big+"<!--c--><small><x/><x/><x/></small><!--c-->", 7)+"</r>")
	for _, cell := range levelsOf(t, doc, Span{1, 1}, IcicleOptions{Levels: 2, Detail: 8, Bands: 2})[1][:13] {
		if cell.Name == "#comment" {
			t.Errorf("got %+v", cell)
		}
	}
}

func TestAHintIsTheStartOfTheFirstAttribute(t *testing.T) {
	doc := packtest.Document(t, `<r id="one" b="two"><a>text</a><b c="x`+strings.Repeat("é", 100)+`"/></r>`)
	for node, want := range []string{1: "one", 6: "x" + strings.Repeat("é", 39) + "…", 7: ""} {
		if got, err := Hint(doc, node); got != want || err != nil {
			t.Errorf("node %d: got %q, %v; want %q", node, got, err, want)
		}
	}
}

func TestIcicleRefusesWhatIsNoSpan(t *testing.T) {
	doc := packtest.Document(t, "<r><a/><b/></r>")
	for _, focus := range []Span{{-1, 1}, {4, 1}, {0, 2}, {2, 0}, {2, 3}, {3, 2}} {
		if Icicle(doc, focus, IcicleOptions{Levels: 2, Detail: 4, Bands: 2}, nil) == nil {
			t.Errorf("%+v was charted", focus)
		}
	}
	if Icicle(doc, Span{0, 1}, IcicleOptions{}, nil) == nil {
		t.Error("zero options were accepted")
	}
}

func TestIciclePrefetchesWithinTheFocusAndStopsOnAnError(t *testing.T) {
	doc := packtest.Document(t, "<r>"+strings.Repeat("<a/>", 98)+"</r>")
	stop := errors.New("stop")
	o := IcicleOptions{Levels: 3, Detail: 10, Bands: 2, Prefetch: func(n int, lookUp func(int) error) error {
		if n != 10 {
			t.Errorf("%d look-ups, want 10", n)
		}
		return errors.Join(lookUp(0), lookUp(n-1), stop)
	}}
	if err := Icicle(doc, Span{0, 1}, o, nil); err == nil || err.Error() != stop.Error() {
		t.Errorf("got %v", err)
	}
}

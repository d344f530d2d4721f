package view_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/core/view"
	"github.com/copse/copse/internal/pack/packtest"
)

// A user carries the state from each page to the next request, as the page does.
type user struct {
	t      *testing.T
	viewer *view.Viewer
	count  int
	page   view.Page
}

func newUser(t *testing.T, doc *blob.Document, count int) *user {
	u := &user{t: t, viewer: view.New(doc), count: count, page: view.Page{Selected: -1}}
	u.ask(view.Request{})
	return u
}

func (u *user) ask(r view.Request) view.Page {
	u.t.Helper()
	r.Expansion, r.Selected, r.Count = u.page.Expansion, u.page.Selected, u.count
	if len(u.page.Rows) > 0 {
		r.Anchor = u.page.Rows[0].Node
	}
	page, err := u.viewer.Page(r)
	if err != nil {
		u.t.Fatal(err)
	}
	u.page = page
	return page
}

func (u *user) act(verb view.Verb, node, n int) view.Page {
	u.t.Helper()
	return u.ask(view.Request{Action: &view.Action{Verb: verb, Node: node, N: n}})
}

func (u *user) seek(fraction float64) view.Page {
	u.t.Helper()
	return u.ask(view.Request{Seek: &fraction})
}

// expectRowsFrom checks the page against the model's rows from an index on.
func (u *user) expectRowsFrom(m *model, first int) {
	u.t.Helper()
	visible := m.visible()
	first = max(0, min(first, len(visible)-u.count))
	end := min(first+u.count+2, len(visible))
	var want []view.Row
	for _, n := range visible[first:end] {
		want = append(want, n.row())
	}
	if !reflect.DeepEqual(u.page.Rows, want) {
		u.t.Fatalf("expansion %s:\n got %+v\nwant %+v", u.page.Expansion, u.page.Rows, want)
	}
	if (u.page.Before > 0) != (first > 0) || (u.page.After > 0) != (end < len(visible)) {
		u.t.Fatalf("rows %d to %d of %d have %v before and %v after", first, end, len(visible), u.page.Before, u.page.After)
	}
}

func randomAction(r *rand.Rand, m *model) view.Action {
	verbs := []view.Verb{
		view.Move, view.First, view.Last, view.In, view.In, view.Out, view.Find,
		view.Toggle, view.Toggle, view.Levels, view.Siblings, view.Reveal, view.Reveal,
	}
	a := view.Action{Verb: verbs[r.IntN(len(verbs))], Node: r.IntN(len(m.nodes))}
	switch a.Verb {
	case view.Move:
		a.N = r.IntN(21) - 10
	case view.Levels:
		a.Node, a.N = a.Node*r.IntN(2), r.IntN(6)-1
	case view.Find:
		a.Prefix, a.N = []string{"a", "ab", "k", "z"}[r.IntN(4)], r.IntN(2)
	default:
	}
	return a
}

// forRandomDocuments runs f on documents of many shapes and cluster sizes.
func forRandomDocuments(t *testing.T, n int, f func(r *rand.Rand, m *model, doc *blob.Document, u *user)) {
	if runtime.GOOS == "js" {
		n = (n + 4) / 5
	}
	for seed := range uint64(n) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(seed, 0))
			m, xml := randomModel(r, r.IntN(300))
			doc := packtest.Open(t, xml, blob.Options{M: 1 << r.IntN(8), K: tree.DefaultK})
			f(r, m, doc, newUser(t, doc, 1+r.IntN(12)))
		})
	}
}

func TestActionsAndScrollingAgreeWithANaiveModel(t *testing.T) {
	forRandomDocuments(t, 100, func(r *rand.Rand, m *model, doc *blob.Document, u *user) {
		u.expectRowsFrom(m, 0)
		for range 60 {
			a, anchor, selected := randomAction(r, m), u.page.Rows[0].Node, u.page.Selected
			chosen := m.act(a)
			u.ask(view.Request{Action: &a})

			first := m.indexOf(anchor)
			if chosen != nil && u.page.Selected != chosen.number {
				u.t.Fatalf("%+v selected %d, want %d", a, u.page.Selected, chosen.number)
			}
			if target := m.indexOf(a.Node); a.Verb == view.Reveal && (target < first || target >= first+u.count) {
				first = target - u.count/3
			} else if chosen != nil || a.Node == selected && a.Node > 0 {
				target = m.indexOf(u.page.Selected)
				first = min(target, max(first, target-u.count+1))
			}
			u.expectRowsFrom(m, first)

			// Half the time a new viewer takes over, as after a worker's death.
			if r.IntN(2) == 0 {
				u.viewer = view.New(doc)
			}
			first, rows := m.indexOf(u.page.Rows[0].Node), r.IntN(41)-20
			u.ask(view.Request{Scroll: rows})
			u.expectRowsFrom(m, first+rows)
		}
	})
}

func TestTheScrollbarRunsInOrderFromTheFirstRowToTheLast(t *testing.T) {
	forRandomDocuments(t, 60, func(r *rand.Rand, m *model, _ *blob.Document, u *user) {
		for range r.IntN(20) {
			a := randomAction(r, m)
			m.act(a)
			u.ask(view.Request{Action: &a})
		}
		u.seek(1)
		u.expectRowsFrom(m, len(m.nodes))
		u.seek(0)
		u.expectRowsFrom(m, 0)

		// On a screen of one row, the scrollbar and the wheel must reach the same rows.
		u.count = 1
		visible := m.visible()
		if len(visible) <= 3 {
			return
		}
		total := u.seek(0).After + u.ask(view.Request{Scroll: 3}).Before
		u.seek(0)
		for _, want := range visible {
			if got := u.seek((u.page.Before + 1e-6) / total).Rows[0].Node; got != want.number {
				u.t.Fatalf("seeking to the offset of node %d gives node %d", want.number, got)
			}
			u.ask(view.Request{Scroll: 1})
		}
	})
}

func TestClosedSiblingsShareTheScrollbarEquallyWhateverTheirSize(t *testing.T) {
	const siblings = 2000
	heavy := "<a>" + strings.Repeat("<b/>", 50_000) + "</a>"
	u := newUser(t, packtest.Open(t, "<r>"+heavy+strings.Repeat("<a><b/></a>", siblings-1)+"</r>"), 10)
	for _, fraction := range []float64{0.1, 0.5, 0.9} {
		page := u.seek(fraction)
		if got, want := float64(page.Rows[0].Rank), fraction*(siblings-10); math.Abs(got-want) > 2 {
			t.Errorf("at %v the first row has rank %v, want %v", fraction, got, want)
		}
		if total := page.Before + float64(len(page.Rows)) + page.After; total != siblings+1 {
			t.Errorf("at %v there are %v rows in all, want %d", fraction, total, siblings+1)
		}
	}
}

func TestACollapsedSubtreeTakesOneRowOfTheScrollbar(t *testing.T) {
	heavy := "<a>" + strings.Repeat("<b/>", 50_000) + "</a>"
	u := newUser(t, packtest.Open(t, "<r>"+heavy+strings.Repeat(`<a k="v"><b>t</b></a>`, 500)+"</r>"), 10)
	u.act(view.Levels, 0, -1)
	page := u.act(view.Toggle, 2, 0)
	if total := page.Before + float64(len(page.Rows)) + page.After; total != 1002 {
		t.Errorf("there are %v rows in all, want 1002", total)
	}
}

func TestRevealingADeepNodeIsOneException(t *testing.T) {
	const depth = 100_000
	u := newUser(t, packtest.Open(t, strings.Repeat("<a>", depth)+strings.Repeat("</a>", depth)), 10)
	page := u.act(view.Reveal, depth, 0)
	if last := page.Rows[len(page.Rows)-1]; last.Depth != depth || len(page.Expansion) > 100 {
		t.Errorf("the last row is at depth %d, with the expansion %.200s", last.Depth, page.Expansion)
	}
	if got := u.seek(0.5).Rows[0].Depth; math.Abs(float64(got-depth/2)) > 10 {
		t.Errorf("the middle of the scrollbar is at depth %d", got)
	}

	crumbs, err := u.viewer.Breadcrumb(depth)
	var depths []int
	for _, crumb := range crumbs {
		depths = append(depths, crumb.Depth)
	}
	if err != nil || len(depths) != 12 || !slices.Equal(depths[:3], []int{1, 2, depth - 9}) || crumbs[11].Node != depth {
		t.Errorf("Breadcrumb = %v, %v", crumbs, err)
	}
}

func TestAPreviewsPlaceHoldsInTheWholeDocument(t *testing.T) {
	items := func(n int) string { return "<r>" + strings.Repeat("<a><b><c/></b></a>", n) + "</r>" }
	u := newUser(t, packtest.Open(t, items(20)), 5)
	u.act(view.Levels, 1, 2)
	before := u.act(view.Reveal, 31, 0).Rows

	u.viewer = view.New(packtest.Open(t, items(500)))
	for i, row := range u.ask(view.Request{}).Rows {
		if row.Node != before[i].Node || row.Open != before[i].Open {
			t.Errorf("row %d was %+v and is %+v", i, before[i], row)
		}
	}
	if last := u.act(view.Last, 0, 0).Rows[4]; last.Label != "b" {
		t.Errorf("the last row is %+v: the rule does not reach the new nodes", last)
	}
}

func TestRowsNameTheBlobsClusters(t *testing.T) {
	forRandomDocuments(t, 5, func(_ *rand.Rand, _ *model, doc *blob.Document, u *user) {
		for _, row := range u.ask(view.Request{Clusters: true}).Rows {
			v := doc.Tree().Select(row.Node)
			if want := (view.Cluster{Number: doc.Tree().ClusterOf(v), Port: doc.Tree().IsPort(v)}); *row.Cluster != want {
				u.t.Errorf("node %d is in %+v, want %+v", row.Node, *row.Cluster, want)
			}
		}
	})
}

func TestLongNamesAndValuesAreCutBetweenCharacters(t *testing.T) {
	long := strings.Repeat("木", 1000)
	u := newUser(t, packtest.Open(t, fmt.Sprintf(`<%s k="v">%[1]s</%[1]s>`, long)), 1)
	cut := strings.Repeat("木", 85)
	if got := u.page.Rows[0].Label; got != cut+"…" {
		t.Errorf("the label is %q", got)
	}
	for node, want := range map[int]view.Value{2: {Text: "v"}, 3: {Text: cut, Size: 3000}} {
		if got, err := u.viewer.Value(node); got != want || err != nil {
			t.Errorf("Value(%d) = %+v, %v; want %+v", node, got, err, want)
		}
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	viewer := view.New(packtest.Open(t, "<a/>"))
	for want, r := range map[string]view.Request{
		"at least one row": {},
		"not an expansion": {Count: 1, Expansion: "?"},
		"unknown action":   {Count: 1, Action: &view.Action{Verb: "fell"}},
		"no node 2":        {Count: 1, Action: &view.Action{Verb: view.Reveal, Node: 2}},
	} {
		if _, err := viewer.Page(r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Page(%+v) = %v, want %q", r, err, want)
		}
	}
}

// A farReader fails the reads that it has not fetched, and notes them.
type farReader struct {
	io.ReaderAt
	fetched map[int64]bool // by offset; nil lets all reads through
	missed  []int64
}

var errFar = errors.New("not fetched yet")

func (r *farReader) ReadAt(p []byte, offset int64) (int, error) {
	if r.fetched != nil && !r.fetched[offset] {
		r.missed = append(r.missed, offset)
		return 0, errFar
	}
	return r.ReaderAt.ReadAt(p, offset)
}

func TestRowsOnManyPagesTakeFewRoundTrips(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	var xml strings.Builder
	for range 16 {
		xml.WriteString("<part>")
		for range 15_000 {
			fmt.Fprintf(&xml, "<e%d/>", r.IntN(100))
		}
		xml.WriteString("</part>")
	}
	data := packtest.Bytes(t, "<r>"+xml.String()+"</r>")
	far := &farReader{ReaderAt: bytes.NewReader(data)}
	doc, err := blob.Open(far)
	if err != nil {
		t.Fatal(err)
	}

	far.fetched = map[int64]bool{}
	viewer, trips := view.New(doc), 0
	page, err := viewer.Page(view.Request{Count: 20})
	for ; errors.Is(err, errFar); trips++ {
		for _, offset := range far.missed {
			far.fetched[offset] = true
		}
		page, err = viewer.Page(view.Request{Count: 20})
	}
	if err != nil || len(page.Rows) != 17 || len(far.fetched) < 6 || trips > 3 {
		t.Errorf("%d rows from %d pages in %d round trips, error %v", len(page.Rows), len(far.fetched), trips, err)
	}
}

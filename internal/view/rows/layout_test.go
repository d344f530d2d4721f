package rows_test

// The tests of core/view hold the rows to a model with no options set.

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/view/rows"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(t *testing.T, xml string) format.Document {
	t.Helper()
	return must(formats.Of(packtest.Open(t, xml, blob.Options{M: 8, K: tree.DefaultK})))
}

// A node of the model. Its kind is 'e' for an element, 't' for a text and 'c' for a comment.
type node struct {
	number   int
	kind     byte
	parent   *node
	children []*node
	opened   bool // by hand
}

type model struct {
	nodes []*node
	xml   strings.Builder
	rows.Options
}

func (m *model) add(r *rand.Rand, parent *node, kind byte, height int) {
	n := &node{number: len(m.nodes), kind: kind, parent: parent}
	m.nodes, parent.children = append(m.nodes, n), append(parent.children, n)
	m.xml.WriteString(map[byte]string{'e': "<e>", 't': "t", 'c': "<!--c-->"}[kind])
	if kind != 'e' {
		return
	}
	kinds, last := []string{"eec", "eect", "c"}[r.IntN(5)/2], byte(0)
	for range min(height, 1) * r.IntN(5) {
		if kind := kinds[r.IntN(len(kinds))]; kind != 't' || last != 't' {
			m.add(r, n, kind, height-1)
			last = kind
		}
	}
	m.xml.WriteString("</e>")
}

// With at most four children to a node and three levels below the root element, all mixed content is prose.
func (m *model) closed(n *node) bool {
	mixed := len(n.children) > 1 && slices.ContainsFunc(n.children, func(c *node) bool { return c.kind == 't' })
	return m.Prose && mixed && !n.opened
}

// visible lists the rows beneath n when everything is expanded.
func (m *model) visible(n *node) (list []int) {
	for _, child := range n.children {
		if child.kind == 'c' && m.HideComments || child.kind == 't' && len(n.children) == 1 {
			continue
		}
		if list = append(list, child.number); !m.closed(child) {
			list = append(list, m.visible(child)...)
		}
	}
	return list
}

func (m *model) rowOf(n *node) int {
	for visible := m.visible(m.nodes[0]); !slices.Contains(visible, n.number); {
		n = n.parent
	}
	return n.number
}

func numbers(rows []rows.Row) (list []int) {
	for _, row := range rows {
		list = append(list, row.Node)
	}
	return list
}

func TestProseAndHiddenCommentsAgreeWithAModel(t *testing.T) {
	for seed := range uint64(120) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(seed, 0))
			m := &model{nodes: []*node{{}}, Options: rows.Options{Prose: seed%3 != 0, HideComments: seed%3 != 1}}
			for _, kind := range []byte([]string{"e", "cce", "ecc"}[r.IntN(3)]) {
				m.add(r, m.nodes[0], kind, 3)
			}
			viewer, expansion := rows.New(open(t, m.xml.String())), ""
			ask := func(r rows.Request) rows.Page {
				r.Expansion, r.Options, r.Count = expansion, m.Options, max(r.Count, 1)
				page := must(viewer.Page(r))
				expansion = page.Expansion
				return page
			}
			ask(rows.Request{Action: &rows.Action{Verb: rows.Levels, N: -1}})
			for range 6 {
				m.check(t, ask)
				n := m.nodes[1+r.IntN(len(m.nodes)-1)]
				page := ask(rows.Request{Action: &rows.Action{Verb: rows.Reveal, Node: n.number}})
				if n.kind == 'c' {
					m.HideComments = false
					for above := n.parent; above != nil; above = above.parent {
						above.opened = true
					}
				}
				row := m.nodes[m.rowOf(n)]
				if first := page.Rows[0]; first.Node != row.number || first.Last < n.number || page.Options != m.Options {
					t.Fatalf("revealing %d in %s gives %+v with %+v", n.number, &m.xml, first, page.Options)
				}
				if row.opened = row.opened || m.closed(row); page.Rows[0].Prose {
					ask(rows.Request{Action: &rows.Action{Verb: rows.Toggle, Node: row.number}})
				}
			}
		})
	}
}

// check compares all the rows, and the ways from each to the one before and to both ends.
func (m *model) check(t *testing.T, ask func(rows.Request) rows.Page) {
	t.Helper()
	want := m.visible(m.nodes[0])
	if all := ask(rows.Request{Count: 500}); !slices.Equal(numbers(all.Rows), want) || all.Before != 0 || all.After != 0 {
		t.Fatalf("%s has the rows %v, want %v; %v before and %v after", &m.xml, numbers(all.Rows), want, all.Before, all.After)
	}
	for i := 1; i < len(want); i++ {
		page := ask(rows.Request{Anchor: want[i], Scroll: -1})
		if page.Rows[0].Node != want[i-1] || (page.Before > 0) != (i > 1) || (page.After > 0) != (i+2 < len(want)) {
			t.Fatalf("before %d in %s comes %+v, want %d", want[i], &m.xml, page, want[i-1])
		}
	}
	for fraction, end := range map[float64]int{0: want[0], 1: want[len(want)-1]} {
		if got := ask(rows.Request{Seek: &fraction}).Rows[0].Node; got != end {
			t.Fatalf("seeking to %v in %s gives %d, want %d", fraction, &m.xml, got, end)
		}
	}
}

func TestALongRunOfCommentsIsPassedBothWays(t *testing.T) {
	const run = 50_000
	viewer := rows.New(open(t, "<r><a/>"+strings.Repeat("<!--c-->", run)+"<b/></r>"))
	request := rows.Request{Anchor: run + 3, Scroll: -1, Count: 1, Options: rows.Options{HideComments: true}}
	if got := numbers(must(viewer.Page(request)).Rows); !slices.Equal(got, []int{2, run + 3}) {
		t.Errorf("the rows are %v", got)
	}
}

func TestARowIsBroughtOutFromUnderItsPinnedAncestors(t *testing.T) {
	viewer := rows.New(open(t, "<a><b><c><d>"+strings.Repeat("<e/>", 50)+"</d></c></b></a>"))
	request := rows.Request{Count: 10, Pinned: 3, Action: &rows.Action{Verb: rows.Levels, N: -1}}
	request.Expansion = must(viewer.Page(request)).Expansion
	request.Anchor, request.Action = 30, &rows.Action{Verb: rows.Move, Node: 33, N: -1}
	page := must(viewer.Page(request))
	if page.Rows[3].Node != 32 || !slices.Equal(numbers(page.Ancestors), []int{2, 3, 4}) {
		t.Errorf("the rows are %v, under %v", numbers(page.Rows), numbers(page.Ancestors))
	}
}

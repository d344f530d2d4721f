package lesson

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/internal/naive"
)

func nth(nodes []*naive.Node, i int) int {
	if i >= len(nodes) {
		return None
	}
	return nodes[i].Preorder
}

func TestEachTraceEndsAtTheRightNode(t *testing.T) {
	for _, n := range []int{1, 30, maxWhole + 1} {
		forTrees(t, n, func(t *testing.T, pointers naive.Tree, l *Lesson, r *rand.Rand) {
			for range min(n, 15) {
				u, v, like, i := pointers[r.IntN(n)], pointers[r.IntN(n)], pointers[r.IntN(n)], r.IntN(4)
				var siblings []*naive.Node
				if v.Parent != nil {
					siblings = v.Parent.Children
				}
				labeled := slices.DeleteFunc(slices.Clone(v.Children), func(c *naive.Node) bool { return c.Label != like.Label })
				for op, want := range map[string]int{
					"parent":         nth(v.Ancestors(), 0),
					"firstchild":     nth(v.Children, 0),
					"nextsibling":    nth(siblings, v.Rank+1),
					"child":          nth(v.Children, i),
					"lca":            naive.LCA(u, v).Preorder,
					"depth":          v.Preorder,
					"level_ancestor": nth(append([]*naive.Node{v}, v.Ancestors()...), i),
					"childselect":    nth(labeled, i),
				} {
					q := Query{op, u.Preorder, v.Preorder, i, l.tree.Label(l.tree.Select(like.Preorder))}
					checkTrace(t, l, q, want, v.Depth)
				}
			}
		})
	}
}

func checkTrace(t *testing.T, l *Lesson, q Query, want, depth int) {
	t.Helper()
	trace, err := l.Trace(q.V, q)
	if err != nil {
		t.Fatal(err)
	}
	last := trace.Steps[len(trace.Steps)-1]
	if trace.Answer != want || last.Node != want || q.Op == "depth" && !strings.HasSuffix(last.Text, fmt.Sprintf(" %s.", digits(depth))) {
		t.Fatalf("%+v: want node %d, got %+v", q, want, trace)
	}
	// An answer in another cluster cannot have come from one table.
	from, _ := l.node(q.V)
	if to, err := l.node(want); err == nil && l.tree.ClusterOf(to) != l.tree.ClusterOf(from) &&
		!slices.ContainsFunc(trace.Steps, func(s Step) bool { return s.Where == inClusterTree }) {
		t.Fatalf("%+v never used the cluster tree: %+v", q, trace)
	}
}

func TestQueryWithABadArgumentIsRefused(t *testing.T) {
	l := typed(t, "a(b)", Options{M: 3})
	for _, q := range []Query{{Op: "uncle"}, {Op: "parent", V: 2}, {Op: "parent", V: -1}, {Op: "lca", U: 2}, {Op: "childselect", Symbol: 2}} {
		if _, err := l.Trace(0, q); err == nil {
			t.Errorf("%+v gave no error", q)
		}
	}
}

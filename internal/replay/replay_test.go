package replay_test

import (
	"slices"
	"testing"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/naive"
	"github.com/copse/copse/internal/replay"
)

// A recorder notes the label and depth of each node.
type recorder struct {
	nodes [][2]int
	depth int
}

func (r *recorder) Leaf(a tree.Label) { r.nodes = append(r.nodes, [2]int{int(a), r.depth}) }
func (r *recorder) Open(a tree.Label) { r.Leaf(a); r.depth++ }
func (r *recorder) Close()            { r.depth-- }

func TestEveryRangeComesUnderItsAncestors(t *testing.T) {
	const n = 7
	for depths := range naive.Shapes(n) {
		next := tree.Label(0)
		pointers := naive.FromDepths(depths, func() tree.Label { next++; return next - 1 })
		succinct := build(t, pointers)
		for to := 1; to <= n; to++ {
			for from := range to {
				want := pointers[from].Ancestors()
				slices.Reverse(want)
				want = append(want, pointers[from:to]...)

				var got recorder
				err := replay.Range(succinct, from, to, &got, nil)
				same := func(got [2]int, v *naive.Node) bool { return got == [2]int{v.Preorder, v.Depth} }
				if err != nil || got.depth != 0 || !slices.EqualFunc(got.nodes, want, same) {
					t.Fatalf("[%d, %d) of %v gave %+v, %v", from, to, pointers[0], got, err)
				}
			}
		}
	}
}

func build(t *testing.T, pointers naive.Tree) *tree.Tree {
	t.Helper()
	builder, err := tree.NewBuilder(tree.Options{M: 2})
	if err != nil {
		t.Fatal(err)
	}
	if err := builder.Feed(pointers.Events()); err != nil {
		t.Fatal(err)
	}
	succinct, err := builder.Tree()
	if err != nil {
		t.Fatal(err)
	}
	return succinct
}

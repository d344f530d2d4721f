package parens_test

import (
	"math/rand/v2"
	"testing"

	"github.com/copse/copse/core/bitvec"
	"github.com/copse/copse/core/parens"
	"github.com/copse/copse/internal/naive"
)

func check(t *testing.T, name string, depths []int, r *rand.Rand) {
	t.Helper()
	nodes := naive.FromDepths(depths, naive.Labels(1, r))
	open := func(v *naive.Node) int { return 2*v.Preorder - v.Depth }
	b := bitvec.Zeros(2 * len(nodes))
	for _, v := range nodes {
		b.Set(open(v))
	}
	tree, err := parens.New(b)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	for _, v := range nodes {
		expect := func(op string, got, want int) {
			if got != want {
				t.Fatalf("%s: %s of node %d of %d is %d, want %d", name, op, v.Preorder, len(nodes), got, want)
			}
		}
		pos, end := open(v), open(v)+2*v.Size-1
		expect("Select", tree.Select(v.Preorder), pos)
		expect("Preorder", tree.Preorder(pos), v.Preorder)
		expect("Postorder", tree.Postorder(pos), v.Preorder+v.Size-1-v.Depth)
		expect("Depth", tree.Depth(pos), v.Depth)
		expect("Close", tree.Close(pos), end)
		expect("Open", tree.Open(end), pos)
		for i := len(v.Children); i < len(v.Children)+2; i++ {
			if _, ok := tree.Child(pos, i); ok {
				t.Fatalf("%s: node %d has a child %d", name, v.Preorder, i)
			}
		}
		if v.Parent != nil {
			parent, rank := tree.Parent(pos)
			expect("Parent", parent, open(v.Parent))
			expect("rank", rank, v.Rank)
			child, _ := tree.Child(parent, rank)
			expect("Child", child, pos)
		}
		if len(nodes) < 100 || v.Preorder%20 == 0 {
			u := nodes[r.IntN(len(nodes))]
			lca := naive.LCA(u, v)
			expect("CommonDepth", tree.CommonDepth(open(u), pos), lca.Depth)
			expect("Ancestor", tree.Ancestor(pos, lca.Depth), open(lca))
		}
	}
}

func TestOperationsAgreeWithAPointerTree(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for n := 1; n <= 9; n++ {
		for depths := range naive.Shapes(n) {
			check(t, "small", depths, r)
		}
	}
	for _, n := range []int{128, 129, 1024, 1025, 8192, 10000} {
		for name, depths := range naive.Families(n, r) {
			check(t, name, depths, r)
		}
	}
}

func TestNewRefusesWhatIsNotOneTree(t *testing.T) {
	for _, s := range []string{"", "(", ")(", "(()", "()()", "())(", "(())))(("} {
		var b bitvec.Bits
		for _, c := range s {
			b.Append(c == '(')
		}
		if _, err := parens.New(b); err == nil {
			t.Errorf("accepted %q", s)
		}
	}
}

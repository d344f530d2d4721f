package tree_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/naive"
)

var codings = []tree.Options{
	{Coding: tree.Plain},
	{Coding: tree.Context, K: 2},
	{Coding: tree.Plain, Textbook: true},
	{Coding: tree.Context, K: 1, Textbook: true},
}

type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

func build(t tester, want naive.Tree, o tree.Options, newBuilder func(tree.Options) (*tree.Builder, error)) *tree.Tree {
	t.Helper()
	b, err := newBuilder(o)
	if err == nil {
		err = b.Feed(want.Events())
	}
	if err != nil {
		t.Fatalf("%v", err)
	}
	got, err := b.Tree()
	if err != nil {
		t.Fatalf("%v", err)
	}
	return got
}

// A comparison checks a succinct tree against a pointer tree.
type comparison struct {
	t      tester
	got    *tree.Tree
	want   naive.Tree
	nodes  []tree.Node // by preorder
	sigma  int
	random *rand.Rand
	tries  int // how many values of an operation's other arguments to try
}

func compare(t tester, got *tree.Tree, want naive.Tree, sigma, tries int) {
	c := comparison{t, got, want, make([]tree.Node, len(want)), sigma, rand.New(rand.NewPCG(1, 1)), tries}
	if err := got.Check(); err != nil {
		c.fail("Check", want[0], err, nil)
	}
	height := 0
	for i, w := range want {
		c.nodes[i], height = got.Select(i), max(height, w.Depth)
	}
	c.number("Len", want[0], got.Len(), len(want))
	c.number("Height", want[0], got.Height(), height)
	c.node("Root", want[0], want[0])(got.Root(), true)
	for _, w := range want {
		c.neighbours(w)
		c.ancestors(w)
		c.labels(w)
	}
	for from := range c.some(len(want)) {
		c.walks(from, from+c.random.IntN(len(want)-from+1))
	}
	c.walks(0, len(want))
}

func (c *comparison) fail(op string, at *naive.Node, got, want any) {
	c.t.Fatalf("%s at node %d is %v, want %v\noptions %+v\ntree %.300v", op, at.Preorder, got, want, c.got.Options(), c.want[0])
}

func (c *comparison) number(op string, at *naive.Node, got, want int) {
	if got != want {
		c.fail(op, at, got, want)
	}
}

// node returns a check of an operation's two results. A nil want means no node.
func (c *comparison) node(op string, at, want *naive.Node) func(tree.Node, bool) {
	return func(got tree.Node, ok bool) {
		if ok != (want != nil) || ok && got != c.nodes[want.Preorder] {
			c.fail(op, at, slices.Index(c.nodes, got), slices.Index(c.want, want))
		}
	}
}

// some yields all numbers below n if they are few, and otherwise the ends and random ones.
func (c *comparison) some(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for i := range min(n, c.tries) {
			if n > c.tries && i > 0 {
				i = []int{n - 1, c.random.IntN(n)}[min(i-1, 1)]
			}
			if !yield(i) {
				return
			}
		}
	}
}

func at(nodes []*naive.Node, i int) *naive.Node {
	if i < 0 || i >= len(nodes) {
		return nil
	}
	return nodes[i]
}

func labeled(nodes []*naive.Node, a tree.Label) (found []*naive.Node) {
	for _, v := range nodes {
		if v.Label == a {
			found = append(found, v)
		}
	}
	return found
}

func siblings(w *naive.Node) []*naive.Node {
	if w.Parent == nil {
		return []*naive.Node{w}
	}
	return w.Parent.Children
}

func (c *comparison) neighbours(w *naive.Node) {
	t, v := c.got, c.nodes[w.Preorder]
	c.number("Preorder", w, t.Preorder(v), w.Preorder)
	c.number("Label", w, int(t.Label(v)), int(w.Label))
	c.number("Degree", w, t.Degree(v), len(w.Children))
	c.number("ChildRank", w, t.ChildRank(v), w.Rank)
	c.number("Depth", w, t.Depth(v), w.Depth)
	c.number("SubtreeSize", w, t.SubtreeSize(v), w.Size)
	c.number("Children", w, len(slices.Collect(t.Children(v))), len(w.Children))
	c.node("Parent", w, w.Parent)(t.Parent(v))
	c.node("FirstChild", w, at(w.Children, 0))(t.FirstChild(v))
	c.node("LastChild", w, at(w.Children, len(w.Children)-1))(t.LastChild(v))
	c.node("NextSibling", w, at(siblings(w), w.Rank+1))(t.NextSibling(v))
	c.node("PrevSibling", w, at(siblings(w), w.Rank-1))(t.PrevSibling(v))
	for i := -1; i <= len(w.Children); i++ {
		c.node("Child", w, at(w.Children, i))(t.Child(v, i))
	}
}

func (c *comparison) ancestors(w *naive.Node) {
	t, v, path := c.got, c.nodes[w.Preorder], append([]*naive.Node{w}, w.Ancestors()...)
	for i := range c.some(len(path) + 2) {
		c.node("LevelAncestor", w, at(path, i-1))(t.LevelAncestor(v, i-1))
	}
	for u := range c.some(len(c.want)) {
		c.node("LCA", w, naive.LCA(w, c.want[u]))(t.LCA(v, c.nodes[u]), true)
	}
}

func (c *comparison) labels(w *naive.Node) {
	t, v := c.got, c.nodes[w.Preorder]
	for _, a := range []tree.Label{w.Label, tree.Label(c.random.IntN(c.sigma + 1))} {
		above, below := labeled(w.Ancestors(), a), labeled(w.Children, a)
		c.number("LabeledChildRank", w, t.LabeledChildRank(v, a), len(labeled(siblings(w)[:w.Rank], a)))
		c.number("LabeledDegree", w, t.LabeledDegree(v, a), len(below))
		c.number("LabeledDepth", w, t.LabeledDepth(v, a), len(above))
		for i := -1; i <= len(below); i++ {
			c.node("LabeledChild", w, at(below, i))(t.LabeledChild(v, i, a))
		}
		for i := range c.some(len(above) + 2) {
			c.node("LabeledAncestor", w, at(above, i-1))(t.LabeledAncestor(v, i, a))
		}
	}
}

func (c *comparison) walks(from, to int) {
	next := from
	for run := range c.got.Runs(from, to) {
		c.number("Run.First", c.want[next], run.First, next)
		for i := range run.Len() {
			w := c.want[next]
			c.node("Run.Node", w, w)(run.Node(i), true)
			c.number("Run.Label", w, int(run.Label(i)), int(w.Label))
			c.number("Run.Depth", w, run.Depth(i), w.Depth)
			if w.Parent != nil {
				c.number("Run.ParentLabel", w, int(run.ParentLabel(i)), int(w.Parent.Label))
			}
			next++
		}
	}
	c.number("the end of Runs", c.want[from], next, to)

	a := tree.Label(c.random.IntN(c.sigma + 1))
	var want []int
	for _, w := range labeled(c.want[from:to], a) {
		want = append(want, w.Preorder)
	}
	if got := slices.Collect(c.got.Labeled(a, from, to)); !slices.Equal(got, want) {
		c.fail(fmt.Sprintf("Labeled(%d) up to %d", a, to), c.want[from], got, want)
	}
	c.number("Count", c.want[from], c.got.Count(a, from, to), len(want))
}

func TestEverySmallTreeAgreesWithAPointerTree(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for n := 1; n <= 8; n++ {
		for depths := range naive.Shapes(n) {
			want := naive.FromDepths(depths, naive.Labels(2, r))
			for m := 1; m <= n+1; m++ {
				for _, o := range codings[:2] {
					o.M = m
					compare(t, build(t, want, o, tree.NewBuilder), want, 2, n+2)
				}
			}
		}
	}
}

func TestPathsStarsCombsAndRandomTreesAgreeWithAPointerTree(t *testing.T) {
	const n = 500
	r := rand.New(rand.NewPCG(2, 2))
	for name, depths := range naive.Families(n, r) {
		t.Run(name, func(t *testing.T) {
			for i, m := range []int{1, 2, 3, 5, 16, 100, n - 1, n, n + 1} {
				for j, sigma := range []int{1, 3, n} {
					want, o := naive.FromDepths(depths, naive.Labels(sigma, r)), codings[(i+j)%len(codings)]
					o.M = m
					compare(t, build(t, want, o, tree.NewCrampedBuilder), want, sigma, 4)
				}
			}
		})
	}
}

func TestAnyTreeAgreesWithAPointerTreeUnderAnyOptionsAndCache(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		depths := []int{0}
		for _, up := range rapid.SliceOfN(rapid.IntRange(0, 4), 0, 300).Draw(t, "steps up") {
			depths = append(depths, max(depths[len(depths)-1]+1-up, 1))
		}
		sigma := rapid.IntRange(1, 5).Draw(t, "sigma")
		want := naive.FromDepths(depths, func() tree.Label { return tree.Label(rapid.IntRange(0, sigma-1).Draw(t, "label")) })
		o := rapid.SampledFrom(codings).Draw(t, "coding")
		o.M, o.K = rapid.IntRange(1, 12).Draw(t, "m"), rapid.IntRange(0, 5).Draw(t, "k")
		got := build(t, want, o, tree.NewCrampedBuilder)
		got.SetCacheSize(rapid.IntRange(0, 4000).Draw(t, "cache"))
		compare(t, got, want, sigma, 4)
	})
}

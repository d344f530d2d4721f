package main

import (
	"math/rand/v2"
	"runtime"
	"time"

	"github.com/copse/copse/core/tree"
)

// A timing is the cost of an operation, and a sum of its answers by which two
// implementations show that they did the same work.
type timing struct {
	ns       float64
	checksum int
}

// An operation asks about v. Those that need a second node or a number take them from u.
type operation struct {
	name string
	ask  func(t *tree.Tree, v, u query) int
}

// A query is a random node, with what is known of it beforehand.
type query struct {
	node                    tree.Node
	preorder, depth, degree int
	label, childLabel       tree.Label
}

func count(_ tree.Node, ok bool) int {
	if ok {
		return 1
	}
	return 0
}

var operations = []operation{
	{"label", func(t *tree.Tree, v, _ query) int { return int(t.Label(v.node)) }},
	{"nextsibling", func(t *tree.Tree, v, _ query) int { return count(t.NextSibling(v.node)) }},
	{"parent", func(t *tree.Tree, v, _ query) int { return count(t.Parent(v.node)) }},
	{"lca", func(t *tree.Tree, v, u query) int { return count(v.node, t.LCA(u.node, v.node) == v.node) }},
	{"firstchild", func(t *tree.Tree, v, _ query) int { return count(t.FirstChild(v.node)) }},
	{"lastchild", func(t *tree.Tree, v, _ query) int { return count(t.LastChild(v.node)) }},
	{"prevsibling", func(t *tree.Tree, v, _ query) int { return count(t.PrevSibling(v.node)) }},
	{"degree", func(t *tree.Tree, v, _ query) int { return t.Degree(v.node) }},
	{"child", func(t *tree.Tree, v, u query) int { return count(t.Child(v.node, u.preorder%max(v.degree, 1))) }},
	{"childrank", func(t *tree.Tree, v, _ query) int { return t.ChildRank(v.node) }},
	{"depth", func(t *tree.Tree, v, _ query) int { return t.Depth(v.node) }},
	{"subtree size", func(t *tree.Tree, v, _ query) int { return t.SubtreeSize(v.node) }},
	{"preorder rank", func(t *tree.Tree, v, _ query) int { return t.Preorder(v.node) }},
	{"preorder select", func(t *tree.Tree, v, _ query) int { return count(t.Select(v.preorder), true) }},
	{"level_ancestor", func(t *tree.Tree, v, u query) int { return count(t.LevelAncestor(v.node, u.preorder%(v.depth+1))) }},
	{"childrank(a)", func(t *tree.Tree, v, _ query) int { return t.LabeledChildRank(v.node, v.label) }},
	{"childselect(a)", func(t *tree.Tree, v, _ query) int { return count(t.LabeledChild(v.node, 0, v.childLabel)) }},
	{"depth(a)", func(t *tree.Tree, v, _ query) int { return t.LabeledDepth(v.node, 1) }},
	{"level_ancestor(a)", func(t *tree.Tree, v, _ query) int { return count(t.LabeledAncestor(v.node, 1, 1)) }},
}

// randomQueries picks the same nodes for every tree of one size.
func randomQueries(t *tree.Tree, n int) []query {
	r := rand.New(rand.NewPCG(1, 1))
	queries := make([]query, n)
	for i := range queries {
		preorder := r.IntN(t.Len())
		v := t.Select(preorder)
		queries[i] = query{node: v, preorder: preorder, depth: t.Depth(v), degree: t.Degree(v), label: t.Label(v)}
		if child, ok := t.LastChild(v); ok {
			queries[i].childLabel = t.Label(child)
		}
	}
	return queries
}

// measure runs f once unmeasured, and returns the median of its later runs for each of n steps.
func (b *bench) measure(n int, f func() int) timing {
	checksum := f()
	times := make([]float64, b.runs)
	for i := range times {
		runtime.GC()
		start := time.Now()
		f()
		times[i] = float64(time.Since(start).Nanoseconds()) / float64(n)
	}
	return timing{median(times), checksum}
}

func (b *bench) timeOperation(t *tree.Tree, op operation, queries []query) timing {
	return b.measure(len(queries)-1, func() (sum int) {
		for i := 1; i < len(queries); i++ {
			sum += op.ask(t, queries[i], queries[i-1])
		}
		return sum
	})
}

// timeWalk visits every node's label and depth, starting with no table decoded.
func (b *bench) timeWalk(t *tree.Tree) timing {
	return b.measure(t.Len(), func() (sum int) {
		t.SetCacheSize(defaultCache)
		for run := range t.Runs(0, t.Len()) {
			for i := range run.Len() {
				sum += int(run.Label(i)) + run.Depth(i)
			}
		}
		return sum
	})
}

// The cache sizes that are measured. With none, each operation decodes every
// cluster that it touches, except that the last one decoded stays.
const (
	noCache      = 0
	defaultCache = 32 << 20
)

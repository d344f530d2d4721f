// Package naive is the oracle for tests of the succinct tree: a pointer tree
// with nothing clever in it, and generators of such trees.
package naive

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/copse/copse/core/event"
)

// A Node is a node of a pointer tree.
type Node struct {
	Label    event.Label
	Parent   *Node
	Children []*Node
	Preorder int
	Depth    int
	Rank     int // among its siblings
	Size     int // of its subtree
}

// A Tree is its nodes in preorder.
type Tree []*Node

// FromDepths returns the tree whose nodes have these depths in preorder, and
// takes their labels from label.
func FromDepths(depths []int, label func() event.Label) Tree {
	t := make(Tree, len(depths))
	var path []*Node
	for i, depth := range depths {
		v := &Node{Label: label(), Preorder: i, Depth: depth, Size: 1}
		if depth > 0 {
			v.Parent = path[depth-1]
			v.Rank = len(v.Parent.Children)
			v.Parent.Children = append(v.Parent.Children, v)
		}
		t[i], path = v, append(path[:depth], v)
	}
	for _, v := range slices.Backward(t[1:]) {
		v.Parent.Size += v.Size
	}
	return t
}

// Shapes yields the preorder depths of every tree of n nodes, in one reused slice.
func Shapes(n int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var grow func(depths []int) bool
		grow = func(depths []int) bool {
			if len(depths) == n {
				return yield(depths)
			}
			for d := depths[len(depths)-1] + 1; d >= 1; d-- {
				if !grow(append(depths, d)) {
					return false
				}
			}
			return true
		}
		grow(make([]int, 1, n))
	}
}

// Families yields named preorder depths of trees of n nodes, extreme and random.
func Families(n int, r *rand.Rand) iter.Seq2[string, []int] {
	families := []struct {
		name string
		next func(i, last int) int
	}{
		{"path", func(i, _ int) int { return i }},
		{"star", func(_, _ int) int { return 1 }},
		{"comb", func(i, _ int) int { return (i + 1) / 2 }},
		{"reversed comb", func(i, _ int) int { return min(i, n-i) }},
		{"records", func(i, _ int) int { return []int{3, 1, 2, 3, 2}[i%5] }},
		{"bushy", func(_, last int) int { return 1 + r.IntN(last+1) }},
		{"deep", func(_, last int) int { return last + 1 - r.IntN(2)*r.IntN(5) }},
	}
	return func(yield func(string, []int) bool) {
		for _, f := range families {
			depths := make([]int, n)
			for i := 1; i < n; i++ {
				depths[i] = min(max(f.next(i, depths[i-1]), 1), depths[i-1]+1)
			}
			if !yield(f.name, depths) {
				return
			}
		}
	}
}

// Labels returns a source of random labels below sigma.
func Labels(sigma int, r *rand.Rand) func() event.Label {
	return func() event.Label { return event.Label(r.IntN(sigma)) }
}

// Events returns the tree as events. Childless nodes come in both possible
// ways, by turns.
func (t Tree) Events() []event.Event {
	var events []event.Event
	open := 0
	closeTo := func(depth int) {
		for ; open > depth; open-- {
			events = append(events, event.New(event.Close, 0))
		}
	}
	for i, v := range t {
		closeTo(v.Depth)
		if len(v.Children) == 0 && i%2 == 0 {
			events = append(events, event.New(event.Leaf, v.Label))
			continue
		}
		events = append(events, event.New(event.Open, v.Label))
		open++
	}
	closeTo(0)
	return events
}

// Ancestors returns v's proper ancestors, nearest first.
func (v *Node) Ancestors() []*Node {
	var above []*Node
	for u := v.Parent; u != nil; u = u.Parent {
		above = append(above, u)
	}
	return above
}

// LCA returns the lowest common ancestor of u and v.
func LCA(u, v *Node) *Node {
	for u != v {
		if u.Depth < v.Depth {
			u, v = v, u
		}
		u = u.Parent
	}
	return u
}

// String spells v's subtree, as in "0(1 2(3))".
func (v *Node) String() string {
	if len(v.Children) == 0 {
		return fmt.Sprint(v.Label)
	}
	children := make([]string, len(v.Children))
	for i, c := range v.Children {
		children[i] = c.String()
	}
	return fmt.Sprintf("%d(%s)", v.Label, strings.Join(children, " "))
}

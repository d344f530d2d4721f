package view

import (
	"math"
	"slices"
	"sort"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
)

// An outline is a document with an expansion. Once it has been used for a
// Page it never changes: an action edits a clone.
//
// A node is open if it is not shut, and is either on the path to a pin or less
// deep than the limit of the innermost rule round it. So expanding everything
// is one rule, and revealing a node a million levels down is one pin.
type outline struct {
	doc *blob.Document
	t   *tree.Tree

	// Each list is in preorder. The first rule is the root's.
	rules []rule
	pins  []subtree
	shut  []subtree

	source string    // the expansion as text
	bar    scrollbar // built on first use
}

// A subtree is a node with its depth, and the preorder numbers [node, end).
type subtree struct {
	root             tree.Node
	node, end, depth int
}

func (s subtree) contains(node int) bool { return s.node <= node && node < s.end }

// A rule opens the nodes of a subtree whose depth is less than limit.
type rule struct {
	subtree
	limit int
}

const noLimit = math.MaxInt32

func (o *outline) subtree(v tree.Node) subtree {
	node := o.t.Preorder(v)
	return subtree{root: v, node: node, end: node + o.t.SubtreeSize(v), depth: o.t.Depth(v)}
}

func (o *outline) at(node int) subtree { return o.subtree(o.t.Select(node)) }

// ancestor returns the ancestor of s at the given depth.
func (o *outline) ancestor(s subtree, depth int) subtree {
	if depth == s.depth {
		return s
	}
	v, _ := o.t.LevelAncestor(s.root, s.depth-depth)
	return o.subtree(v)
}

func (o *outline) parent(s subtree) subtree { return o.ancestor(s, s.depth-1) }

func (o *outline) isOpen(s subtree) bool {
	if i := search(o.shut, s.node); i < len(o.shut) && o.shut[i].node == s.node {
		return false
	}
	i := search(o.pins, s.node)
	return i < len(o.pins) && s.contains(o.pins[i].node) || s.depth < o.limit(s.node)
}

// limit returns the limit of the innermost rule round a node.
func (o *outline) limit(node int) int {
	i := search(o.rules, node+1) - 1
	for !o.rules[i].contains(node) {
		i--
	}
	return o.rules[i].limit
}

// firstClosed returns the depth of the highest closed proper ancestor of s, or
// the depth of s if there is none. It visits the exceptions, not the ancestors.
func (o *outline) firstClosed(s subtree) int {
	closed := s.depth
	if i := slices.IndexFunc(o.shut, func(c subtree) bool { return c.contains(s.node) }); i >= 0 {
		closed = o.shut[i].depth
	}
	pinned := o.pinnedDepth(s)
	until := s.depth // a rule governs the path from its own node down to the next rule
	for _, r := range slices.Backward(o.rules) {
		if !r.contains(s.node) {
			continue
		}
		if first := max(r.depth, r.limit, pinned+1); first < until {
			closed = min(closed, first)
		}
		until = r.depth
	}
	return closed
}

// pinnedDepth returns the depth to which the path to s is also the path to a
// pin. The pins that share most of it are the two next to s in preorder.
func (o *outline) pinnedDepth(s subtree) int {
	i, depth := search(o.pins, s.node), 0
	for _, pin := range o.pins[max(i-1, 0):min(i+1, len(o.pins))] {
		depth = max(depth, o.t.Depth(o.t.LCA(s.root, pin.root)))
	}
	return depth
}

// An exception is an entry in one of an outline's lists.
type exception interface{ start() int }

func (s subtree) start() int { return s.node }

// search returns the index of the first exception at or after node.
func search[E exception](list []E, node int) int {
	return sort.Search(len(list), func(i int) bool { return list[i].start() >= node })
}

package rows

import (
	"math"
	"slices"
	"sort"
)

// An expansion is a document with a choice of which nodes are open. Once it has been used for a
// Page it never changes: an action edits a clone.
//
// A node is open if it is not shut, and is either on the path to a pin or less
// deep than the limit of the innermost rule round it. So expanding everything
// is one rule, and revealing a node a million levels down is one pin. Rules
// do not open prose, which is left to showsChildren and closedProse.
type expansion struct {
	layout
	first int // the node of the first row

	// Each list is in preorder. The first rule is the root's.
	rules []rule
	pins  []subtree
	shut  []subtree

	source string    // the expansion as text
	bar    scrollbar // built on first use
}

// A rule opens the nodes of a subtree whose depth is less than limit.
type rule struct {
	subtree
	limit int
}

const noLimit = math.MaxInt32

func (x *expansion) isOpen(s subtree) bool {
	if i := search(x.shut, s.node); i < len(x.shut) && x.shut[i].node == s.node {
		return false
	}
	return x.isPinned(s) || s.depth < x.limit(s.node)
}

// isPinned reports whether s is on the path to a pin.
func (x *expansion) isPinned(s subtree) bool {
	i := search(x.pins, s.node)
	return i < len(x.pins) && s.contains(x.pins[i].node)
}

// limit returns the limit of the innermost rule round a node.
func (x *expansion) limit(node int) int {
	i := search(x.rules, node+1) - 1
	for !x.rules[i].contains(node) {
		i--
	}
	return x.rules[i].limit
}

// firstClosed returns the depth of the highest closed proper ancestor of s, or
// the depth of s if there is none. It visits the exceptions, not the ancestors.
func (x *expansion) firstClosed(s subtree) int {
	closed := s.depth
	if i := slices.IndexFunc(x.shut, func(c subtree) bool { return c.contains(s.node) }); i >= 0 {
		closed = x.shut[i].depth
	}
	pinned := x.pinnedDepth(s)
	until := s.depth // a rule governs the path from its own node down to the next rule
	for _, r := range slices.Backward(x.rules) {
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
func (x *expansion) pinnedDepth(s subtree) int {
	i, depth := search(x.pins, s.node), 0
	for _, pin := range x.pins[max(i-1, 0):min(i+1, len(x.pins))] {
		depth = max(depth, x.t.Depth(x.t.LCA(s.root, pin.root)))
	}
	return depth
}

// An exception is an entry in one of an expansion's lists.
type exception interface{ start() int }

func (s subtree) start() int { return s.node }

// search returns the index of the first exception at or after node.
func search[E exception](list []E, node int) int {
	return sort.Search(len(list), func(i int) bool { return list[i].start() >= node })
}

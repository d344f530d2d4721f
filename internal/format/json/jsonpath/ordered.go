package jsonpath

// This file selects nodes once each and in document order, without holding them to sort.

import (
	"math/bits"
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format/json/label"
)

// ordered is the walk in document order.
func (e *evaluator) ordered(v tree.Node, segments []segment, visit visitor) bool {
	if len(segments) == 0 {
		return visit(v)
	}
	if segments[0].descends {
		return e.sweep(v, segments, visit)
	}
	selectors := segments[0].selectors
	onward := func(child tree.Node) bool { return e.ordered(child, segments[1:], visit) }
	if s, isSlice := selectors[0].(slice); len(selectors) == 1 && (!isSlice || s.step > 0) {
		return e.selected(v, selectors[0], onward)
	}
	if !slices.ContainsFunc(selectors, func(s selector) bool { return !isDirect(s) }) {
		var children []tree.Node
		for _, s := range selectors {
			children = e.appendDirect(children, v, s)
		}
		e.sortSiblings(children)
		return visitAll(slices.Compact(children), onward)
	}
	parent := level{node: v, isArray: kind(e.label(v)) == label.Array}
	return e.all(v, func(child tree.Node) bool {
		parent.children++
		return !e.admits(selectors, &parent, child, e.t.Label(child)) || onward(child)
	})
}

// A level is a container whose children are being looked at in turn.
type level struct {
	node     tree.Node
	isArray  bool
	children int    // those met so far, with the one in hand
	due      uint64 // bit i is set if segment i applies to them
}

// sweep follows segments of which the first descends, in one pass over v's subtree.
// It keeps for each open container the set of segments that its children may match.
func (e *evaluator) sweep(v tree.Node, segments []segment, visit visitor) bool {
	first, depth, whole := e.t.Preorder(v), e.t.Depth(v), uint64(1)<<len(segments)
	open := []level{{node: v, isArray: kind(e.label(v)) == label.Array, due: 1}}
	for run := range e.t.Runs(first+1, first+e.t.SubtreeSize(v)) {
		for i := range run.Len() {
			node, a := run.Node(i), run.Label(i)
			l := label.Parse(e.doc.Name(a))
			if e.tick(node); l.Place == label.OfKeyed {
				continue
			}
			open = open[:run.Depth(i)-depth]
			parent := &open[len(open)-1]
			parent.children++
			var due uint64
			for rest := parent.due; rest != 0; rest &= rest - 1 {
				n := bits.TrailingZeros64(rest)
				if segments[n].descends {
					due |= 1 << n
				}
				if e.admits(segments[n].selectors, parent, node, a) {
					due |= 2 << n
				}
			}
			if due&whole != 0 && !visit(node) {
				return false
			}
			open = append(open, level{node: node, isArray: l.Type == label.Array, due: due &^ whole})
		}
	}
	return true
}

// admits reports whether any of the selectors selects the child in hand, whose label is a.
func (e *evaluator) admits(selectors []selector, parent *level, child tree.Node, a tree.Label) bool {
	i := parent.children - 1
	return slices.ContainsFunc(selectors, func(s selector) bool {
		switch s := s.(type) {
		case *name:
			return (slices.Contains(e.labelsOf(s), a) || slices.Contains(e.keyed, a) && e.key(child) == s.key) &&
				(s.only == 0 || slices.Contains(e.appendMembers(nil, parent.node, s), child))
		case index:
			return parent.isArray && (int64(i) == int64(s) || s < 0 && int64(i-e.length(parent.node)) == int64(s))
		case slice:
			return parent.isArray && s.selects(i, e.length(parent.node))
		case filter:
			return e.passes(s, child)
		}
		return true
	})
}

package xpath

import (
	"iter"
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// descendantAttribute is the axis of //@name. No expression can spell it.
const descendantAttribute syntax.Axis = "descendant-attribute"

// isForward reports whether an axis keeps to the context node and the nodes after it.
func isForward(axis syntax.Axis) bool {
	switch axis {
	case syntax.Parent, syntax.Ancestor, syntax.AncestorOrSelf, syntax.Preceding, syntax.PrecedingSibling:
		return false
	default:
		return true
	}
}

// walk returns the nodes on an axis from node that pass t, nearest first.
func (e *evaluator) walk(axis syntax.Axis, t test, node int) iter.Seq[int] {
	switch axis {
	case syntax.Self:
		return e.self(node, t)
	case syntax.Attribute:
		return e.attributes(node, t)
	case syntax.Child:
		return e.children(node, t)
	case syntax.Descendant, descendantAttribute:
		return e.between(node+1, e.end(node), t)
	case syntax.DescendantOrSelf:
		return concat(e.self(node, t), e.between(node+1, e.end(node), t))
	case syntax.Following:
		return e.between(e.end(node), e.fileOf(node).to, t)
	case syntax.Preceding:
		return e.preceding(node, e.backwardFrom(node, t))
	case syntax.FollowingSibling:
		return e.siblings(node, t, +1)
	case syntax.PrecedingSibling:
		return e.siblings(node, t, -1)
	case syntax.Parent:
		return e.parent(node, t)
	default:
		return e.ancestors(node, t, axis == syntax.AncestorOrSelf)
	}
}

func (e *evaluator) self(node int, t test) iter.Seq[int] {
	if !e.passesAsSelf(t, node) {
		return none
	}
	return only(node)
}

func (e *evaluator) parent(node int, t test) iter.Seq[int] {
	v, ok := e.parentOf(e.at(node))
	if !ok || !e.passes(t, e.tree.Label(v)) {
		return none
	}
	return only(e.indexOf(v))
}

func (e *evaluator) ancestors(node int, t test, orSelf bool) iter.Seq[int] {
	return func(yield func(int) bool) {
		if orSelf && e.passesAsSelf(t, node) && !yield(node) {
			return
		}
		e.chain(e.at(node), e.parentOf, t)(yield)
	}
}

// chain returns the nodes that pass t among those that move reaches from v.
func (e *evaluator) chain(v tree.Node, move func(tree.Node) (tree.Node, bool), t test) iter.Seq[int] {
	return func(yield func(int) bool) {
		for v, ok := move(v); ok; v, ok = move(v) {
			e.tick(e.index)
			if e.passes(t, e.tree.Label(v)) && !yield(e.indexOf(v)) {
				return
			}
		}
	}
}

// attributes relies on an element's attributes being its first children.
func (e *evaluator) attributes(node int, t test) iter.Seq[int] {
	return func(yield func(int) bool) {
		v, ok := e.tree.FirstChild(e.at(node))
		for attribute := node + 1; ok; attribute++ {
			label := e.tree.Label(v)
			if e.labelKind(label)&attributes == 0 {
				return
			}
			if e.tick(attribute); e.passes(t, label) {
				if e.index, e.handle = attribute, v; !yield(attribute) {
					return
				}
			}
			v, ok = e.tree.NextSibling(v)
		}
	}
}

// wide is the degree from which seeking children by label beats looking at each.
const wide = 64

func (e *evaluator) children(node int, t test) iter.Seq[int] {
	parent := e.at(node)
	if t == (test{}) {
		return none
	}
	if t.single && e.tree.Degree(parent) >= wide {
		return e.labeledChildren(parent, t.label, 0, +1)
	}
	return func(yield func(int) bool) {
		for v := range e.tree.Children(parent) {
			e.tick(e.index)
			if e.passes(t, e.tree.Label(v)) && !yield(e.indexOf(v)) {
				return
			}
		}
	}
}

// labeledChildren returns the children with a label, from the one of the given
// rank among them, in a direction of +1 or -1.
func (e *evaluator) labeledChildren(parent tree.Node, label tree.Label, rank, direction int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := rank; i >= 0; i += direction {
			v, ok := e.tree.LabeledChild(parent, i, label)
			if !ok || !yield(e.indexOf(v)) {
				return
			}
			e.tick(e.index)
		}
	}
}

func (e *evaluator) siblings(node int, t test, direction int) iter.Seq[int] {
	v := e.at(node)
	parent, ok := e.parentOf(v)
	if !ok || t == (test{}) || e.kind(node)&attributes != 0 {
		return none
	}
	switch {
	case t.single && e.tree.Degree(parent) >= wide:
		rank := e.tree.LabeledChildRank(v, t.label)
		if direction < 0 || e.tree.Label(v) == t.label {
			rank += direction
		}
		return e.labeledChildren(parent, t.label, rank, direction)
	case direction < 0:
		return e.chain(v, e.tree.PrevSibling, t)
	}
	return e.chain(v, e.tree.NextSibling, t)
}

// window is the most nodes that are passed over between two polls.
const window = 1 << 18

// windows cuts [from, to) into stretches, and polls between them.
func (e *evaluator) windows(from, to int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for start := from; start < to; start += window {
			if start > from {
				e.reach(start)
				check(e.poll(e.reached))
			}
			if !yield(start, min(start+window, to)) {
				return
			}
		}
	}
}

// between returns the nodes in [from, to) that pass t.
func (e *evaluator) between(from, to int, t test) iter.Seq[int] {
	switch {
	case t == test{}:
		return none
	case t.single:
		return e.labeledBetween(from, to, t.label)
	}
	return func(yield func(int) bool) {
		for run := range e.tree.Runs(from, to) {
			for i := range run.Len() {
				if e.tick(run.First + i); !e.passes(t, run.Label(i)) {
					continue
				}
				if e.index, e.handle = run.First+i, run.Node(i); !yield(e.index) {
					return
				}
			}
		}
	}
}

// seekSpeed is about how many nodes the tree passes over, in seeking a label, for the cost of visiting one.
const seekSpeed = 16

func (e *evaluator) labeledBetween(from, to int, label tree.Label) iter.Seq[int] {
	return func(yield func(int) bool) {
		for from, to := range e.windows(from, to) {
			for node := range e.tree.Labeled(label, from, to) {
				e.work, from = e.work+(node-from)/seekSpeed, node
				if e.tick(node); !yield(node) {
					return
				}
			}
			e.work += (to - from) / seekSpeed
		}
	}
}

// countBetween counts what between returns.
func (e *evaluator) countBetween(from, to int, t test) int {
	if !t.single {
		return length(e.between(from, to, t))
	}
	count := 0
	for from, to := range e.windows(from, to) {
		count += e.tree.Count(t.label, from, to)
	}
	return count
}

// backwardFrom returns the nodes before node in its file that pass t, last first. The tree
// is read forwards only, so it reads stretches that double in length: a caller
// that wants just the nearest node pays little.
func (e *evaluator) backwardFrom(node int, t test) iter.Seq[int] {
	return func(yield func(int) bool) {
		var found []int
		start := e.fileOf(node).from
		for to, size := node, 32; to > start; to, size = to-size, min(2*size, window) {
			found = slices.AppendSeq(found[:0], e.between(max(to-size, start), to, t))
			for _, before := range slices.Backward(found) {
				if !yield(before) {
					return
				}
			}
		}
	}
}

// preceding drops a node's ancestors from nodes before it.
func (e *evaluator) preceding(node int, before iter.Seq[int]) iter.Seq[int] {
	return where(before, func(other int) bool { return e.end(other) <= node })
}

package xpath

import (
	"iter"
	"slices"

	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// A shape is what is known of a node-set before it is computed. It tells
// whether a step from it finds nodes in document order.
type shape uint8

const (
	single shape = iota // at most one node
	flat                // no node is an ancestor of another
	nested              // any nodes
)

// A step is a compiled step of a path.
type step struct {
	*evaluator
	axis     syntax.Axis
	test     test
	contexts shape // of the nodes that it starts from
	ordered  bool  // its nodes must come in document order

	// The predicates, in order. Only the positional ones must see each context's nodes apart.
	leading, positional, trailing []predicate

	index     axisIndex
	overspent int // the work of long walks since an index was last built
}

func (e *evaluator) compileStep(x syntax.Step, contexts shape, ordered bool) *step {
	leading, positional, trailing := splitPredicates(x.Predicates)
	s := &step{
		evaluator: e, axis: x.Axis, test: e.compileTest(x.Axis, x.Test), contexts: contexts, ordered: ordered,
		leading: e.predicates(leading), positional: e.predicates(positional), trailing: e.predicates(trailing),
	}
	s.index = newIndex(s)
	return s
}

// results returns the shape of the nodes that the step finds.
func (s *step) results() shape {
	picksOne := slices.ContainsFunc(s.positional, predicate.picksOne)
	switch {
	case s.axis == syntax.Self:
		return s.contexts
	case s.contexts == single && (picksOne || s.axis == syntax.Parent):
		return single
	case s.axis == syntax.Attribute, s.axis == descendantAttribute, s.axis == syntax.Child && s.contexts != nested:
		return flat
	}
	return nested
}

// apply takes the step from contexts, which are in document order.
func (s *step) apply(contexts iter.Seq[int]) iter.Seq[int] {
	if len(s.positional) > 0 {
		return s.filter(s.combine(contexts, s.choose), s.trailing)
	}
	return s.candidates(s.reachable(contexts))
}

// combine returns the union of what the contexts lead to along the step's axis.
// It tells from the set in which it gathers them, if it needs one.
func (s *step) combine(contexts iter.Seq[int], from func(context int, set *nodeSet) iter.Seq[int]) iter.Seq[int] {
	if s.findsInOrder() {
		return flatten(contexts, func(context int) iter.Seq[int] { return from(context, nil) })
	}
	return gather(contexts, isForward(s.axis), func(set *nodeSet, context int) { set.addAll(from(context, set)) })
}

// findsInOrder reports whether walking from one context after another finds no
// node twice, and none out of order where that matters.
func (s *step) findsInOrder() bool {
	switch {
	case s.axis == syntax.Self, s.axis == syntax.Attribute:
		return true
	case s.contexts == single:
		return isForward(s.axis) || s.axis == syntax.Parent || !s.ordered
	}
	return s.contexts == flat && (s.axis == syntax.Child || s.axis == syntax.Descendant || s.axis == syntax.DescendantOrSelf)
}

// reachable returns the nodes that pass the test and lie on the axis of any
// context. Where the contexts' axes overlap, it takes care to walk no stretch
// twice, which would be quadratic.
func (s *step) reachable(contexts iter.Seq[int]) iter.Seq[int] {
	from := func(context int) iter.Seq[int] { return s.walk(s.axis, s.test, context) }
	if s.findsInOrder() {
		return flatten(contexts, from)
	}
	switch s.axis {
	case syntax.Descendant, descendantAttribute:
		return flatten(s.outermost(contexts), from)
	case syntax.DescendantOrSelf:
		return s.subtrees(contexts)
	case syntax.Following:
		return flatten(s.firstToEnd(contexts), from)
	case syntax.Preceding:
		return flatten(s.lastInFile(contexts), func(context int) iter.Seq[int] {
			return s.preceding(context, s.between(s.fileOf(context).from, context, s.test))
		})
	case syntax.Child, syntax.Parent:
		return s.combine(contexts, func(context int, _ *nodeSet) iter.Seq[int] { return from(context) })
	default:
		return s.chains(contexts)
	}
}

// outermost drops the contexts that lie inside others.
func (e *evaluator) outermost(contexts iter.Seq[int]) iter.Seq[int] {
	return func(yield func(int) bool) {
		end := 0
		for context := range contexts {
			if context < end {
				continue
			}
			if end = e.end(context); !yield(context) {
				return
			}
		}
	}
}

// subtrees walks the descendant-or-self axis. A context inside another adds at
// most itself: it may be an attribute, which is nobody's descendant.
func (s *step) subtrees(contexts iter.Seq[int]) iter.Seq[int] {
	return func(yield func(int) bool) {
		end := 0
		gather(contexts, true, func(set *nodeSet, context int) {
			if context < end {
				set.addAll(s.self(context, s.test))
				return
			}
			end = s.end(context)
			set.addAll(s.walk(s.axis, s.test, context))
		})(yield)
	}
}

// firstToEnd returns, of the contexts in each file, the one whose subtree ends first:
// what follows any context follows that one.
func (e *evaluator) firstToEnd(contexts iter.Seq[int]) iter.Seq[int] {
	return func(yield func(int) bool) {
		best, end, fileEnd := -1, 0, 0
		for context := range contexts {
			if end <= context && context < fileEnd {
				if !e.files.Many {
					break
				}
				continue
			}
			if best >= 0 && context >= fileEnd && !yield(best) {
				return
			}
			best, end, fileEnd = context, e.end(context), e.fileOf(context).to
		}
		if best >= 0 {
			yield(best)
		}
	}
}

// lastInFile returns the last of the contexts in each file: what precedes any
// context precedes that one.
func (e *evaluator) lastInFile(contexts iter.Seq[int]) iter.Seq[int] {
	return func(yield func(int) bool) {
		last, fileEnd := -1, 0
		for context := range contexts {
			if last >= 0 && context >= fileEnd && !yield(last) {
				return
			}
			last, fileEnd = context, e.fileOf(context).to
		}
		if last >= 0 {
			yield(last)
		}
	}
}

// chains walks an ancestor or sibling axis. A walk that meets an earlier one
// would go on the same way, so it stops there. Ancestors are tested afterwards,
// for a walk must see where the others have been even if nothing passes.
func (s *step) chains(contexts iter.Seq[int]) iter.Seq[int] {
	t := s.test
	if !t.single || s.axis == syntax.Ancestor || s.axis == syntax.AncestorOrSelf {
		t = test{kinds: Document | content}
	}
	visited := gather(contexts, isForward(s.axis), func(set *nodeSet, context int) {
		for node := range s.walk(s.axis, t, context) {
			if !set.add(node) {
				return
			}
		}
	})
	if t == s.test {
		return visited
	}
	return where(visited, func(node int) bool { return s.passes(s.test, s.label(node)) })
}

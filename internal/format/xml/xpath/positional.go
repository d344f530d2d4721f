package xpath

import (
	"iter"
	"slices"

	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// choose returns the nodes that pass the test, the leading predicates and the
// positional ones from one context. If they are bound for a set, it may leave
// out those that an earlier context has put there.
//
// Walking the axis from every context can be quadratic, as in
// //a/following-sibling::a[last()], while an index is a waste for one short walk.
// So a step walks until that has cost as much as an index, and then builds one.
func (s *step) choose(context int, set *nodeSet) iter.Seq[int] {
	if s.index == nil {
		return s.chooseUnindexed(context)
	}
	l, ok := s.index.lineup(context)
	if !ok && s.overspent > 0 && s.overspent > s.index.cost(context) {
		s.nesting++ // building is no progress through the document
		s.index.build(context)
		s.nesting--
		s.overspent = 0
		l, ok = s.index.lineup(context)
	}
	if ok {
		return s.chooseFrom(l, set)
	}
	s.overspent = max(s.overspent-shortWalk, 0)
	return s.filter(s.candidates(s.metered(s.walk(s.axis, s.test, context))), s.positional)
}

// shortWalk is the work that a step may spend on each context with no thought of an index.
const shortWalk = 64

// metered adds the work of a walk, but not of its reader, to what the step has overspent.
func (s *step) metered(walk iter.Seq[int]) iter.Seq[int] {
	return func(yield func(int) bool) {
		start := s.work
		for node := range walk {
			s.overspent += s.work - start
			if !yield(node) {
				return
			}
			start = s.work
		}
		s.overspent += s.work - start
	}
}

// candidates keeps the nodes among which positions are counted.
func (s *step) candidates(nodes iter.Seq[int]) iter.Seq[int] { return s.filter(nodes, s.leading) }

// chooseUnindexed serves the axes on which no two contexts share more than a node.
func (s *step) chooseUnindexed(context int) iter.Seq[int] {
	p := s.positional[0]
	if s.axis != syntax.Child || !s.test.single || len(s.leading) > 0 || !p.isRange() {
		return s.filter(s.candidates(s.walk(s.axis, s.test, context)), s.positional)
	}
	// The tree finds row[5000000] and row[last()] without a look at the other rows.
	parent, label := s.at(context), s.test.label
	places := s.span(p, func() int { return s.tree.LabeledDegree(parent, label) })
	return s.filter(s.within(s.labeledChildren(parent, label, places.from, +1), span{0, places.len()}), s.positional[1:])
}

// chooseFrom applies ranges of positions by arithmetic, and only other predicates node by node.
func (s *step) chooseFrom(l lineup, set *nodeSet) iter.Seq[int] {
	predicates := s.positional
	for len(predicates) > 0 && predicates[0].isRange() {
		l = l.narrowed(s.span(predicates[0], l.len))
		predicates = predicates[1:]
	}
	if len(predicates) > 0 || set == nil {
		return s.filter(s.nodesOf(l), predicates)
	}
	fresh := l.given.add(set, l.span)
	return func(yield func(int) bool) {
		for _, l.span = range fresh {
			if some(s.nodesOf(l), func(node int) bool { return !yield(node) }) {
				return
			}
		}
	}
}

// A lineup is the candidates on one context's axis, as a span of a list in document order.
type lineup struct {
	span
	node     func(i int) int
	reversed bool // positions count from the end of the span
	given    *given
}

// narrowed returns the part of l at some positions.
func (l lineup) narrowed(places span) lineup {
	from, to := min(places.from, l.len()), min(places.to, l.len())
	if l.reversed {
		l.span = span{l.to - to, l.to - from}
	} else {
		l.span = span{l.from + from, l.from + to}
	}
	return l
}

// nodesOf returns a lineup's nodes, nearest first.
func (e *evaluator) nodesOf(l lineup) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range l.len() {
			place := l.from + i
			if l.reversed {
				place = l.to - 1 - i
			}
			node := l.node(place)
			if e.tick(node); !yield(node) {
				return
			}
		}
	}
}

// splitPredicates cuts out the stretch from the first positional predicate to
// the last. Those around it give the same answer for a node from any context.
func splitPredicates(all []syntax.Expr) (leading, positional, trailing []syntax.Expr) {
	from, to := slices.IndexFunc(all, isPositional), len(all)
	if from < 0 {
		return all, nil, nil
	}
	for !isPositional(all[to-1]) {
		to--
	}
	return all[:from], all[from:to], all[to:]
}

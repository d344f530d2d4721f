package xpath

import (
	"iter"
	"slices"

	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// A predicate is a compiled [expression]. Either bounds or holds is set.
type predicate struct {
	bounds    []bound     // the positions that it takes, as in [3], [last()] and [position() > 1]
	holds     booleanFunc // whether it takes a node
	needsSize bool
}

func (p predicate) isRange() bool { return p.bounds != nil }

func (p predicate) picksOne() bool {
	return slices.ContainsFunc(p.bounds, func(b bound) bool { return b.op == "=" })
}

func (e *evaluator) predicates(list []syntax.Expr) []predicate {
	e.nesting++
	defer func() { e.nesting-- }()
	return compileAll(list, e.predicate)
}

func (e *evaluator) predicate(x syntax.Expr) predicate {
	if x.Type() == syntax.Number {
		x = syntax.Binary{Op: "=", Left: syntax.Call{Name: "position"}, Right: x}
	}
	p := predicate{bounds: e.bounds(x), needsSize: needsOf(x)&needsSize != 0}
	switch {
	case p.isRange():
	case mayBePosition(x):
		items := e.items(x)
		p.holds = func(f focus) bool {
			it, ok := first(items(f))
			return ok && it.isTrue() && (it.kind != syntax.Number || it.number == float64(f.position))
		}
	default:
		p.holds = e.boolean(x)
	}
	return p
}

// isPositional reports whether it matters to a predicate where a node stands among the others.
func isPositional(x syntax.Expr) bool {
	return x.Type() == syntax.Number || mayBePosition(x) || needsOf(x)&(needsPosition|needsSize) != 0
}

// mayBePosition reports whether only its evaluation can tell that x is a number, as in [max(a)].
func mayBePosition(x syntax.Expr) bool {
	_, isComparison := x.(syntax.Binary)
	return x.Type() == syntax.Values && !isComparison
}

// filter returns the nodes that pass each predicate in turn. To learn last() it
// runs through the nodes an extra time, rather than hold them. It holds them only
// in a long row of predicates, where each takes stack, or doubles the runs.
func (e *evaluator) filter(nodes iter.Seq[int], predicates []predicate) iter.Seq[int] {
	load := 0
	for _, p := range predicates {
		if load >= maxPipeline {
			nodes, load = slices.Values(slices.Collect(nodes)), 0
		}
		if load++; p.needsSize {
			load += maxPipeline / 4
		}
		if p.isRange() {
			nodes = e.pick(nodes, p)
		} else {
			nodes = e.keep(nodes, p)
		}
	}
	return nodes
}

func (e *evaluator) pick(nodes iter.Seq[int], p predicate) iter.Seq[int] {
	return func(yield func(int) bool) {
		e.within(nodes, e.span(p, func() int { return length(nodes) }))(yield)
	}
}

// within returns the nodes at some positions, and asks for none after them.
func (e *evaluator) within(nodes iter.Seq[int], s span) iter.Seq[int] {
	if s.len() == 0 {
		return none
	}
	return func(yield func(int) bool) {
		i := 0
		for node := range nodes {
			e.tick(node)
			if i++; i > s.from && !yield(node) || i == s.to {
				return
			}
		}
	}
}

func (e *evaluator) keep(nodes iter.Seq[int], p predicate) iter.Seq[int] {
	return func(yield func(int) bool) {
		var f focus
		if p.needsSize {
			f.size = length(nodes)
		}
		for f.node = range nodes {
			f.position++
			e.tick(f.node)
			e.nesting++
			holds := p.holds(f)
			e.nesting--
			if holds && !yield(f.node) {
				return
			}
		}
	}
}

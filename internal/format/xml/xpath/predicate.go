package xpath

import (
	"iter"
	"math"

	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// A predicate is a compiled [expression]. Either index or holds is set.
type predicate struct {
	index     numberFunc  // the one position that it takes, as in [3] and [last()]
	holds     booleanFunc // whether it takes a node
	limit     float64     // no later position can hold, as in [position() < 3]
	needsSize bool
}

func (e *evaluator) predicates(list []syntax.Expr) []predicate {
	e.nesting++
	defer func() { e.nesting-- }()
	compiled := make([]predicate, len(list))
	for i, x := range list {
		compiled[i] = e.predicate(x)
	}
	return compiled
}

func (e *evaluator) predicate(x syntax.Expr) predicate {
	p := predicate{limit: math.Inf(1), needsSize: needsOf(x)&needsSize != 0}
	if b, ok := x.(syntax.Binary); ok && isPosition(b.Left) {
		if b.Op == "=" && b.Right.Type() == syntax.Number {
			x = b.Right
		} else if bound, ok := b.Right.(syntax.Numeral); ok && (b.Op == "<" || b.Op == "<=") {
			p.limit = float64(bound)
		}
	}
	switch {
	case x.Type() != syntax.Number:
		p.holds = e.boolean(x)
	case needsOf(x)&^needsSize == 0:
		p.index = e.number(x)
	default:
		number := e.number(x)
		p.holds = func(f focus) bool { return number(f) == float64(f.position) }
	}
	return p
}

func isPosition(x syntax.Expr) bool {
	call, ok := x.(syntax.Call)
	return ok && call.Name == "position"
}

// position returns the position that an index predicate takes, or 0 if it can take none.
func (e *evaluator) position(p predicate, size func() int) int {
	var f focus
	if p.needsSize {
		f.size = size()
	}
	e.nesting++
	position := p.index(f)
	e.nesting--
	if position < 1 || position > float64(e.tree.Len()) || position != math.Trunc(position) {
		return 0
	}
	return int(position)
}

// filter returns the nodes that pass each predicate in turn. To learn last() it
// runs through the nodes an extra time, rather than hold them.
func (e *evaluator) filter(nodes iter.Seq[int], predicates []predicate) iter.Seq[int] {
	for _, p := range predicates {
		if p.index != nil {
			nodes = e.pick(nodes, p)
		} else {
			nodes = e.keep(nodes, p)
		}
	}
	return nodes
}

func (e *evaluator) pick(nodes iter.Seq[int], p predicate) iter.Seq[int] {
	return func(yield func(int) bool) {
		remaining := e.position(p, func() int { return length(nodes) })
		if remaining == 0 {
			return
		}
		for node := range nodes {
			e.tick(node)
			if remaining--; remaining == 0 {
				yield(node)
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
			if f.position++; float64(f.position) > p.limit {
				return
			}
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

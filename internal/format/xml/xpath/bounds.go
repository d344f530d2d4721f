package xpath

import (
	"math"

	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// A bound is the condition "position() op limit", where the limit depends on last() at most.
type bound struct {
	op    string
	limit numberFunc
}

// bounds compiles a predicate that is nothing but bounds, joined by "and". For any other it returns nil.
func (e *evaluator) bounds(x syntax.Expr) []bound {
	terms := []syntax.Expr{x}
	if b, ok := x.(syntax.Binary); ok && b.Op == "and" {
		terms, _ = b.Chain()
	}
	conditions := make([]syntax.Binary, len(terms))
	for i, term := range terms {
		var ok bool
		if conditions[i], ok = asBound(term); !ok || e.files.Many && !isArithmetic(conditions[i].Right) {
			return nil
		}
	}
	bounds := make([]bound, len(conditions))
	for i, c := range conditions {
		bounds[i] = bound{c.Op, e.number(c.Right)}
	}
	return bounds
}

// asBound rewrites x with position() on the left and no "!=", if it is a bound.
func asBound(x syntax.Expr) (b syntax.Binary, ok bool) {
	b, _ = x.(syntax.Binary)
	comparison, ok := comparisons[b.Op]
	if !ok {
		return b, false
	}
	if isCall(b.Right, "position") {
		b = syntax.Binary{Op: comparison.mirror, Left: b.Right, Right: b.Left}
	}
	switch {
	case b.Op == "!=" && isCall(b.Right, "last"):
		b.Op = "<"
	case b.Op == "!=" && b.Right == syntax.Numeral(1):
		b.Op = ">"
	}
	return b, b.Op != "!=" && isCall(b.Left, "position") && b.Right.Type() == syntax.Number && needsOf(b.Right)&^needsSize == 0
}

func isCall(x syntax.Expr, function string) bool {
	call, ok := x.(syntax.Call)
	return ok && call.Name == function
}

// A span is the places [from, to) in a sequence, counted from 0.
type span struct{ from, to int }

func (s span) len() int { return max(s.to-s.from, 0) }

// span returns the places that a predicate of bounds takes. It calls size only if it needs last().
func (e *evaluator) span(p predicate, size func() int) span {
	var f focus
	if p.needsSize {
		f.size = size()
	}
	first, last := 1.0, float64(max(e.tree.Len(), math.MaxInt32))
	e.nesting++
	for _, b := range p.bounds {
		switch limit := b.limit(f); b.op {
		case "=":
			first, last = max(first, math.Ceil(limit)), min(last, math.Floor(limit))
		case "<":
			last = min(last, math.Ceil(limit)-1)
		case "<=":
			last = min(last, math.Floor(limit))
		case ">":
			first = max(first, math.Floor(limit)+1)
		case ">=":
			first = max(first, math.Ceil(limit))
		}
	}
	e.nesting--
	if first <= last { // and neither is NaN
		return span{int(first) - 1, int(last)}
	}
	return span{}
}

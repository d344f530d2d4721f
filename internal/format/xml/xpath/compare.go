package xpath

import (
	"iter"
	"math"

	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

var comparisons = map[string]struct {
	holds  func(a, b float64) bool
	mirror string // the operator that says the same of the operands swapped
}{
	"=":  {func(a, b float64) bool { return a == b }, "="},
	"!=": {func(a, b float64) bool { return a != b }, "!="},
	"<":  {func(a, b float64) bool { return a < b }, ">"},
	"<=": {func(a, b float64) bool { return a <= b }, ">="},
	">":  {func(a, b float64) bool { return a > b }, "<"},
	">=": {func(a, b float64) bool { return a >= b }, "<="},
}

// compareChain compiles a = b = c, in which each comparison after the first has a boolean on its left.
func (e *evaluator) compareChain(names []string, operands []syntax.Expr) booleanFunc {
	first := e.compare(names[0], operands[0], operands[1])
	if len(names) == 1 {
		return first
	}
	var operators []func(a, b float64) float64
	var rights []numberFunc
	for i, name := range names[1:] {
		holds, right := comparisons[name].holds, operands[i+2]
		if name == "=" || name == "!=" || right.Type() == syntax.Nodes {
			right = asBoolean(right)
		}
		operators = append(operators, func(a, b float64) float64 { return booleanNumber(holds(a, b)) })
		rights = append(rights, e.number(right))
	}
	return mapped(folded(mapped(first, booleanNumber), operators, rights), func(n float64) bool { return n != 0 })
}

func asBoolean(x syntax.Expr) syntax.Expr {
	return syntax.Call{Name: "boolean", Args: []syntax.Expr{x}}
}

// compare compiles a comparison, by section 3.4 of XPath 1.0.
func (e *evaluator) compare(op string, left, right syntax.Expr) booleanFunc {
	if left.Type() == syntax.Values || right.Type() == syntax.Values {
		return e.compareItems(op, left, right, false)
	}
	// Nodes go on the left. Of two node-sets, one that never changes goes on the
	// right, where it is read once.
	if right.Type() == syntax.Nodes && (left.Type() != syntax.Nodes || needsOf(left) == 0) {
		op, left, right = comparisons[op].mirror, right, left
	}
	equality := op == "=" || op == "!="
	either := func(t syntax.Type) bool { return left.Type() == t || right.Type() == t }
	switch {
	case either(syntax.Boolean) && (equality || either(syntax.Nodes)):
		left, right = asBoolean(left), asBoolean(right)
	case equality && !either(syntax.Number):
		return e.compareStrings(op == "=", left, right)
	case left.Type() == syntax.Nodes:
		return e.compareNodeNumbers(op, left, right)
	}
	return joined(e.number(left), e.number(right), comparisons[op].holds)
}

func (e *evaluator) compareStrings(equal bool, left, right syntax.Expr) booleanFunc {
	switch {
	case left.Type() != syntax.Nodes:
		return joined(e.string(left), e.string(right), func(a, b string) bool { return (a == b) == equal })
	case right.Type() == syntax.Nodes && equal:
		return e.shareValue(left, right)
	case right.Type() == syntax.Nodes:
		return e.differInValue(left, right)
	}
	nodes, other := e.unordered(left), e.string(right)
	return func(f focus) bool {
		s := other(f)
		return some(nodes(f), func(node int) bool { return e.textEquals(node, s) == equal })
	}
}

func (e *evaluator) compareNodeNumbers(op string, left, right syntax.Expr) booleanFunc {
	nodes, holds := e.unordered(left), comparisons[op].holds
	var other numberFunc
	if right.Type() == syntax.Nodes {
		other = cached(e, right, e.extreme(right, holds))
	} else {
		other = e.number(right)
	}
	return func(f focus) bool {
		n := other(f)
		return some(nodes(f), func(node int) bool { return holds(e.textNumber(node), n) })
	}
}

// extreme compiles the number among some nodes that best meets an inequality:
// a < some b exactly if a < the greatest b.
func (e *evaluator) extreme(x syntax.Expr, holds func(a, b float64) bool) numberFunc {
	return mapped(e.unordered(x), func(nodes iter.Seq[int]) float64 {
		best := math.NaN()
		for node := range nodes {
			if n := e.textNumber(node); math.IsNaN(best) || holds(best, n) {
				best = n
			}
		}
		return best
	})
}

// differInValue compiles left != right for two node-sets.
func (e *evaluator) differInValue(left, right syntax.Expr) booleanFunc {
	lefts := e.unordered(left)
	// Two distinct values are as good as all: any value differs from one of them.
	samples := cached(e, right, mapped(e.unordered(right), func(nodes iter.Seq[int]) (values []string) {
		for node := range nodes {
			if len(values) == 0 || !e.textEquals(node, values[0]) {
				if values = append(values, e.text(node)); len(values) == 2 {
					break
				}
			}
		}
		return values
	}))
	return func(f focus) bool {
		values := samples(f)
		return len(values) > 0 && some(lefts(f), func(node int) bool { return len(values) > 1 || !e.textEquals(node, values[0]) })
	}
}

// shareValue compiles left = right for two node-sets, as a hash join that takes
// the right side a batch at a time.
func (e *evaluator) shareValue(left, right syntax.Expr) booleanFunc {
	lefts, rights := e.unordered(left), e.nodes(right)
	firstBatch := cached(e, right, func(f focus) valueBatch { return e.readBatch(rights(f), 0) })
	return func(f focus) bool {
		for batch := firstBatch(f); ; batch = e.readBatch(rights(f), batch.next) {
			if some(lefts(f), func(node int) bool { return batch.values[e.prefix(node, batch.longest+1)] }) {
				return true
			}
			if batch.next == 0 {
				return false
			}
		}
	}
}

// A valueBatch is the string values of as many nodes as fit in batchBytes.
type valueBatch struct {
	values  map[string]bool
	longest int
	next    int // the first node that did not fit, or 0
}

var batchBytes = 64 << 20 // tests lower it

// entryBytes is about what the map spends on a value, beyond its text.
const entryBytes = 48

func (e *evaluator) readBatch(nodes iter.Seq[int], from int) valueBatch {
	batch, size := valueBatch{values: map[string]bool{}}, 0
	for node := range where(nodes, func(node int) bool { return node >= from }) {
		if size >= batchBytes {
			batch.next = node
			break
		}
		if value := e.text(node); !batch.values[value] {
			batch.values[value] = true
			batch.longest = max(batch.longest, len(value))
			size += len(value) + entryBytes
		}
	}
	return batch
}

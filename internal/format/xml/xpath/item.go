package xpath

import (
	"math"
	"strconv"
	"strings"

	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// An item is one value of a sequence.
type item struct {
	kind   syntax.Type // Nodes stands for a node's text, which may serve as a string or as a number
	text   string
	number float64 // of a boolean too
}

func stringItem(s string) item  { return item{kind: syntax.String, text: s} }
func numberItem(n float64) item { return item{kind: syntax.Number, number: n} }
func booleanItem(b bool) item   { return item{kind: syntax.Boolean, number: booleanNumber(b)} }

func (it item) isText() bool { return it.kind == syntax.Nodes || it.kind == syntax.String }

func (it item) String() string {
	switch it.kind {
	case syntax.Number:
		return formatNumber(it.number)
	case syntax.Boolean:
		return strconv.FormatBool(it.isTrue())
	default:
		return it.text
	}
}

func (it item) toNumber() float64 {
	if it.isText() {
		return parseNumber(it.text)
	}
	return it.number
}

func (it item) isTrue() bool {
	return it.kind == syntax.Nodes || it.text != "" || it.number != 0 && !math.IsNaN(it.number)
}

// generalOps gives the operator of XPath 1.0 that each value comparison is named after.
var generalOps = map[string]string{"eq": "=", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}

// compareValues compiles eq, ne, lt, le, gt and ge, which compare text as text.
// Where XPath 2.0 would stop with an error, they do as = and < do: text beside a
// number is read as one, and of several values any may meet the condition.
func (e *evaluator) compareValues(b syntax.Binary) booleanFunc {
	op := generalOps[b.Op]
	either := func(t syntax.Type) bool { return b.Left.Type() == t || b.Right.Type() == t }
	if !either(syntax.Boolean) && !either(syntax.Values) && (op == "=" || op == "!=" || either(syntax.Number)) {
		return e.compare(op, b.Left, b.Right) // which holds no long value whole
	}
	return e.compareItems(op, b.Left, b.Right, true)
}

// compareItems compiles whether any value on the left and any on the right meet
// a comparison. Two texts are put in order as numbers, unless orderText.
func (e *evaluator) compareItems(op string, left, right syntax.Expr, orderText bool) booleanFunc {
	if needsOf(left) == 0 && needsOf(right) != 0 { // the right side is read once, if it never changes
		op, left, right = comparisons[op].mirror, right, left
	}
	holds, equality := comparisons[op].holds, op == "=" || op == "!="
	meets := func(a, b item) bool {
		switch {
		case a.isText() && b.isText() && (equality || orderText):
			return holds(float64(strings.Compare(a.text, b.text)), 0)
		case equality && (a.kind == syntax.Boolean || b.kind == syntax.Boolean):
			return holds(booleanNumber(a.isTrue()), booleanNumber(b.isTrue()))
		}
		return holds(a.toNumber(), b.toNumber())
	}
	lefts, rights := e.items(left), cached(e, right, mapped(e.items(right), collectItems))
	return func(f focus) bool {
		set := rights(f)
		for a := range lefts(f) {
			if op == "=" && a.isText() && !set.mixed {
				if set.has(a) {
					return true
				}
				continue
			}
			for _, b := range set.items {
				if e.tick(f.node); meets(a, b) {
					return true
				}
			}
		}
		return false
	}
}

package xpath

import (
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// number compiles an expression of any type as XPath's number function takes it.
func (e *evaluator) number(x syntax.Expr) numberFunc { return cached(e, x, e.compileNumber(x)) }

func (e *evaluator) compileNumber(x syntax.Expr) numberFunc {
	switch x.Type() {
	case syntax.Nodes:
		return ofFirst(e.nodes(x), e.textNumber, math.NaN())
	case syntax.String:
		return mapped(e.string(x), parseNumber)
	case syntax.Boolean:
		return mapped(e.boolean(x), booleanNumber)
	case syntax.Values:
		return ofFirst(e.items(x), item.toNumber, math.NaN())
	case syntax.Number:
	}
	switch x := x.(type) {
	case syntax.Numeral:
		return constant(float64(x))
	case syntax.Binary:
		operands, names := x.Chain()
		operators := make([]func(a, b float64) float64, len(names))
		for i, name := range names {
			operators[i] = arithmetic[name]
		}
		return folded(e.number(operands[0]), operators, compileAll(operands[1:], e.number))
	}
	return e.numberCall(x.(syntax.Call))
}

var arithmetic = map[string]func(a, b float64) float64{
	"+":   func(a, b float64) float64 { return a + b },
	"-":   func(a, b float64) float64 { return a - b },
	"*":   func(a, b float64) float64 { return a * b },
	"div": func(a, b float64) float64 { return a / b },
	"mod": math.Mod,
}

func (e *evaluator) numberCall(call syntax.Call) numberFunc {
	switch args := call.Args; call.Name {
	case "position":
		return func(f focus) float64 { return float64(f.position) }
	case "last":
		return func(f focus) float64 { return float64(f.size) }
	case "count":
		return mapped(e.count(args[0]), toFloat)
	case "sum":
		return e.sum(args[0])
	case "string-length":
		if args[0].Type() == syntax.Nodes {
			return mapped(ofFirst(e.nodes(args[0]), e.textLength, 0), toFloat)
		}
		return mapped(mapped(e.string(args[0]), utf8.RuneCountInString), toFloat)
	case "floor":
		return mapped(e.number(args[0]), math.Floor)
	case "ceiling":
		return mapped(e.number(args[0]), math.Ceil)
	case "round":
		return mapped(e.number(args[0]), round)
	default: // number
		return e.number(args[0])
	}
}

func (e *evaluator) sum(x syntax.Expr) numberFunc {
	return mapped(e.numbers(x), func(numbers iter.Seq[float64]) (total float64) {
		for n := range numbers {
			total += n
		}
		return total
	})
}

func booleanNumber(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

func toFloat(n int) float64 { return float64(n) }

// round takes a half up, and keeps the sign of a zero.
func round(x float64) float64 {
	whole := math.Floor(x)
	if x-whole >= 0.5 {
		whole++
	}
	return math.Copysign(whole, x)
}

func parseNumber(s string) float64 {
	s = strings.Trim(s, syntax.Whitespace)
	if digits := strings.TrimPrefix(s, "-"); digits == "" || syntax.NumberLength(digits) < len(digits) {
		return math.NaN()
	}
	x, _ := strconv.ParseFloat(s, 64) // out of range is infinity
	return x
}

func formatNumber(x float64) string {
	switch {
	case math.IsInf(x, 1):
		return "Infinity"
	case math.IsInf(x, -1):
		return "-Infinity"
	case x == 0:
		return "0"
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

package xpath

import (
	"iter"
	"math"
	"strings"

	"github.com/copse/copse/internal/format/xml/sigil"
	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// boolean compiles an expression of any type as XPath's boolean function takes it.
func (e *evaluator) boolean(x syntax.Expr) booleanFunc { return cached(e, x, e.compileBoolean(x)) }

func (e *evaluator) compileBoolean(x syntax.Expr) booleanFunc {
	switch x.Type() {
	case syntax.Nodes:
		return mapped(e.compileNodes(x, false), func(nodes iter.Seq[int]) bool {
			_, ok := first(nodes)
			return ok
		})
	case syntax.Number:
		return mapped(e.number(x), func(n float64) bool { return n != 0 && !math.IsNaN(n) })
	case syntax.String:
		return mapped(e.string(x), func(s string) bool { return s != "" })
	case syntax.Values:
		if b, ok := x.(syntax.Binary); ok {
			return e.compareValues(b)
		}
		return ofFirst(e.items(x), item.isTrue, false)
	case syntax.Boolean:
	}
	b, ok := x.(syntax.Binary)
	if !ok {
		return e.booleanCall(x.(syntax.Call))
	}
	operands, operators := b.Chain()
	if b.Op != "and" && b.Op != "or" {
		return e.compareChain(operators, operands)
	}
	terms, decisive := compileAll(operands, e.boolean), b.Op == "or"
	return func(f focus) bool {
		for _, term := range terms {
			if term(f) == decisive {
				return decisive
			}
		}
		return !decisive
	}
}

func (e *evaluator) booleanCall(call syntax.Call) booleanFunc {
	switch args := call.Args; call.Name {
	case "true", "false":
		return constant(call.Name == "true")
	case "not":
		return mapped(e.boolean(args[0]), func(b bool) bool { return !b })
	case "contains":
		return e.stringTest(args, strings.Contains, e.textContains)
	case "starts-with":
		return e.stringTest(args, strings.HasPrefix, func(node int, s string) bool { return e.prefix(node, len(s)) == s })
	case "ends-with":
		return joined(e.string(args[0]), e.string(args[1]), strings.HasSuffix)
	case "matches":
		return e.matches(call)
	case "exists":
		return e.exists(args[0])
	case "empty":
		return mapped(e.exists(args[0]), func(b bool) bool { return !b })
	case "lang":
		return e.lang(args[0])
	default: // boolean
		return e.boolean(args[0])
	}
}

// stringTest compiles a test of one string against another. If the first is a
// node's, ofNode does without holding it.
func (e *evaluator) stringTest(args []syntax.Expr, ofString func(string, string) bool, ofNode func(int, string) bool) booleanFunc {
	second := e.string(args[1])
	if args[0].Type() != syntax.Nodes {
		return joined(e.string(args[0]), second, ofString)
	}
	nodes := e.nodes(args[0])
	return func(f focus) bool {
		if node, ok := first(nodes(f)); ok {
			return ofNode(node, second(f))
		}
		return ofString("", second(f))
	}
}

func (e *evaluator) lang(x syntax.Expr) booleanFunc {
	wanted, attribute := e.string(x), e.labelTest(sigil.Attribute+"xml:lang")
	return func(f focus) bool {
		tag, ok := e.inherited(f.node, attribute)
		return ok && strings.HasPrefix(strings.ToLower(tag)+"-", strings.ToLower(wanted(f))+"-")
	}
}

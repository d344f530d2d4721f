// Package syntax parses XPath 1.0, and the parts of XPath 2.0 that Copse adds to it.
//
// Without variables the language is statically typed, so Parse finds every
// fault an expression can have, except in a regular expression that is computed.
package syntax

import "slices"

// A Type is one of XPath 1.0's four types of value, or a sequence.
type Type uint8

// The types.
const (
	Nodes Type = iota
	Number
	String
	Boolean
	Values // any number of numbers, strings and booleans
)

func (t Type) String() string {
	return [...]string{"nodes", "a number", "a string", "a boolean", "a sequence of values"}[t]
}

// An Expr is a checked expression.
type Expr interface {
	Type() Type
}

type (
	// A Literal is a string in quotes.
	Literal string

	// A Numeral is a number written out.
	Numeral float64

	// Root is the document's root, from which an absolute path starts.
	Root struct{}

	// Context is the context node, from which a relative path starts.
	Context struct{}

	// Item is what "." stands for in a predicate on values.
	Item struct{}

	// A Sequence is the values of several expressions, one after another: (a, b).
	Sequence struct{ Parts []Expr }

	// A Map takes a step that is an expression from each of some nodes, as in
	// a/name() and a/(b | c).
	Map struct{ Input, Each Expr }

	// A Binary applies an operator. Negation is multiplication by -1.
	Binary struct {
		Op          string
		Left, Right Expr
	}

	// A Call applies a function. An argument that defaults to the context node
	// is always present.
	Call struct {
		Name string
		Args []Expr
	}

	// A Filter applies predicates to nodes in document order, or to values.
	Filter struct {
		Input      Expr
		Predicates []Expr
	}

	// A Path takes one or more steps from some nodes. Abbreviations are spelled out.
	Path struct {
		Start Expr
		Steps []Step
	}
)

// Type returns [String].
func (Literal) Type() Type { return String }

// Type returns [Number].
func (Numeral) Type() Type { return Number }

// Type returns [Nodes].
func (Root) Type() Type { return Nodes }

// Type returns [Nodes].
func (Context) Type() Type { return Nodes }

// Type returns the type of the operator's result.
func (b Binary) Type() Type { return operators[b.Op].result }

// Type returns the type of the function's result.
func (c Call) Type() Type { return functions[c.Name].result }

// Type returns [Values].
func (Item) Type() Type { return Values }

// Type returns [Values].
func (Sequence) Type() Type { return Values }

// Type returns [Nodes] if the step gives nodes, and otherwise [Values].
func (m Map) Type() Type {
	if m.Each.Type() == Nodes {
		return Nodes
	}
	return Values
}

// Type returns the type of the input.
func (f Filter) Type() Type { return f.Input.Type() }

// Type returns [Nodes].
func (Path) Type() Type { return Nodes }

// Chain returns the operands and operators, from left to right, of a run of
// equal precedence such as a + b - c. A run may be of any length, so code must
// follow it with this, and not by recursion on Left.
func (b Binary) Chain() (operands []Expr, ops []string) {
	for precedence := operators[b.Op].precedence; ; {
		operands, ops = append(operands, b.Right), append(ops, b.Op)
		left, ok := b.Left.(Binary)
		if !ok || operators[left.Op].precedence != precedence {
			break
		}
		b = left
	}
	operands = append(operands, b.Left)
	slices.Reverse(operands)
	slices.Reverse(ops)
	return operands, ops
}

// A Step is one move along an axis.
type Step struct {
	Axis       Axis
	Test       Test
	Predicates []Expr
}

// An Axis is a direction in the tree.
type Axis string

// The axes.
const (
	Ancestor         Axis = "ancestor"
	AncestorOrSelf   Axis = "ancestor-or-self"
	Attribute        Axis = "attribute"
	Child            Axis = "child"
	Descendant       Axis = "descendant"
	DescendantOrSelf Axis = "descendant-or-self"
	Following        Axis = "following"
	FollowingSibling Axis = "following-sibling"
	Parent           Axis = "parent"
	Preceding        Axis = "preceding"
	PrecedingSibling Axis = "preceding-sibling"
	Self             Axis = "self"
)

var axes = []Axis{
	Ancestor, AncestorOrSelf, Attribute, Child, Descendant, DescendantOrSelf,
	Following, FollowingSibling, Parent, Preceding, PrecedingSibling, Self,
}

// A Test says which nodes of an axis a step takes.
type Test struct {
	Kind TestKind
	Name string // the name, the prefix with its colon, the local name, or the instruction's target
}

// A TestKind is the form of a [Test].
type TestKind uint8

// The forms of a test.
const (
	AnyNode        TestKind = iota // node()
	AnyName                        // *
	Name                           // title, dc:title
	Prefix                         // dc:*
	Local                          // *:title
	Text                           // text()
	Comment                        // comment()
	AnyInstruction                 // processing-instruction()
	Instruction                    // processing-instruction('target')
	Doctype                        // doctype(), which is our own
)

var nodeTypes = map[string]TestKind{
	"node": AnyNode, "text": Text, "comment": Comment, "processing-instruction": AnyInstruction, "doctype": Doctype,
}

// operators holds the binary operators. A higher precedence binds tighter.
var operators = map[string]struct {
	precedence int
	result     Type
}{
	"or": {1, Boolean}, "and": {2, Boolean},
	"eq": {3, Values}, "ne": {3, Values}, "lt": {3, Values}, "le": {3, Values}, "gt": {3, Values}, "ge": {3, Values},
	"=": {4, Boolean}, "!=": {4, Boolean},
	"<": {orderPrecedence, Boolean}, "<=": {orderPrecedence, Boolean}, ">": {orderPrecedence, Boolean}, ">=": {orderPrecedence, Boolean},
	"+": {6, Number}, "-": {6, Number},
	"*": {7, Number}, "div": {7, Number}, "mod": {7, Number},
	"|": {unionPrecedence, Nodes},
}

const (
	orderPrecedence = 5
	unionPrecedence = 8 // only union binds tighter than negation
)

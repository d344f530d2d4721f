// Package syntax parses XPath 1.0.
//
// Without variables the language is statically typed, so Parse finds every
// fault an expression can have, and evaluation finds none.
package syntax

import "slices"

// A Type is one of XPath's four types of value.
type Type uint8

// The types.
const (
	Nodes Type = iota
	Number
	String
	Boolean
)

func (t Type) String() string {
	return [...]string{"nodes", "a number", "a string", "a boolean"}[t]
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

	// A Filter applies predicates to nodes in document order.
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

// Type returns [Nodes].
func (Filter) Type() Type { return Nodes }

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
	Name string // the name, the prefix with its colon, or the instruction's target
}

// A TestKind is the form of a [Test].
type TestKind uint8

// The forms of a test.
const (
	AnyNode        TestKind = iota // node()
	AnyName                        // *
	Name                           // title, dc:title
	Prefix                         // dc:*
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
	"=": {3, Boolean}, "!=": {3, Boolean},
	"<": {4, Boolean}, "<=": {4, Boolean}, ">": {4, Boolean}, ">=": {4, Boolean},
	"+": {5, Number}, "-": {5, Number},
	"*": {6, Number}, "div": {6, Number}, "mod": {6, Number},
	"|": {unionPrecedence, Nodes},
}

// Only union binds tighter than negation.
const unionPrecedence = 7

// A signature says how a function is called. One that takes none or one
// argument takes the context node for none.
type signature struct {
	result   Type
	min, max int
	ofNodes  bool // nothing converts to nodes, so the argument must be nodes already
}

const many = 1 << 30

var functions = map[string]signature{
	"last":          {Number, 0, 0, false},
	"position":      {Number, 0, 0, false},
	"count":         {Number, 1, 1, true},
	"local-name":    {String, 0, 1, true},
	"namespace-uri": {String, 0, 1, true},
	"name":          {String, 0, 1, true},

	"string":           {String, 0, 1, false},
	"concat":           {String, 2, many, false},
	"starts-with":      {Boolean, 2, 2, false},
	"contains":         {Boolean, 2, 2, false},
	"substring-before": {String, 2, 2, false},
	"substring-after":  {String, 2, 2, false},
	"substring":        {String, 2, 3, false},
	"string-length":    {Number, 0, 1, false},
	"normalize-space":  {String, 0, 1, false},
	"translate":        {String, 3, 3, false},

	"boolean": {Boolean, 1, 1, false},
	"not":     {Boolean, 1, 1, false},
	"true":    {Boolean, 0, 0, false},
	"false":   {Boolean, 0, 0, false},
	"lang":    {Boolean, 1, 1, false},

	"number":  {Number, 0, 1, false},
	"sum":     {Number, 1, 1, true},
	"floor":   {Number, 1, 1, false},
	"ceiling": {Number, 1, 1, false},
	"round":   {Number, 1, 1, false},
}

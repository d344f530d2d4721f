package syntax

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// An Error is a fault in an expression.
type Error struct {
	Offset  int // in bytes
	Message string
}

// maxDepth bounds the nesting of an expression, and with it all recursion here
// and in evaluation. A row of operators, steps or predicates is one level, however long.
const maxDepth = 500

// A parser descends recursively, and leaves by panicking with an *Error.
type parser struct {
	source string
	token  token
	depth  int
	dot    Expr // what "." stands for: a Context or an Item
	query  Query
}

// A Query is an expression, with the places in its source where mistakes are common.
type Query struct {
	Source    string
	Expr      Expr
	Names     []NameTest
	Orderings []Ordering
}

// A Span is the bytes [From, To) of the source.
type Span struct{ From, To int }

// A NameTest is a step that asks for one name.
type NameTest struct {
	Span // of the name
	Axis Axis
	Name string
}

// An Ordering is a comparison by <, <=, > or >=.
type Ordering struct {
	Binary
	OpSpan, RightSpan Span
}

// Parse parses and checks an expression.
func Parse(source string) (q *Query, fault *Error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			q, fault = nil, r
		default:
			panic(r)
		}
	}()
	p := &parser{source: source, dot: Context{}}
	p.advance()
	p.query.Expr, p.query.Source = p.expr(0), source
	if p.token.kind != endToken {
		p.expected("an operator or the end")
	}
	return &p.query, nil
}

func fail(at token, format string, args ...any) {
	panic(&Error{at.offset, fmt.Sprintf(format, args...)})
}

func (p *parser) expected(what string) {
	if p.token.kind == endToken {
		fail(p.token, "expected %s, but the expression ends", what)
	}
	fail(p.token, "expected %s, but found %.40q", what, p.token.text)
}

func (p *parser) peek() token { return lex(p.source, p.token.offset+len(p.token.text)) }

// advance moves to the next token and returns the one it leaves.
func (p *parser) advance() token {
	previous := p.token
	if p.token = p.peek(); p.token.kind == unclosedToken {
		fail(p.token, "the string has no closing %s", p.token.text)
	}
	return previous
}

func (p *parser) accept(symbol string) bool {
	if p.token.text != symbol {
		return false
	}
	p.advance()
	return true
}

func (p *parser) require(symbol string) {
	if !p.accept(symbol) {
		p.expected(strconv.Quote(symbol))
	}
}

func requireNodes(x Expr, at token, user string) {
	if x.Type() != Nodes {
		fail(at, "%s needs nodes, but is given %s", user, x.Type())
	}
}

func requireSeveral(x Expr, at token, user string) {
	if x.Type() != Values {
		requireNodes(x, at, user)
	}
}

func (p *parser) deepen() {
	if p.depth++; p.depth > maxDepth {
		fail(p.token, "the expression has more than %d levels of nesting", maxDepth)
	}
}

// expr parses operands joined by operators of at least the given precedence.
func (p *parser) expr(precedence int) Expr {
	defer func(depth int) { p.depth = depth }(p.depth)
	p.deepen()
	left := p.unary()
	for {
		operator, ok := operators[p.token.text]
		if !ok || operator.precedence < precedence {
			return left
		}
		op := p.advance()
		from := p.token.offset
		b := Binary{op.text, left, p.expr(operator.precedence + 1)}
		switch {
		case op.text == "|":
			requireNodes(b.Left, op, `"|"`)
			requireNodes(b.Right, op, `"|"`)
		case operator.result == Values && operators[p.token.text].result == Values:
			fail(p.token, "%q cannot follow %q without parentheses", p.token.text, op.text)
		case operator.precedence == orderPrecedence:
			to := len(strings.TrimRight(p.source[:p.token.offset], Whitespace))
			p.query.Orderings = append(p.query.Orderings, Ordering{b, op.span(), Span{from, to}})
		}
		left = b
	}
}

func (p *parser) unary() Expr {
	if p.token.text != "-" {
		return p.path()
	}
	sign := Numeral(1)
	for p.accept("-") {
		sign = -sign
	}
	return Binary{"*", sign, p.expr(unionPrecedence)}
}

func (p *parser) path() Expr {
	switch {
	case p.token.text == "/" && !beginsStep(p.peek()) && p.peek().text != "(":
		p.advance()
		return Root{}
	case p.token.text == "/" || p.token.text == "//":
		return p.steps(Root{})
	case p.token.text == "." && p.dot.Type() == Values:
		p.advance()
		return p.steps(p.dot)
	case beginsStep(p.token) && !p.atCall():
		requireNodes(p.dot, p.token, "a step")
		return p.steps(Context{}, p.step())
	}
	return p.steps(p.filter())
}

// filter parses a primary expression and any predicates on it.
func (p *parser) filter() Expr {
	x := p.primary()
	if p.token.text != "[" {
		return x
	}
	requireSeveral(x, p.token, "a predicate")
	if x.Type() == Values {
		return Filter{x, p.predicates(Item{})}
	}
	return Filter{x, p.predicates(Context{})}
}

func beginsStep(t token) bool {
	return t.kind == nameToken || t.kind == prefixToken || t.kind == localToken ||
		t.text == "*" || t.text == "@" || t.text == "." || t.text == ".."
}

func (p *parser) atCall() bool {
	_, isNodeType := nodeTypes[p.token.text]
	return p.token.kind == nameToken && !isNodeType && p.peek().text == "("
}

// steps parses the rest of a path: any steps, each after a slash or two.
func (p *parser) steps(start Expr, steps ...Step) Expr {
	defer func(depth int) { p.depth = depth }(p.depth)
	for p.token.text == "/" || p.token.text == "//" {
		requireNodes(start, p.token, "a step")
		if p.advance().text == "//" {
			steps = append(steps, Step{Axis: DescendantOrSelf})
		}
		if p.token.text != "(" && !p.atCall() {
			steps = append(steps, p.step())
			continue
		}
		p.deepen()
		start, steps = Map{pathOf(start, steps), p.expressionStep()}, nil
	}
	return pathOf(start, steps)
}

func pathOf(start Expr, steps []Step) Expr {
	if len(steps) == 0 {
		return start
	}
	return Path{start, steps}
}

// expressionStep parses a step that is a call or is in parentheses. The nodes of
// a step are put in document order, so there (a, b) is (a | b).
func (p *parser) expressionStep() Expr {
	defer func(dot Expr) { p.dot = dot }(p.dot)
	p.dot = Context{}
	x := p.filter()
	s, _ := x.(Sequence)
	if len(s.Parts) == 0 || slices.ContainsFunc(s.Parts, func(part Expr) bool { return part.Type() != Nodes }) {
		return x
	}
	x = s.Parts[0]
	for _, part := range s.Parts[1:] {
		x = Binary{"|", x, part}
	}
	return x
}

func (p *parser) step() Step {
	switch {
	case p.accept("."):
		return Step{Axis: Self}
	case p.accept(".."):
		return Step{Axis: Parent}
	}
	axis := p.axis()
	at := p.token
	test := p.test()
	if test.Kind == Name {
		p.query.Names = append(p.query.Names, NameTest{at.span(), axis, test.Name})
	}
	return Step{axis, test, p.predicates(Context{})}
}

func (p *parser) axis() Axis {
	if p.accept("@") {
		return Attribute
	}
	if p.token.kind != nameToken || p.peek().text != "::" {
		return Child
	}
	name := p.advance()
	if name.text == "namespace" {
		fail(name, "the namespace axis is not supported; select a declaration by its name, as in @xmlns:dc")
	}
	if !slices.Contains(axes, Axis(name.text)) {
		fail(name, "there is no axis %.40q", name.text)
	}
	p.advance()
	return Axis(name.text)
}

func (p *parser) test() Test {
	switch {
	case p.accept("*"):
		return Test{Kind: AnyName}
	case p.token.kind == prefixToken:
		return Test{Prefix, strings.TrimSuffix(p.advance().text, "*")}
	case p.token.kind == localToken:
		return Test{Local, strings.TrimPrefix(p.advance().text, "*:")}
	case p.token.kind != nameToken:
		p.expected("a name or a node test")
	}
	name := p.advance()
	if !p.accept("(") {
		return Test{Name, name.text}
	}
	kind, ok := nodeTypes[name.text]
	if !ok {
		fail(name, "%.40s() is no node test, and a function cannot follow an axis", name.text)
	}
	test := Test{Kind: kind}
	if kind == AnyInstruction && p.token.kind == literalToken {
		test = Test{Instruction, p.literal()}
	}
	p.require(")")
	return test
}

// predicates parses any predicates, in which "." stands for dot.
func (p *parser) predicates(dot Expr) []Expr {
	defer func(outer Expr) { p.dot = outer }(p.dot)
	p.dot = dot
	var list []Expr
	for p.accept("[") {
		p.deepen() // evaluating a predicate takes more stack than an operator
		list = append(list, p.expr(0))
		p.depth--
		p.require("]")
	}
	return list
}

func (p *parser) primary() Expr {
	switch {
	case p.token.kind == literalToken:
		return Literal(p.literal())
	case p.token.kind == numberToken:
		value, _ := strconv.ParseFloat(p.advance().text, 64) // out of range is infinity
		return Numeral(value)
	case p.token.kind == nameToken:
		return p.call()
	case p.token.text == "$":
		fail(p.token, "variables are not supported")
	case p.token.text != "(":
		p.expected("a path, a string, a number or a function")
	}
	parts := p.list()
	if len(parts) == 1 {
		return parts[0]
	}
	return Sequence{parts}
}

func (p *parser) literal() string {
	quoted := p.advance().text
	return quoted[1 : len(quoted)-1]
}

// list parses parentheses, and the expressions that commas part in them.
func (p *parser) list() []Expr {
	p.require("(")
	if p.accept(")") {
		return nil
	}
	list := []Expr{p.expr(0)}
	for p.accept(",") {
		list = append(list, p.expr(0))
	}
	p.require(")")
	return list
}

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
}

// Parse parses and checks an expression.
func Parse(source string) (x Expr, fault *Error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			x, fault = nil, r
		default:
			panic(r)
		}
	}()
	p := &parser{source: source}
	p.advance()
	x = p.expr(0)
	if p.token.kind != endToken {
		p.expected("an operator or the end")
	}
	return x, nil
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
		right := p.expr(operator.precedence + 1)
		if op.text == "|" {
			requireNodes(left, op, `"|"`)
			requireNodes(right, op, `"|"`)
		}
		left = Binary{op.text, left, right}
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
	case p.token.text == "/" && !beginsStep(p.peek()):
		p.advance()
		return Root{}
	case p.token.text == "/" || p.token.text == "//":
		return p.steps(Root{})
	case beginsStep(p.token) && !p.atCall():
		return p.steps(Context{}, p.step())
	}
	x := p.primary()
	if p.token.text == "[" {
		requireNodes(x, p.token, "a predicate")
		x = Filter{x, p.predicates()}
	}
	return p.steps(x)
}

func beginsStep(t token) bool {
	return t.kind == nameToken || t.kind == prefixToken || t.text == "*" || t.text == "@" || t.text == "." || t.text == ".."
}

func (p *parser) atCall() bool {
	_, isNodeType := nodeTypes[p.token.text]
	return p.token.kind == nameToken && !isNodeType && p.peek().text == "("
}

// steps parses the rest of a path: any steps, each after a slash or two.
func (p *parser) steps(start Expr, steps ...Step) Expr {
	for p.token.text == "/" || p.token.text == "//" {
		requireNodes(start, p.token, "a step")
		if p.advance().text == "//" {
			steps = append(steps, Step{Axis: DescendantOrSelf})
		}
		steps = append(steps, p.step())
	}
	if len(steps) == 0 {
		return start
	}
	return Path{start, steps}
}

func (p *parser) step() Step {
	switch {
	case p.accept("."):
		return Step{Axis: Self}
	case p.accept(".."):
		return Step{Axis: Parent}
	}
	return Step{p.axis(), p.test(), p.predicates()}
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
	case p.token.kind != nameToken:
		p.expected("a name or a node test")
	}
	name := p.advance()
	if !p.accept("(") {
		return Test{Name, name.text}
	}
	kind, ok := nodeTypes[name.text]
	if !ok {
		fail(name, "%.40s() is no node test, and a function cannot be a step", name.text)
	}
	test := Test{Kind: kind}
	if kind == AnyInstruction && p.token.kind == literalToken {
		test = Test{Instruction, p.literal()}
	}
	p.require(")")
	return test
}

func (p *parser) predicates() []Expr {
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
	case !p.accept("("):
		p.expected("a path, a string, a number or a function")
	}
	x := p.expr(0)
	p.require(")")
	return x
}

func (p *parser) literal() string {
	quoted := p.advance().text
	return quoted[1 : len(quoted)-1]
}

func (p *parser) call() Expr {
	name := p.advance()
	if name.text == "id" {
		fail(name, "id() is not supported, as it needs the DTD's attribute types; write //*[@id='value']")
	}
	function, ok := functions[name.text]
	if !ok {
		fail(name, "XPath 1.0 has no function %.40s()", name.text)
	}
	args := p.arguments()
	if len(args) < function.min || len(args) > function.max {
		fail(name, "%s() takes %s, but is given %d", name.text, function.arity(), len(args))
	}
	if len(args) == 0 && function.max == 1 {
		args = append(args, Context{})
	}
	if function.ofNodes {
		requireNodes(args[0], name, name.text+"()")
	}
	return Call{name.text, args}
}

func (p *parser) arguments() []Expr {
	p.require("(")
	if p.accept(")") {
		return nil
	}
	args := []Expr{p.expr(0)}
	for p.accept(",") {
		args = append(args, p.expr(0))
	}
	p.require(")")
	return args
}

func (s signature) arity() string {
	switch {
	case s.max == 0:
		return "no argument"
	case s.max == many:
		return fmt.Sprintf("at least %d arguments", s.min)
	case s.min < s.max:
		return fmt.Sprintf("%d or %d arguments", s.min, s.max)
	case s.max == 1:
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", s.max)
}

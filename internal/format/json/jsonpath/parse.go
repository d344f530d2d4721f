package jsonpath

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

const (
	// maxNesting bounds brackets and parentheses, and with them the recursion.
	maxNesting = 100

	// maxOpenSegments bounds the segments from the first that is not singular, so that a set of them fits a word.
	maxOpenSegments = 63
)

// A parser reads an expression. At the first fault it records that and skips to
// the end, so no method need return an error.
type parser struct {
	source   string
	pos      int
	nesting  int
	err      error
	failedAt int // the position of that
}

func parse(source string) (expr, error) {
	p := &parser{source: source}
	x := p.expression()
	return x, p.err
}

// expression reads all of the source.
func (p *parser) expression() (x expr) {
	switch {
	case p.peek() == '.':
		x = p.jq()
	case isBlank(p.peek()):
		p.fail("JSONPath allows no space at the start")
	case p.take("?"):
		x = p.test(p.logical())
	default:
		x = p.logical()
	}
	if rest := p.source[p.pos:]; rest != "" && strings.TrimLeft(rest, blanks) == "" {
		p.fail("JSONPath allows no space at the end")
	} else if rest != "" {
		p.blanks()
		p.expected("the end")
	}
	if _, ok := x.(value); ok {
		p.failAt(0, "a path begins with $")
	}
	return x
}

func (p *parser) failAt(pos int, message string) {
	if p.err == nil {
		p.err, p.failedAt = format.NewQueryError(p.source, pos, message), pos
	}
	p.pos = len(p.source)
}

func (p *parser) fail(message string) { p.failAt(p.pos, message) }

func (p *parser) expected(what string) {
	found := "the end"
	for _, c := range p.source[p.pos:] {
		found = strconv.Quote(string(c))
		break
	}
	p.fail(fmt.Sprintf("expected %s, but found %s", what, found))
}

func (p *parser) need(token string) {
	if !p.takeSpaced(token) {
		p.blanks()
		p.expected(strconv.Quote(token))
	}
}

// nest counts a level of nesting until the function that it returns is called.
func (p *parser) nest() func() {
	if p.nesting++; p.nesting > maxNesting {
		p.fail(fmt.Sprintf("the expression is nested more than %d deep", maxNesting))
	}
	return func() { p.nesting-- }
}

// query reads the segments after a $ or an @.
func (p *parser) query(from start) *query {
	q := &query{start: from}
	for {
		var s segment
		switch {
		case p.takeSpaced(".."):
			if s.descends = true; p.take("[") {
				s.selectors = p.selectors()
			} else {
				s.selectors = p.shorthand()
			}
		case p.takeSpaced("."):
			s.selectors = p.shorthand()
		case p.takeSpaced("["):
			s.selectors = p.selectors()
		default:
			return p.checked(q)
		}
		q.segments = append(q.segments, s)
	}
}

// jq reads a path of jq, whose pipes only join paths.
func (p *parser) jq() *query {
	q := &query{start: fromInput}
	for {
		var selectors []selector
		switch dot := p.take("."); {
		case dot && isNameStart(p.peek()):
			selectors = p.shorthand()
		case dot && p.peek() == '"':
			selectors = []selector{&name{key: p.quoted()}}
		case p.take("[]"):
			selectors = []selector{wildcard{}}
		case p.take("["):
			selectors = p.selectors()
		case dot && p.peek() == '.':
			p.fail("to look at every depth, use JSONPath, as in $..name")
		case p.take("?"):
		case p.takeSpaced("|"):
			if p.blanks(); p.peek() != '.' {
				p.fail("only paths of jq are understood; for a condition use JSONPath, as in $.items[?@.price < 10]")
			}
		default:
			return p.checked(q)
		}
		if selectors != nil {
			q.segments = append(q.segments, segment{selectors: selectors})
		}
	}
}

func (p *parser) checked(q *query) *query {
	if len(q.segments)-q.singularSteps() > maxOpenSegments {
		p.fail(fmt.Sprintf("a path has more than %d segments from the first that can select several nodes", maxOpenSegments))
	}
	return q
}

func (p *parser) shorthand() []selector {
	if p.take("*") {
		return []selector{wildcard{}}
	}
	if !isNameStart(p.peek()) {
		p.expected("a name or * (other keys are written as ['key'])")
	}
	key := p.word()
	if p.peek() == '-' {
		p.fail("a key with a hyphen is written as ['a-b']")
	}
	return []selector{&name{key: key}}
}

// selectors reads what follows a "[", as far as its "]".
func (p *parser) selectors() []selector {
	defer p.nest()()
	list := []selector{p.selector()}
	for p.takeSpaced(",") {
		list = append(list, p.selector())
	}
	p.need("]")
	return list
}

func (p *parser) selector() selector {
	switch p.blanks(); {
	case p.peek() == '"' || p.peek() == '\'':
		s := &name{key: p.quoted()}
		if p.take("#") {
			if n := p.integer(); n != nil && *n > 0 {
				s.only = int(*n)
			} else {
				p.expected("a number from 1")
			}
		}
		return s
	case p.take("*"):
		return wildcard{}
	case p.take("?"):
		return filter{p.test(p.logical())}
	}
	s := slice{from: p.integer(), step: 1}
	if !p.takeSpaced(":") {
		if s.from == nil {
			p.expected("a key in quotes, an index, * or ?")
			return nil
		}
		return index(*s.from)
	}
	if s.to = p.integer(); p.takeSpaced(":") {
		if step := p.integer(); step != nil {
			s.step = *step
		}
	}
	return s
}

// logical reads any expression. One with no operator keeps its own sort.
func (p *parser) logical() expr {
	defer p.nest()()
	return p.junction("||", func() expr { return p.junction("&&", p.basic) })
}

func (p *parser) junction(operator string, operand func() expr) expr {
	x := operand()
	if !p.takeSpaced(operator) {
		return x
	}
	j := junction{operator == "||", []expr{p.test(x)}}
	for more := true; more; more = p.takeSpaced(operator) {
		j.operands = append(j.operands, p.test(operand()))
	}
	return j
}

func (p *parser) basic() expr {
	switch {
	case p.takeSpaced("!"):
		if p.takeSpaced("(") {
			return negation{p.parenthesized()}
		}
		return negation{p.test(p.operand())}
	case p.takeSpaced("("):
		return p.parenthesized()
	}
	p.blanks()
	leftAt := p.pos
	left := p.operand()
	for _, operator := range []string{"==", "!=", "<=", ">=", "<", ">"} {
		if p.takeSpaced(operator) {
			p.blanks()
			rightAt := p.pos
			right := p.operand()
			return comparison{operator, p.value(leftAt, left), p.value(rightAt, right)}
		}
	}
	if at := p.pos; p.takeSpaced("=") {
		p.failAt(at, "compare with ==, or match a pattern with match(@.key, 'pattern')")
	}
	return left
}

func (p *parser) parenthesized() expr {
	x := p.test(p.logical())
	p.need(")")
	return junction{operands: []expr{x}} // it is now logical, even if x is a query
}

func (p *parser) operand() expr {
	p.blanks()
	switch c := p.peek(); {
	case p.take("$"):
		return p.query(fromRoot)
	case p.take("@"):
		return p.query(fromCurrent)
	case c == '"' || c == '\'':
		return value{kind: label.String, text: p.quoted()}
	case c == '-' || isDigit(c):
		return value{kind: label.Number, text: p.number()}
	case !isNameStart(c):
		p.expected("$, @, a value or a function")
		return nil
	}
	at := p.pos
	word := p.word()
	switch {
	case p.take("("):
		return p.call(at, word)
	case word == "true" || word == "false":
		return value{kind: label.Boolean, text: word}
	case word == "null":
		return value{kind: label.Null, text: word}
	}
	p.failAt(at, fmt.Sprintf("a path begins with $ or @, as in $.%s, and a string has quotes", format.Excerpt(word)))
	return nil
}

// call reads the arguments of a function whose name is at a position.
func (p *parser) call(at int, function string) expr {
	f, ok := functions[function]
	if !ok {
		p.failAt(at, fmt.Sprintf("there is no function %s; there are count, file, length, match, search and value", format.Excerpt(function)))
	}
	c := &call{function: function}
	for i, param := range f.params {
		if i > 0 {
			p.need(",")
		}
		p.blanks()
		argAt := p.pos
		arg := p.logical()
		if param == valueSort {
			p.value(argAt, arg)
		} else if sortOf(arg) != nodesSort {
			p.failAt(argAt, function+" takes a path")
		}
		c.args = append(c.args, arg)
	}
	p.need(")")
	return c
}

// test checks that x, which has just been read, is true or false.
func (p *parser) test(x expr) expr {
	if sortOf(x) == valueSort {
		p.fail("a value must be compared with something")
	}
	return x
}

// value checks that x, which begins at a position, gives one value at most.
func (p *parser) value(at int, x expr) expr {
	if q, ok := x.(*query); ok && q.singularSteps() < len(q.segments) {
		p.failAt(at, "this path can select several nodes, where one value is needed")
	} else if sortOf(x) == logicalSort {
		p.failAt(at, "this is a condition, where a value is needed")
	}
	return x
}

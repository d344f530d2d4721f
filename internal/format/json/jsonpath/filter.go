package jsonpath

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format/json/label"
)

func (e *evaluator) passes(f filter, v tree.Node) bool {
	e.filtering++
	defer func() { e.filtering-- }()
	return e.holds(f.test, v)
}

// holds evaluates an expression that is logical or a query.
func (e *evaluator) holds(x expr, current tree.Node) bool {
	switch x := x.(type) {
	case negation:
		return !e.holds(x.operand, current)
	case junction:
		return x.any == slices.ContainsFunc(x.operands, func(operand expr) bool { return e.holds(operand, current) == x.any })
	case comparison:
		return e.compare(x.operator, e.value(x.left, current), e.value(x.right, current))
	case *call:
		return e.matches(x, current)
	}
	return e.reduce(x.(*query), toPresence, current).kind != nothing
}

func (e *evaluator) matches(c *call, current tree.Node) bool {
	text, source := e.value(c.args[0], current), e.value(c.args[1], current)
	if text.kind != label.String || source.kind != label.String {
		return false
	}
	p, ok := e.patterns[c]
	if !ok || p.source != source.text {
		p = pattern{source.text, compilePattern(source.text, c.function == "match")}
		e.patterns[c] = p
	}
	return p.regexp != nil && p.regexp.MatchString(text.text)
}

// value evaluates an expression that gives one value or nothing.
func (e *evaluator) value(x expr, current tree.Node) value {
	switch x := x.(type) {
	case *query:
		return e.reduce(x, toLast, current)
	case *call:
		switch x.function {
		case "file":
			return value{kind: label.String, text: e.files.Path(e.t.Preorder(current))}
		case "count":
			return e.reduce(x.args[0].(*query), toCount, current)
		case "value":
			return e.reduce(x.args[0].(*query), toOnly, current)
		}
		switch v := e.value(x.args[0], current); {
		case v.kind == label.String:
			return integer(utf8.RuneCountInString(v.text))
		case isContainer(v.kind):
			return integer(e.length(v.node))
		}
		return value{kind: nothing}
	}
	return x.(value)
}

func integer(n int) value { return value{kind: label.Number, text: strconv.Itoa(n)} }

// A reduction is a way to make one value of a query's nodes.
type reduction uint8

const (
	toPresence reduction = iota // null, or nothing if there are none
	toCount
	toOnly // the value of the only one
	toLast // which is what other programs keep of members that have one key
)

// A constant is a reduced query that starts at the root.
type constant struct {
	query *query
	how   reduction
}

func (e *evaluator) reduce(q *query, how reduction, current tree.Node) value {
	if q.start != fromRoot {
		return e.reduceAfresh(q, how, current)
	}
	if e.files.Many {
		if file := e.files.Of(e.t.Preorder(current)).From; file != e.constantsOf {
			clear(e.constants)
			e.constantsOf = file
		}
	}
	result, ok := e.constants[constant{q, how}]
	if !ok {
		result = e.reduceAfresh(q, how, current)
		e.constants[constant{q, how}] = result
	}
	return result
}

func (e *evaluator) reduceAfresh(q *query, how reduction, current tree.Node) value {
	var (
		count int
		last  tree.Node
	)
	e.run(q, current, (*evaluator).listed, func(v tree.Node) bool {
		count, last = count+1, v
		return how != toPresence && (how != toOnly || count == 1)
	})
	switch {
	case how == toCount:
		return integer(count)
	case count == 0, how == toOnly && count > 1:
		return value{kind: nothing}
	case how == toPresence:
		return value{kind: label.Null}
	}
	return e.valueAt(last)
}

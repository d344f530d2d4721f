// Package xpath evaluates XPath 1.0, and some of XPath 2.0, on a blob.
//
// An expression is compiled, for one document, into closures of its
// types. A node is its preorder number, and a node-set is an iterator that
// yields nodes in document order, each once, as it finds them. Only a step that
// finds nodes out of order holds any, in a nodeSet, at a bit a node.
package xpath

import (
	"iter"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// An expr is a parsed expression, as a [format.Expr].
type expr struct{ *syntax.Query }

// Compile parses an expression. An error is a [*format.QueryError].
func Compile(source string) (format.Expr, error) {
	q, fault := syntax.Parse(source)
	if fault != nil {
		return nil, format.NewQueryError(source, fault.Offset, fault.Message)
	}
	return expr{q}, nil
}

func (x expr) Gives() string {
	switch t := x.Expr.Type(); t {
	case syntax.Nodes:
		return format.Nodes
	case syntax.Values:
		return format.Values
	default:
		return t.String()
	}
}

func (x expr) Select(env format.Env, hit func(node int) error) error {
	return run(env, func(e *evaluator, f focus) {
		for node := range e.nodes(x.Expr)(f) {
			check(hit(node))
		}
	})
}

func (x expr) Count(env format.Env) (count int, err error) {
	err = run(env, func(e *evaluator, f focus) { count = e.count(x.Expr)(f) })
	return count, err
}

// Value returns the result as XPath's string function would.
func (x expr) Value(env format.Env) (value string, err error) {
	err = run(env, func(e *evaluator, f focus) { value = e.string(x.Expr)(f) })
	return value, err
}

// An abort carries an error out through the closures and iterators, as a
// tree.Fault does.
type abort struct{ err error }

func check(err error) {
	if err != nil {
		panic(abort{err})
	}
}

// catch, when deferred, turns an abort into its error.
func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case abort:
		*err = r.err
	default:
		panic(r)
	}
}

func run(env format.Env, evaluate func(*evaluator, focus)) (err error) {
	defer tree.Recover(&err)
	defer catch(&err)
	t := env.Doc.Tree()
	e := &evaluator{doc: env.Doc, tree: t, files: format.NewFiles(env.Doc), poll: env.Poll, handle: t.Root()}
	evaluate(e, focusOn(env.Node))
	return nil
}

// A focus is XPath's context: a node, and its position among size nodes. The
// size is set only for an expression that needs it.
type focus struct {
	node, position, size int
	item                 *item // in a predicate on values
}

func focusOn(node int) focus { return focus{node: node, position: 1, size: 1} }

// The compiled forms of an expression.
type (
	nodesFunc   = func(focus) iter.Seq[int]
	numberFunc  = func(focus) float64
	stringFunc  = func(focus) string
	booleanFunc = func(focus) bool
	itemsFunc   = func(focus) iter.Seq[item]
)

// An evaluator holds what one evaluation shares.
type evaluator struct {
	doc   *blob.Document
	tree  *tree.Tree
	files *format.Files

	// The last node converted between its number and its handle. A step mostly
	// asks about the node that the step before it has just found.
	index  int
	handle tree.Node

	nesting int // how many predicates enclose what is being compiled or run

	poll    func(reached int) error
	reached int
	ticks   uint
	work    int // ticks, and what seeking a label has cost without any

	kinds  [kindCacheSize]knownKind
	buffer []byte // for one piece of a value
}

// tick notes that a loop has come to a node, and polls now and then.
func (e *evaluator) tick(node int) {
	e.reach(node)
	e.work++
	if e.ticks++; e.ticks%1024 == 0 {
		check(e.poll(e.reached))
	}
}

func (e *evaluator) reach(node int) {
	if e.nesting == 0 {
		e.reached = max(e.reached, node)
	}
}

// needs is a set of the parts of a focus.
type needs uint8

const (
	needsNode needs = 1 << iota
	needsPosition
	needsSize
)

// needsOf returns the parts of the focus on which x depends. The predicates and
// steps inside x do not count, as they have a focus of their own.
func needsOf(x syntax.Expr) needs {
	switch x := x.(type) {
	case syntax.Context, syntax.Item:
		return needsNode
	case syntax.Sequence:
		return needsOfAll(x.Parts)
	case syntax.Map:
		return needsOf(x.Input)
	case syntax.Binary:
		operands, _ := x.Chain()
		return needsOfAll(operands)
	case syntax.Filter:
		return needsOf(x.Input)
	case syntax.Path:
		return needsOf(x.Start)
	case syntax.Call:
		return callNeeds[x.Name] | needsOfAll(x.Args)
	}
	return 0
}

func needsOfAll(list []syntax.Expr) (n needs) {
	for _, x := range list {
		n |= needsOf(x)
	}
	return n
}

var callNeeds = map[string]needs{"position": needsPosition, "last": needsSize, "lang": needsNode, "file": needsNode}

// cached makes compute, a function of x alone, run only once for each file if x is
// the same in every focus there. That keeps //a[@n = count(//b)] linear.
func cached[T any](e *evaluator, x syntax.Expr, compute func(focus) T) func(focus) T {
	if needsOf(x) != 0 {
		return compute
	}
	var value T
	known := -1 // the file for which it is
	return func(f focus) T {
		if file := e.fileOf(f.node).from; file != known {
			value, known = compute(f), file
		}
		return value
	}
}

func constant[T any](value T) func(focus) T {
	return func(focus) T { return value }
}

func compileAll[T any](list []syntax.Expr, compile func(syntax.Expr) T) []T {
	compiled := make([]T, len(list))
	for i, x := range list {
		compiled[i] = compile(x)
	}
	return compiled
}

// folded applies each operator in turn to the value so far and to the next operand.
func folded(first numberFunc, operators []func(a, b float64) float64, operands []numberFunc) numberFunc {
	return func(f focus) float64 {
		value := first(f)
		for i, operator := range operators {
			value = operator(value, operands[i](f))
		}
		return value
	}
}

// mapped applies a function to the value of a compiled expression.
func mapped[A, R any](a func(focus) A, function func(A) R) func(focus) R {
	return func(f focus) R { return function(a(f)) }
}

// joined applies a function to the values of two compiled expressions.
func joined[A, R any](a, b func(focus) A, function func(A, A) R) func(focus) R {
	return func(f focus) R { return function(a(f), b(f)) }
}

// ofFirst applies a function to the first of some nodes or values, if there is one.
func ofFirst[T, R any](several func(focus) iter.Seq[T], function func(T) R, otherwise R) func(focus) R {
	return func(f focus) R {
		if one, ok := first(several(f)); ok {
			return function(one)
		}
		return otherwise
	}
}

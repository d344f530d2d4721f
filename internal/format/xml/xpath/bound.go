package xpath

import (
	"iter"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// A boundExpr is an expression compiled for one document, as a [format.Bound].
type boundExpr struct {
	values func(focus) iter.Seq[string]
	holds  booleanFunc
	err    error // of compiling
}

// Bind compiles the expression as if it were a predicate, so that a part which
// is the same at every node is evaluated once.
func (x expr) Bind(env format.Env) format.Bound {
	b := new(boundExpr)
	b.err = run(env, func(e *evaluator, _ focus) {
		e.nesting++
		b.values, b.holds = e.strings(x.syntax), e.boolean(x.syntax)
		e.nesting--
	})
	return b
}

func (b *boundExpr) Values(node int, each func(string) error) (err error) {
	defer tree.Recover(&err)
	defer catch(&err)
	check(b.err)
	for value := range b.values(focus{node, 1, 1}) {
		check(each(value))
	}
	return nil
}

func (b *boundExpr) Holds(node int) (_ bool, err error) {
	defer tree.Recover(&err)
	defer catch(&err)
	check(b.err)
	return b.holds(focus{node, 1, 1}), nil
}

// strings compiles the text of each node of a node-set, or of one value.
func (e *evaluator) strings(x syntax.Expr) func(focus) iter.Seq[string] {
	if x.Type() != syntax.Nodes {
		return mapped(e.string(x), func(s string) iter.Seq[string] { return func(yield func(string) bool) { yield(s) } })
	}
	return mapped(e.nodes(x), func(nodes iter.Seq[int]) iter.Seq[string] {
		return func(yield func(string) bool) {
			some(nodes, func(node int) bool { return !yield(e.text(node)) })
		}
	})
}

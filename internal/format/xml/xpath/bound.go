package xpath

import (
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A boundExpr is an expression compiled for one document, as a [format.Bound].
type boundExpr struct {
	values itemsFunc
	holds  booleanFunc
	err    error // of compiling
}

// Bind compiles the expression as if it were a predicate, so that a part which
// is the same at every node is evaluated once.
func (x expr) Bind(env format.Env) format.Bound {
	b := new(boundExpr)
	b.err = run(env, func(e *evaluator, _ focus) {
		e.nesting++
		b.values, b.holds = e.items(x.Expr), e.boolean(x.Expr)
		e.nesting--
	})
	return b
}

func (b *boundExpr) Values(node int, each func(string) error) (err error) {
	defer tree.Recover(&err)
	defer catch(&err)
	check(b.err)
	for value := range b.values(focusOn(node)) {
		check(each(value.String()))
	}
	return nil
}

func (b *boundExpr) Holds(node int) (_ bool, err error) {
	defer tree.Recover(&err)
	defer catch(&err)
	check(b.err)
	return b.holds(focusOn(node)), nil
}

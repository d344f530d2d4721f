package jsonpath

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

// Compile compiles an expression. The format is for writing a container as text.
// An error is a [*format.QueryError].
func Compile(source string, f format.Format) (format.Expr, error) {
	x, err := parse(source)
	if err != nil {
		return nil, err
	}
	return compiled{source, x, f}, nil
}

// compiled is a [format.Expr], a [format.Lister] and a [format.Binder].
type compiled struct {
	source string
	syntax expr
	format format.Format
}

func (x compiled) Gives() string {
	return [...]string{valueSort: "a value", logicalSort: "a truth value", nodesSort: format.Nodes}[sortOf(x.syntax)]
}

func (x compiled) Select(env format.Env, hit func(node int) error) error {
	return x.bind(env).each(env.Node, (*evaluator).ordered, hit)
}

func (x compiled) List(env format.Env, hit func(node int) error) error {
	return x.bind(env).each(env.Node, (*evaluator).listed, hit)
}

func (x compiled) Count(env format.Env) (count int, err error) {
	err = x.Select(env, func(int) error { count++; return nil })
	return count, err
}

func (x compiled) Value(env format.Env) (string, error) {
	return format.FirstValue(x.bind(env), env.Node)
}

func (x compiled) Bind(env format.Env) format.Bound { return x.bind(env) }

func (x compiled) bind(env format.Env) bound {
	return bound{newEvaluator(env), x.syntax, format.Document{Document: env.Doc, Format: x.format}}
}

// bound is a [format.Bound].
type bound struct {
	*evaluator
	syntax expr
	shown  format.Document
}

// at calls work with a node, and returns the fault that ends it, if one does.
func (b bound) at(node int, work func(tree.Node)) (err error) {
	defer tree.Recover(&err)
	v, err := b.shown.Select(node)
	if err == nil {
		work(v)
	}
	return err
}

func (b bound) each(node int, order walk, hit func(node int) error) (stopped error) {
	q, ok := b.syntax.(*query)
	if !ok {
		return errors.New("the expression does not give nodes")
	}
	err := b.at(node, func(current tree.Node) {
		b.run(q, current, order, func(v tree.Node) bool {
			stopped = hit(b.t.Preorder(v))
			return stopped == nil
		})
	})
	return cmp.Or(err, stopped)
}

func (b bound) Holds(node int) (holds bool, err error) {
	err = b.at(node, func(v tree.Node) {
		if sortOf(b.syntax) == valueSort {
			holds = b.value(b.syntax, v).kind != nothing
		} else {
			holds = b.holds(b.syntax, v)
		}
	})
	return holds, err
}

// Values gives, at a folder, the value that an expression has in each file. Only a count is of them all.
func (b bound) Values(node int, each func(value string) error) (err error) {
	defer tree.Recover(&err)
	c, isCall := b.syntax.(*call)
	if !b.files.Many || b.files.Of(node).IsFile || isCall && c.function == "count" {
		return b.valuesAt(node, each)
	}
	for file := range b.files.At(node, formatName) {
		if err := b.valuesAt(file.From, each); err != nil {
			return err
		}
	}
	return nil
}

func (b bound) valuesAt(node int, each func(value string) error) error {
	written := func(node int) error {
		var text strings.Builder
		if err := b.shown.WriteValue(&text, node); err != nil {
			return err
		}
		return each(text.String())
	}
	if sortOf(b.syntax) == nodesSort {
		return b.each(node, (*evaluator).listed, written)
	}
	var result value
	err := b.at(node, func(v tree.Node) {
		if sortOf(b.syntax) == logicalSort {
			result = value{kind: label.Boolean, text: strconv.FormatBool(b.holds(b.syntax, v))}
		} else if result = b.value(b.syntax, v); isContainer(result.kind) {
			node = b.t.Preorder(result.node)
		}
	})
	switch {
	case err != nil || result.kind == nothing:
		return err
	case isContainer(result.kind):
		return written(node)
	}
	return each(result.text)
}

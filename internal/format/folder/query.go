package folder

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/lines"
)

// Compile takes an expression in the language of any of the files. A place before it
// holds it to that folder or file. A place alone selects its entry, and one with a
// line, as in a.xml:12, the node that is there.
func (f *Format) Compile(source string) (format.Expr, error) {
	p, rest, placed := cutPlace(source)
	x := expr{folder: f, place: p, placed: placed, prefix: source[:len(source)-len(strings.TrimLeft(rest, " "))]}
	if !placed {
		x.prefix = ""
	}
	rest = source[len(x.prefix):]
	if line, isLine := parseLine(rest); placed && (isLine || rest == "") {
		x.inner = spot{f, line}
		return x, nil
	}
	_, inner, err := format.CompileInAny(f.formats, rest)
	if fault, ok := errors.AsType[*format.QueryError](err); ok {
		return nil, &format.QueryError{Column: utf8.RuneCountInString(x.prefix) + fault.Column, Message: fault.Message}
	}
	if x.inner = inner; err != nil {
		return nil, err
	}
	if _, ok := inner.(format.Lister); ok {
		return listingExpr{x}, nil
	}
	return x, nil
}

// parseLine takes a line as a warning gives it: with a column, which a blob cannot use, or without.
func parseLine(text string) (line int, ok bool) {
	text, column, _ := strings.Cut(strings.TrimSuffix(text, ":"), ":")
	line, err := strconv.Atoi(text)
	return line, err == nil && line > 0 && strings.Trim(column, "0123456789") == ""
}

// An expr is an expression of one language, and the place at which it starts.
type expr struct {
	folder *Format
	inner  format.Expr
	placed bool
	place  place
	prefix string // the place as it was typed
}

func (x expr) document(env format.Env) format.Document {
	return format.Document{Document: env.Doc, Format: x.folder}
}

// eachStart calls evaluate at each entry of the place or, if there is none, in env as it is.
func (x expr) eachStart(env format.Env, evaluate func(format.Env) error) error {
	if !x.placed {
		return evaluate(env)
	}
	starts, err := x.place.find(x.document(env))
	for _, env.Node = range starts {
		if err := evaluate(env); err != nil {
			return err
		}
	}
	return err
}

// Gives never promises one value, since an expression may have one in each file.
func (x expr) Gives() string {
	if x.inner.Gives() == format.Nodes {
		return format.Nodes
	}
	return format.Values
}

func (x expr) Select(env format.Env, hit func(node int) error) error {
	return x.eachStart(env, func(env format.Env) error { return x.inner.Select(env, hit) })
}

func (x expr) Count(env format.Env) (count int, err error) {
	if x.Gives() == format.Values {
		err = x.Bind(env).Values(env.Node, func(string) error { count++; return nil })
		return count, err
	}
	err = x.eachStart(env, func(env format.Env) error {
		n, err := x.inner.Count(env)
		count += n
		return err
	})
	return count, err
}

func (x expr) Value(env format.Env) (string, error) {
	return format.FirstValue(x.Bind(env), env.Node)
}

// Explain implements [format.Explainer].
func (x expr) Explain(env format.Env) (hints []format.Hint, err error) {
	explainer, ok := x.inner.(format.Explainer)
	if !ok {
		return nil, nil
	}
	err = x.eachStart(env, func(env format.Env) (err error) {
		hints, err = explainer.Explain(env)
		return err
	})
	for i, hint := range hints {
		if hint.Query != "" {
			hints[i].Query = x.prefix + hint.Query
		}
	}
	return hints, err
}

// Bind implements [format.Binder].
func (x expr) Bind(env format.Env) format.Bound {
	inner := x.document(env).Bind(x.inner, env.Poll)
	if !x.placed {
		return inner
	}
	starts, err := x.place.find(x.document(env))
	return bound{inner, starts, err}
}

// A bound is an expression that starts at a place, whichever node it is given.
type bound struct {
	inner  format.Bound
	starts []int
	err    error // of finding those
}

func (b bound) Values(_ int, each func(value string) error) error {
	for _, start := range b.starts {
		if err := b.inner.Values(start, each); err != nil {
			return err
		}
	}
	return b.err
}

func (b bound) Holds(int) (bool, error) {
	for _, start := range b.starts {
		if holds, err := b.inner.Holds(start); holds || err != nil {
			return holds, err
		}
	}
	return false, b.err
}

// A listingExpr is an expr whose language is a [format.Lister].
type listingExpr struct{ expr }

func (x listingExpr) List(env format.Env, hit func(node int) error) error {
	return x.eachStart(env, func(env format.Env) error { return x.inner.(format.Lister).List(env, hit) })
}

// A spot selects the entry at which it starts or, unless line is 0, the node on that line of it.
type spot struct {
	folder *Format
	line   int
}

func (spot) Gives() string { return format.Nodes }

func (s spot) Select(env format.Env, hit func(node int) error) (err error) {
	if s.line > 0 {
		if env.Node, err = lines.New(format.Document{Document: env.Doc, Format: s.folder}).Node(env.Node, s.line); err != nil {
			return err
		}
	}
	return hit(env.Node)
}

func (s spot) Count(env format.Env) (int, error) {
	return 1, s.Select(env, func(int) error { return nil })
}

func (s spot) Value(env format.Env) (string, error) {
	var text strings.Builder
	err := s.Select(env, func(node int) error {
		return format.Document{Document: env.Doc, Format: s.folder}.WriteValue(&text, node)
	})
	return text.String(), err
}

// Complete implements [format.Completer], in the language that the text looks like.
func (f *Format) Complete(doc format.Document, before string, limit int) (start int, words []string) {
	_, rest, _ := cutPlace(before)
	if rest == "" { // it may as well be a path that ends in a slash
		rest = before
	}
	language := f.formats[0]
	for _, other := range f.formats[1:] {
		if other.Terms().Resembles(rest) {
			language = other
		}
	}
	completer, ok := language.(format.Completer)
	if !ok {
		return len(before), nil
	}
	start, words = completer.Complete(doc, rest, limit)
	return len(before) - len(rest) + start, words
}

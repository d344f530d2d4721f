package format

import (
	"errors"
	"fmt"
	"regexp"
	"unicode/utf8"

	"github.com/copse/copse/core/blob"
)

// An Expr is a compiled expression in a format's query language. It belongs to
// no document, and is safe for concurrent use.
type Expr interface {
	// Gives says what the result is: [Nodes], [Values], or words such as "a number".
	Gives() string

	// Select calls hit with each node of the result, once and in document order.
	// An error from hit ends it. It is only for an expression that gives nodes.
	Select(env Env, hit func(node int) error) error

	// Count returns the number of nodes or values in the result.
	Count(env Env) (int, error)

	// Value returns the result as text: of several nodes or values, the first.
	Value(env Env) (string, error)
}

// What [Expr.Gives] returns for a result that is not one value.
const (
	Nodes  = "nodes"
	Values = "a sequence of values" // the expression is a [Binder], which lists them
)

// A Binder is an [Expr] that can be made ready once for a document, and then be
// evaluated at many of its nodes, as a table's column is. Use it through [Document.Bind].
type Binder interface {
	// Bind ignores the Node of env.
	Bind(env Env) Bound
}

// A Bound is an expression that is ready for one document. It is not safe for
// concurrent use, and is of no use after an error.
type Bound interface {
	// Values calls each with the text of every node or value of the result, with
	// relative paths starting at node. An error from each ends it.
	Values(node int, each func(value string) error) error

	// Holds reports whether the result there counts as true, as it would in a filter.
	Holds(node int) (bool, error)
}

// A Lister is an [Expr] whose language gives its nodes an order of their own.
type Lister interface {
	// List is like Select, but in that order, and may repeat a node.
	List(env Env, hit func(node int) error) error
}

// An Explainer is an [Expr] that can tell why it selects nothing.
type Explainer interface {
	// Explain returns a sentence for each likely mistake, or none.
	Explain(env Env) ([]Hint, error)
}

// A Hint is a likely reason why a query finds nothing.
type Hint struct {
	Message string `json:"message"`         // begins with a word of its own, which the page capitalises
	Query   string `json:"query,omitempty"` // the expression with that mistake mended, if it can be
}

// A Completer is a [Format] that can finish a name in an expression.
type Completer interface {
	// Complete is given the text before the caret. It returns where in that text
	// the unfinished word starts, in bytes, and at most limit words to put in its place, best first.
	Complete(doc Document, before string, limit int) (start int, words []string)
}

// CompileInAny compiles an expression in the first of some formats that takes it. If
// none does, it returns the format whose language the expression looks like, and its error.
func CompileInAny(formats []Showing, source string) (language Showing, x Expr, err error) {
	for _, f := range formats {
		x, fault := f.Compile(source)
		if fault == nil {
			return f, x, nil
		}
		if err == nil || f.Terms().Resembles(source) {
			language, err = f, fault
		}
	}
	return language, nil, err
}

// Resembles reports whether some text begins as the format's expressions do.
func (t Terms) Resembles(text string) bool {
	return regexp.MustCompile(t.QueryPattern).MatchString(text)
}

// An Env is where an expression is evaluated.
type Env struct {
	Doc  *blob.Document
	Node int // where a relative path starts

	// Poll is called every so often with the furthest node that the outermost
	// path has reached. An error from it ends the evaluation.
	Poll func(reached int) error
}

// A QueryError is a fault in an expression or a search pattern.
type QueryError struct {
	Column  int // from 1, in characters
	Message string
}

// NewQueryError returns the error for a fault that lies offset bytes into source.
func NewQueryError(source string, offset int, message string) error {
	return &QueryError{Column: utf8.RuneCountInString(source[:offset]) + 1, Message: message}
}

func (e *QueryError) Error() string { return fmt.Sprintf("column %d: %s", e.Column, e.Message) }

// QueryExcerpt returns a query for a message: all of a short one, and of a long one the part around a column.
func QueryExcerpt(source string, column int) string {
	const width = 80
	characters := []rune(source)
	from := max(min(column-width/2, len(characters)-width), 0)
	to := min(from+width, len(characters))
	text := string(characters[from:to])
	if from > 0 {
		text = "…" + text
	}
	if to < len(characters) {
		text += "…"
	}
	return text
}

var errEnough = errors.New("enough")

// FirstValue returns the first of b's values at a node, or "" if it has none.
func FirstValue(b Bound, node int) (first string, err error) {
	err = b.Values(node, func(value string) error {
		first = value
		return errEnough
	})
	if errors.Is(err, errEnough) {
		err = nil
	}
	return first, err
}

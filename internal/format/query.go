package format

import (
	"fmt"
	"unicode/utf8"

	"github.com/copse/copse/core/blob"
)

// An Expr is a compiled expression in a format's query language. It belongs to
// no document, and is safe for concurrent use.
type Expr interface {
	// Gives says what the result is: [Nodes], or words such as "a number".
	Gives() string

	// Select calls hit with each node of the result, once and in document order.
	// An error from hit ends it. It is only for an expression that gives nodes.
	Select(env Env, hit func(node int) error) error

	// Count returns how often Select would call hit.
	Count(env Env) (int, error)

	// Value returns the result as text.
	Value(env Env) (string, error)
}

// Nodes is what [Expr.Gives] returns for an expression that selects nodes.
const Nodes = "nodes"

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

package query

import (
	"errors"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/query"
)

// A SyntaxError is a fault in an XPath expression or a search pattern.
type SyntaxError struct {
	Column  int // from 1, in characters
	Message string
}

func (e *SyntaxError) Error() string { return (*format.QueryError)(e).Error() }

// exported turns a fault in a query into the type that callers can test for.
func exported(err error) error {
	if fault, ok := errors.AsType[*format.QueryError](err); ok {
		return (*SyntaxError)(fault)
	}
	return err
}

func compiled(q *query.Query, err error) (*Query, error) {
	if err != nil {
		return nil, exported(err)
	}
	return &Query{*q}, nil
}

// XPath compiles an XPath 1.0 expression, which may use the additions from XPath 2.0
// that docs/search.md lists. An error is a [*SyntaxError].
//
// Names match as the document writes them, prefix and all. Layout white space is
// no node, but string values include it. Namespace declarations and the DOCTYPE
// match no wildcard: @xmlns:p and doctype() select them. The namespace axis,
// id() and variables are refused.
func XPath(expr string) (*Query, error) { return compiled(query.Compile(xml.Format{}, expr)) }

// Fields is a set of the places in which text is sought.
type Fields uint8

// The places.
const (
	Names      = Fields(query.Names)      // of elements, attributes and processing instructions
	Attributes = Fields(query.Attributes) // their values
	Content    = Fields(query.Content)    // text, comments, processing instructions and the DOCTYPE
)

// TextOptions say how text is matched.
type TextOptions struct {
	MatchCase bool   // otherwise Unicode's simple case folding applies
	Regexp    bool   // the words are a regular expression, in the syntax of package regexp
	In        Fields // zero is all
}

// Text compiles a search for the nodes whose name or value contains some words.
// An error is a [*SyntaxError].
func Text(words string, o TextOptions) (*Query, error) {
	return compiled(query.Text(words, query.TextOptions{MatchCase: o.MatchCase, Regexp: o.Regexp, In: query.Fields(o.In)}))
}

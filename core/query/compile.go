package query

import (
	"cmp"
	"errors"
	"fmt"
	resyntax "regexp/syntax"
	"strings"
	"unicode/utf8"

	"github.com/copse/copse/core/query/internal/search"
	"github.com/copse/copse/core/query/internal/syntax"
	"github.com/copse/copse/core/query/internal/xpath"
)

// A SyntaxError is a fault in an XPath expression or a search pattern.
type SyntaxError struct {
	Column  int // from 1, in characters
	Message string
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("column %d: %s", e.Column, e.Message) }

func syntaxError(source string, offset int, message string) error {
	return &SyntaxError{Column: utf8.RuneCountInString(source[:offset]) + 1, Message: message}
}

// XPath compiles an XPath 1.0 expression. An error is a [*SyntaxError].
//
// Names match as the document writes them, prefix and all. Layout white space is
// no node, but string values include it. Namespace declarations and the DOCTYPE
// match no wildcard: @xmlns:p and doctype() select them. The namespace axis,
// id() and variables are refused.
func XPath(expr string) (*Query, error) {
	if err := checkUTF8(expr); err != nil {
		return nil, err
	}
	x, fault := syntax.Parse(expr)
	if fault != nil {
		return nil, syntaxError(expr, fault.Offset, fault.Message)
	}
	return &Query{expr: x}, nil
}

// Fields is a set of the places in which text is sought.
type Fields uint8

// The places.
const (
	Names      Fields = 1 << iota // of elements, attributes and processing instructions
	Attributes                    // their values
	Content                       // text, comments, processing instructions and the DOCTYPE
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
	pattern, err := compilePattern(words, o)
	if err != nil {
		return nil, err
	}
	s, in := search.Search{Pattern: pattern}, cmp.Or(o.In, Names|Attributes|Content)
	if in&Names != 0 {
		s.Names = xpath.Element | xpath.Attribute | xpath.Declaration | xpath.Instruction
	}
	if in&Attributes != 0 {
		s.Values |= xpath.Attribute | xpath.Declaration
	}
	if in&Content != 0 {
		s.Values |= xpath.Text | xpath.Comment | xpath.Instruction | xpath.Doctype
	}
	return &Query{search: s}, nil
}

func compilePattern(words string, o TextOptions) (*search.Pattern, error) {
	if words == "" {
		return nil, syntaxError(words, 0, "there is nothing to search for")
	}
	if err := checkUTF8(words); err != nil {
		return nil, err
	}
	if !o.Regexp {
		return search.Words(words, !o.MatchCase), nil
	}
	pattern, err := search.Regexp(words, !o.MatchCase)
	if fault, ok := errors.AsType[*resyntax.Error](err); ok {
		return nil, syntaxError(words, max(strings.Index(words, fault.Expr), 0), fmt.Sprintf("%s in %.40q", fault.Code, fault.Expr))
	}
	return pattern, err
}

func checkUTF8(s string) error {
	for i, r := range s {
		if r == utf8.RuneError && !strings.HasPrefix(s[i:], string(utf8.RuneError)) {
			return syntaxError(s, i, "the text is not UTF-8")
		}
	}
	return nil
}

// Matches returns the start and end, in bytes, of each match of a text search in
// a name or a value, for highlighting. For an expression it returns nil.
func (q *Query) Matches(text string) [][]int {
	if q.expr != nil {
		return nil
	}
	return q.search.Pattern.Ranges([]byte(text), -1)
}

package query

import (
	"cmp"
	"errors"
	"fmt"
	resyntax "regexp/syntax"
	"strings"
	"unicode/utf8"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/query/search"
)

// Compile compiles an expression in the query language of a format. An error is
// a [*format.QueryError].
func Compile(f format.Showing, expr string) (*Query, error) {
	if err := checkUTF8(expr); err != nil {
		return nil, err
	}
	x, err := f.Compile(expr)
	if err != nil {
		return nil, err
	}
	return &Query{source: expr, expr: x, format: f}, nil
}

// Fields is a set of the places in which text is sought.
type Fields uint8

// The places.
const (
	Names      Fields = 1 << iota // of all nodes that have one
	Attributes                    // the values of attributes
	Content                       // all other values
)

// TextOptions say how text is matched.
type TextOptions struct {
	MatchCase     bool   // otherwise Unicode's simple case folding applies
	IgnoreAccents bool   // e finds é, and é finds e
	Regexp        bool   // the words are a regular expression, in the syntax of package regexp
	In            Fields // zero is all
}

// Text compiles a search for the nodes whose name or value contains some words.
// An error is a [*format.QueryError].
func Text(words string, o TextOptions) (*Query, error) {
	pattern, err := compilePattern(words, o)
	if err != nil {
		return nil, err
	}
	in := cmp.Or(o.In, Names|Attributes|Content)
	return &Query{source: words, search: search.Search{
		Pattern: pattern, Names: in&Names != 0, Attributes: in&Attributes != 0, Content: in&Content != 0,
	}}, nil
}

func compilePattern(words string, o TextOptions) (*search.Pattern, error) {
	if words == "" {
		return nil, format.NewQueryError(words, 0, "there is nothing to search for")
	}
	if err := checkUTF8(words); err != nil {
		return nil, err
	}
	options := search.Options{FoldCase: !o.MatchCase, IgnoreAccents: o.IgnoreAccents}
	if !o.Regexp {
		return search.Words(words, options), nil
	}
	pattern, err := search.Regexp(words, options)
	if fault, ok := errors.AsType[*resyntax.Error](err); ok {
		return nil, format.NewQueryError(words, max(strings.Index(words, fault.Expr), 0), fmt.Sprintf("%s in %.40q", fault.Code, fault.Expr))
	}
	return pattern, err
}

func checkUTF8(s string) error {
	for i, r := range s {
		if r == utf8.RuneError && !strings.HasPrefix(s[i:], string(utf8.RuneError)) {
			return format.NewQueryError(s, i, "the text is not UTF-8")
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

// Fragments is like [Query.Matches] for the parts of a match that spans several
// names or values. They are real only in a hit, or shortly after one.
func (q *Query) Fragments(text string) [][]int {
	if q.expr != nil {
		return nil
	}
	return q.search.Pattern.Fragments([]byte(text))
}

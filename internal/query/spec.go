package query

import (
	"errors"

	"github.com/copse/copse/internal/format"
)

// A Spec is a query as a user gives it, in a form that can cross to a worker.
type Spec struct {
	Text          string   `json:"text"`                 // words, a regular expression, or an expression
	Expression    bool     `json:"expression,omitempty"` // Text is in the language of the document's format
	MatchCase     bool     `json:"matchCase,omitempty"`
	IgnoreAccents bool     `json:"ignoreAccents,omitempty"`
	Regexp        bool     `json:"regexp,omitempty"`
	Fields        []string `json:"fields,omitempty"` // of "names", "attributes" and "content"; none is all
	Within        int      `json:"within,omitempty"` // for [Options.Node]
}

var fieldNames = map[string]Fields{"names": Names, "attributes": Attributes, "content": Content}

// Compile compiles the query for documents of a format.
func (s *Spec) Compile(f format.Showing) (*Query, error) {
	if s.Expression {
		return Compile(f, s.Text)
	}
	return s.Words()
}

// Words compiles a text search, and returns nil for an expression or a nil Spec. A
// program that only marks matches calls this, and so links no query language.
func (s *Spec) Words() (*Query, error) {
	if s == nil || s.Expression {
		return nil, nil
	}
	o := TextOptions{MatchCase: s.MatchCase, IgnoreAccents: s.IgnoreAccents, Regexp: s.Regexp}
	for _, name := range s.Fields {
		field, ok := fieldNames[name]
		if !ok {
			return nil, errors.New("a search's fields are names, attributes and content, not " + name)
		}
		o.In |= field
	}
	return Text(s.Text, o)
}

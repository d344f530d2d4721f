// Package xml is the XML format: how it is read, drawn, queried and written.
package xml

import (
	"strings"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/sigil"
	"github.com/copse/copse/internal/format/xml/xpath"
	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// Format is the [format.Format] of XML.
type Format struct{}

// Name returns "xml".
func (Format) Name() string { return "xml" }

// looksLikeXPath matches the starts of an expression that words seldom have: a
// path, or a call of a function.
var looksLikeXPath = `^[\s(]*(\.{0,2}/|(` + strings.Join(syntax.Functions(), "|") + `)\()`

// Terms implements [format.Showing].
func (Format) Terms() format.Terms {
	return format.Terms{
		Title: "XML", Extension: "xml", MediaType: "application/xml",
		Language: "XPath", ExamplePath: "/catalog/book[3]", QueryPattern: looksLikeXPath,
		RowMarks: []string{"<", ">", "=", `"`}, RootPath: "/",
	}
}

// Classify implements [format.Showing]. A label's title is the label itself,
// whose sigil tells an attribute from an element as XPath does.
func (Format) Classify(label event.Name) format.Label {
	role, name := sigil.Classify(label)
	return format.Label{Role: role, Name: name, Title: label.Text}
}

// Compile compiles an XPath expression.
func (Format) Compile(expr string) (format.Expr, error) { return xpath.Compile(expr) }

// Complete implements [format.Completer].
func (Format) Complete(doc format.Document, before string, limit int) (start int, words []string) {
	return xpath.Complete(doc.Blob(), before, limit)
}

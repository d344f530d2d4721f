package query

import (
	"math"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/query"
)

// Path returns an expression that selects a node and no other. For XML it is
// XPath, such as /a/b[3]/@c, and a step has a position only if a sibling has
// the same name.
func Path(doc *blob.Document, node int) (string, error) { return PathTail(doc, node, math.MaxInt) }

// PathTail returns the last steps of a node's [Path], after "…" if there are
// more. Its time does not grow with the node's depth.
func PathTail(doc *blob.Document, node, steps int) (string, error) {
	d, err := formats.Of(doc)
	if err != nil {
		return "", err
	}
	return query.PathTail(d, node, steps)
}

// Preview returns one short line that shows a node: an element's start tag and
// first text, or another node's value. White space is collapsed and control
// characters are spelled out, so the line is safe to print.
func Preview(doc *blob.Document, node int) (string, error) {
	preview, err := NewDescriber(doc).AppendPreview(nil, node)
	return string(preview), err
}

// A Describer gives the paths and previews of many nodes. In document order it
// is quicker than [Path] and [Preview], as neighbours share most of their path.
type Describer struct {
	// Query, if it is a text search, makes the preview of a long value show the
	// match rather than the start, provided that lies in its first 256 KB.
	Query *Query

	describer *query.Describer
	err       error // why there is none
}

// NewDescriber returns a Describer for a document.
func NewDescriber(doc *blob.Document) *Describer {
	d, err := formats.Of(doc)
	if err != nil {
		return &Describer{err: err}
	}
	return &Describer{describer: query.NewDescriber(d)}
}

// AppendPath appends a node's [Path] to dst.
func (d *Describer) AppendPath(dst []byte, node int) ([]byte, error) {
	if d.err != nil {
		return nil, d.err
	}
	return d.describer.AppendPath(dst, node)
}

// AppendPreview appends a node's [Preview] to dst.
func (d *Describer) AppendPreview(dst []byte, node int) ([]byte, error) {
	if d.err != nil {
		return nil, d.err
	}
	if d.describer.Query = nil; d.Query != nil {
		d.describer.Query = &d.Query.query
	}
	return d.describer.AppendPreview(dst, node)
}

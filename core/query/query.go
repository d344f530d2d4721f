// Package query finds nodes in a blob, by their text or by XPath, and
// describes them.
//
// A node is its preorder number. Hits stream to the caller in document order,
// each once, in bounded memory.
package query

import (
	"context"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/query"
)

// A Query is a compiled search, from [Text] or [XPath]. It belongs to no
// document, and is safe for concurrent use.
type Query struct {
	query query.Query
}

// Options say where a query runs, and who follows it.
type Options struct {
	// Node is the root of the subtree in which text is sought, or an
	// expression's context node. Zero is the document.
	Node int

	// Part and Parts share a text search out, for running it on several cores,
	// each with a Document of its own. The hits of parts 0 to Parts-1, end to
	// end, are those of the whole. An expression runs wholly in part 0.
	Part, Parts int

	// Progress, if set, is told now and then how far the query has come.
	Progress func(done, total int)
}

// SelectsNodes reports whether the query's result is nodes. If not, it is an
// expression such as count(//a), whose result [Query.Value] gives.
func (q *Query) SelectsNodes() bool { return q.query.SelectsNodes() }

// Find calls hit with each node that the query selects. An error from hit ends
// the search, and Find returns it. Hit may use the document.
func (q *Query) Find(ctx context.Context, doc *blob.Document, o Options, hit func(node int) error) error {
	d, err := formats.Of(doc)
	if err != nil {
		return err
	}
	return q.query.Find(ctx, d, query.Options(o), hit)
}

// Count returns the number of nodes that the query selects. It can be far
// quicker than [Query.Find].
func (q *Query) Count(ctx context.Context, doc *blob.Document, o Options) (count int, err error) {
	d, err := formats.Of(doc)
	if err != nil {
		return 0, err
	}
	return q.query.Count(ctx, d, query.Options(o))
}

// Value returns the result of an expression as XPath's string function would.
// Of a sequence of values, that is the first.
func (q *Query) Value(ctx context.Context, doc *blob.Document, o Options) (value string, err error) {
	d, err := formats.Of(doc)
	if err != nil {
		return "", err
	}
	return q.query.Value(ctx, d, query.Options(o))
}

// Values calls each with every value of an expression's result, as text: those of a
// sequence such as distinct-values(//a), or the string values of nodes.
func (q *Query) Values(ctx context.Context, doc *blob.Document, o Options, each func(value string) error) error {
	d, err := formats.Of(doc)
	if err != nil {
		return err
	}
	return q.query.Values(ctx, d, query.Options(o), each)
}

// Matches returns the start and end, in bytes, of each match of a text search in
// a name or a value, for highlighting. For an expression it returns nil.
func (q *Query) Matches(text string) [][]int { return q.query.Matches(text) }

// ErrNoMatch is the error of [Resolve] for an expression that selects nothing.
var ErrNoMatch = query.ErrNoMatch

// Resolve returns the node that a user means: target is a preorder number, or
// an expression whose first node is taken, such as one from [Path].
func Resolve(ctx context.Context, doc *blob.Document, target string) (int, error) {
	d, err := formats.Of(doc)
	if err != nil {
		return 0, err
	}
	node, err := query.Resolve(ctx, d, target)
	return node, exported(err)
}

// Package query finds nodes in a document, by their text or by an expression in
// the language of its format, and describes them.
//
// A node is its preorder number. Hits stream to the caller in document order,
// each once, in bounded memory.
package query

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/query/search"
)

// A Query is a compiled search, from [Text] or [Compile]. It belongs to no
// document, and is safe for concurrent use.
type Query struct {
	source string
	search search.Search
	expr   format.Expr    // nil in a text search
	format format.Showing // whose language expr is in
	lister format.Lister  // expr again, if it is to give hits in its own order

	from, to int // the nodes that a text search is held to, unless to is 0
}

// Between returns a text search that looks only at the nodes [from, to) of its subtree.
func (q Query) Between(from, to int) *Query {
	q.from, q.to = from, to
	return &q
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
func (q *Query) SelectsNodes() bool { return q.expr == nil || q.expr.Gives() == format.Nodes }

// GivesSequence reports whether the query's result is any number of values, as that
// of distinct-values(//a) is. [Query.Values] lists them.
func (q *Query) GivesSequence() bool { return q.expr != nil && q.expr.Gives() == format.Values }

// Find calls hit with each node that the query selects. An error from hit ends
// the search, and Find returns it. Hit may use the document.
func (q *Query) Find(ctx context.Context, doc format.Document, o Options, hit func(node int) error) error {
	if !q.SelectsNodes() {
		return fmt.Errorf("the expression gives %s, not nodes", q.expr.Gives())
	}
	return q.run(ctx, doc, o, func(from, to int, poll func(int) error) error {
		if q.expr == nil {
			return q.search.Run(doc, from, to, poll, hit)
		}
		if q.lister != nil {
			return q.lister.List(format.Env{Doc: doc.Blob(), Node: o.Node, Poll: poll}, hit)
		}
		return q.expr.Select(format.Env{Doc: doc.Blob(), Node: o.Node, Poll: poll}, hit)
	})
}

// Listed returns the query with its hits in the order of its language, if that has
// its own, and as often as it selects them.
func (q Query) Listed() *Query {
	q.lister, _ = q.expr.(format.Lister)
	return &q
}

// Count returns the number of nodes or values in the result. It can be far
// quicker than [Query.Find].
func (q *Query) Count(ctx context.Context, doc format.Document, o Options) (count int, err error) {
	if q.lister != nil && q.SelectsNodes() || q.expr == nil || !q.SelectsNodes() && !q.GivesSequence() {
		err = q.Find(ctx, doc, o, func(int) error { count++; return nil })
		return count, err
	}
	err = q.run(ctx, doc, o, func(_, _ int, poll func(int) error) (err error) {
		count, err = q.expr.Count(format.Env{Doc: doc.Blob(), Node: o.Node, Poll: poll})
		return err
	})
	return count, err
}

var errNoValue = errors.New("a text search gives nodes, not a value")

// Values calls each with every value of an expression's result, as text. An error
// from each ends it.
func (q *Query) Values(ctx context.Context, doc format.Document, o Options, each func(value string) error) error {
	if q.expr == nil {
		return errNoValue
	}
	return q.run(ctx, doc, o, func(_, _ int, poll func(int) error) error {
		return doc.Bind(q.expr, poll).Values(o.Node, each)
	})
}

// Value returns the result of an expression as text: of several values, the first.
func (q *Query) Value(ctx context.Context, doc format.Document, o Options) (value string, err error) {
	if q.expr == nil {
		return "", errNoValue
	}
	err = q.run(ctx, doc, o, func(_, _ int, poll func(int) error) (err error) {
		value, err = q.expr.Value(format.Env{Doc: doc.Blob(), Node: o.Node, Poll: poll})
		return err
	})
	return value, err
}

// run gives work its share of the nodes, unless that is empty, and a function
// to call with the node it has reached.
func (q *Query) run(ctx context.Context, doc format.Document, o Options, work func(from, to int, poll func(int) error) error) (err error) {
	defer tree.Recover(&err)
	if q.expr != nil && q.format.Name() != doc.Format.Name() && !doc.IsFolder() {
		return fmt.Errorf("the expression is %s, and the document is %s", q.format.Terms().Language, doc.Format.Terms().Title)
	}
	from, to, err := q.share(doc, o)
	if err != nil || from == to {
		return err
	}
	done := 0
	poll := func(reached int) error {
		if done = max(done, reached-from); o.Progress != nil {
			o.Progress(done, to-from)
		}
		return ctx.Err()
	}
	if err := poll(from); err != nil {
		return err
	}
	if err := work(from, to, poll); err != nil {
		return err
	}
	return poll(to)
}

// share returns the nodes that the options give to this run of the query.
func (q *Query) share(doc format.Document, o Options) (from, to int, err error) {
	t, parts := doc.Tree(), max(o.Parts, 1)
	if err := doc.CheckNode(o.Node); err != nil {
		return 0, 0, err
	}
	if o.Part < 0 || o.Part >= parts {
		return 0, 0, fmt.Errorf("there is no part %d of %d", o.Part, parts)
	}
	bounds := []int{0, t.Len()}
	if q.to > 0 {
		bounds = doc.Split(q.from, q.to, parts)
	} else if q.expr == nil {
		bounds = doc.Split(o.Node, o.Node+t.SubtreeSize(t.Select(o.Node)), parts)
	}
	if o.Part+1 >= len(bounds) {
		return 0, 0, nil
	}
	return bounds[o.Part], bounds[o.Part+1], nil
}

// ErrNoMatch is the error of [Resolve] for an expression that selects nothing.
var ErrNoMatch = errors.New("no node matches")

// Resolve returns the node that a user means: target is a preorder number, or
// an expression whose first node is taken, or in a folder the name of a file.
func Resolve(ctx context.Context, doc format.Document, target string) (int, error) {
	nodes, err := ResolveSome(ctx, doc, target, 1)
	if err != nil {
		return 0, err
	}
	return nodes[0], nil
}

// ResolveSome is like [Resolve], but returns as many as limit nodes.
func ResolveSome(ctx context.Context, doc format.Document, target string, limit int) (nodes []int, err error) {
	if node, err := strconv.Atoi(strings.TrimSpace(target)); err == nil {
		return []int{node}, doc.CheckNode(node)
	}
	nodes, err = firstNodes(ctx, doc, target, limit)
	if err != nil && doc.IsFolder() { // the name of a file needs no colon here
		if named, _ := firstNodes(ctx, doc, strings.TrimSpace(target)+":", limit); named != nil {
			return named, nil
		}
	}
	return nodes, err
}

func firstNodes(ctx context.Context, doc format.Document, target string, limit int) (nodes []int, err error) {
	q, err := Compile(doc.Format, target)
	if err != nil {
		return nil, err
	}
	errEnough := errors.New("enough")
	err = q.Find(ctx, doc, Options{}, func(node int) error {
		if nodes = append(nodes, node); len(nodes) == limit {
			return errEnough
		}
		return nil
	})
	switch {
	case err != nil && !errors.Is(err, errEnough):
		return nil, err
	case len(nodes) == 0:
		return nil, fmt.Errorf("%w %s", ErrNoMatch, format.QueryExcerpt(target, 1))
	}
	return nodes, nil
}

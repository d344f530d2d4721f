package query

import (
	"context"
	"strings"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// IsNothing reports whether a value is one that an expression gives for want of nodes, and so may need a hint.
func IsNothing(value string) bool {
	return value == "" || value == "0" || value == "NaN" || value == "false"
}

// Explain returns the likely reasons why the query finds nothing, if it knows
// of any. It reads at most a few values.
func (q *Query) Explain(ctx context.Context, doc format.Document, node int) ([]format.Hint, error) {
	if q.expr == nil {
		expr, err := AsExpression(ctx, doc, q.source, node)
		if expr == "" || err != nil {
			return nil, err
		}
		return []format.Hint{{Message: "this was sought as text, but it looks like " + doc.Format.Terms().Language, Query: expr}}, nil
	}
	explainer, ok := q.expr.(format.Explainer)
	if !ok {
		return nil, nil
	}
	return explainer.Explain(format.Env{Doc: doc.Blob(), Node: node, Poll: func(int) error { return ctx.Err() }})
}

// AsExpression returns the expression that some words were perhaps meant as, with
// its likely mistakes mended, or "". Most words are expressions in form, so these
// must also have the punctuation of one, and begin with a name of the document's.
func AsExpression(ctx context.Context, doc format.Document, words string, node int) (string, error) {
	const punctuation = "[/@("
	parts := strings.FieldsFunc(words, func(r rune) bool { return strings.ContainsRune(punctuation+" =<>!", r) })
	if !strings.ContainsAny(words, punctuation) || len(parts) == 0 || !hasName(doc, parts[0]) {
		return "", nil
	}
	q, err := Compile(doc.Format, words)
	if err != nil {
		return "", nil //nolint:nilerr // they are only words, then
	}
	hints, err := q.Explain(ctx, doc, node)
	if len(hints) > 0 && hints[0].Query != "" {
		return hints[0].Query, err
	}
	return words, err
}

// hasName minds neither case nor a prefix.
func hasName(doc format.Document, name string) bool {
	for label := range tree.Label(doc.Labels()) {
		own := doc.Label(label).Name
		if _, local, _ := strings.Cut(own, ":"); strings.EqualFold(own, name) || strings.EqualFold(local, name) {
			return true
		}
	}
	return false
}

package lesson

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/input"
)

// A typed tree is read again at each key, so it has to stay quick.
const maxTypedBytes = 1 << 20

// Typed returns the lesson on a tree written as a(b, c(d)), as (a b (c d)), in
// Newick, or as XML or JSON. A mistake in the text is a [*SyntaxError].
func Typed(text string, o Options) (*Lesson, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	typed, err := parse(text)
	if err != nil {
		return nil, err
	}
	builder, err := tree.NewBuilder(o.textbook())
	if err != nil {
		return nil, err
	}
	if err := builder.Feed(typed.events); err != nil {
		return nil, err
	}
	t, err := builder.Tree()
	if err != nil {
		return nil, err
	}
	name := func(a tree.Label) string { return typed.names[a] }
	return &Lesson{tree: t, name: name, labels: len(typed.names), k: o.K, excerpt: whole(t.Len())}, nil
}

// parse tells the notations apart by how they start and end.
func parse(text string) (outline, error) {
	switch trimmed := strings.TrimSpace(text); {
	case len(text) > maxTypedBytes:
		return outline{}, &SyntaxError{1, 1, "this is too long to type; open it as a document"}
	case strings.HasPrefix(trimmed, "<"):
		return parseDocument(text, xml.Format{})
	case strings.IndexAny(trimmed, "{[") == 0:
		// A label may start with a bracket too, as in [root](a, b).
		if o, err := parseNotation(text); err == nil && strings.HasSuffix(trimmed, ")") {
			return o, nil
		}
		return parseDocument(text, json.Format{})
	case strings.HasPrefix(trimmed, "(") && strings.HasSuffix(trimmed, ";"):
		return parseNewick(text)
	case strings.HasPrefix(trimmed, "("):
		return parseBrackets(text)
	}
	return parseNotation(text)
}

// parseDocument is strict, since repairing a half-typed tree would only puzzle.
func parseDocument(text string, f format.Format) (outline, error) {
	reader, err := input.Open(strings.NewReader(text), input.Options{Strict: true, From: f})
	var typed outline
	var batch event.Batch
	for err == nil {
		err = reader.Next(&batch)
		typed.events = append(typed.events, batch.Events...)
		for _, name := range batch.Names {
			typed.names = append(typed.names, cmp.Or(f.Classify(name).Title, unnamed))
		}
	}
	if errors.Is(err, io.EOF) {
		return typed, nil
	}
	if syntax, ok := errors.AsType[*format.SyntaxError](err); ok {
		return outline{}, &SyntaxError{syntax.Line, syntax.Column, syntax.Message}
	}
	return outline{}, &SyntaxError{1, 1, err.Error()}
}

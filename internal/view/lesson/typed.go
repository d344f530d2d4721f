package lesson

import (
	"errors"
	"io"
	"strings"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/input"
)

// A typed tree is read again at each key, so it has to stay quick.
const maxTypedBytes = 1 << 20

// Typed returns the lesson on a tree written as XML, or as a(b, c(d)) with
// quotes round any label that has spaces, brackets or commas. A mistake in the
// text is a [*SyntaxError].
func Typed(text string, o Options) (*Lesson, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	if len(text) > maxTypedBytes {
		return nil, &SyntaxError{1, 1, "this is too long to type; open it as a document"}
	}
	parse := parseNotation
	if strings.HasPrefix(strings.TrimSpace(text), "<") {
		parse = parseXML
	}
	typed, err := parse(text)
	if err != nil {
		return nil, err
	}
	builder, err := o.newBuilder()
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

// parseXML is strict, since repairing a half-typed tree would only puzzle.
func parseXML(text string) (outline, error) {
	reader, err := input.Open(strings.NewReader(text), input.Options{Strict: true, Formats: []format.Format{xml.Format{}}})
	var typed outline
	var batch event.Batch
	for err == nil {
		err = reader.Next(&batch)
		typed.events = append(typed.events, batch.Events...)
		for _, name := range batch.Names {
			typed.names = append(typed.names, name.Text)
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

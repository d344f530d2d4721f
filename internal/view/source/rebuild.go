package source

import (
	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/blockref"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/lines"
)

// An anchor ties an offset in rebuilt text to a line of the source.
type anchor struct{ offset, line int }

// rebuild reads a block of a blob into b, and spells it. It returns an anchor for
// each mark that has text, if the blob has lines.
//
// How a block begins depends on how the one before it ends, so that is spelled first.
func (v *View) rebuild(b *event.Batch, block int) (*blockref.Trace, []anchor, error) {
	var before event.Batch
	if block > 0 {
		if _, err := v.blocks.Read(&before, block-1); err != nil {
			return nil, nil, err
		}
	}
	line, err := v.blocks.Read(b, block)
	if err != nil {
		return nil, nil, err
	}
	t, from := v.doc.Tree(), v.blocks.Span(max(block-1, 0))
	var open []tree.Label
	for _, node := range v.openAt(from, &before, b) {
		open = append(open, t.Label(node))
	}
	speller := v.painter.NewSpeller(v.doc, open)
	if len(before.Events) > 0 && before.Events[0].Op() == event.More {
		speller.Spell(&blob.Item{Op: event.Leaf, Label: t.Label(t.Select(from.First - 1)), Depth: from.Depth, Partial: true})
	}
	spell(speller, &before, from)
	trace := spell(speller, b, v.blocks.Span(block))
	if !v.blocks.HasLines() {
		return trace, nil, nil
	}
	var anchors []anchor
	for m := range lines.Marks(b, line) {
		if m.Op == event.Space {
			break
		}
		start := trace.Starts[m.Index]
		if n := len(anchors); n > 0 && anchors[n-1].offset == start {
			anchors = anchors[:n-1]
		}
		if m.Op == event.Open && v.doc.Label(b.Events[m.Index].Label()).Role == format.File {
			m.Line-- // its heading comes before its first line
		}
		anchors = append(anchors, anchor{start, m.Line})
	}
	return trace, anchors, nil
}

// spell returns the text of a block's events, and where each begins.
func spell(speller format.Speller, b *event.Batch, s blockref.Span) *blockref.Trace {
	trace := &blockref.Trace{Starts: make([]int, len(b.Events))}
	text, lengths, depth, node := b.Text, b.Lengths, s.Depth, s.First
	waiting := false // the last node has no text yet, and so begins with its first child
	for i, e := range b.Events {
		if e.Op() == event.Close {
			depth--
		}
		item := blob.Item{Op: e.Op(), Label: e.Label(), Depth: depth, Partial: s.Partial && i == len(b.Events)-1}
		if e.Op() == event.Open || e.Op() == event.Leaf {
			item.Node, node = node, node+1
		}
		if e.Op() == event.Open {
			depth++
		} else if e.HasText() {
			item.Text, text, lengths = text[:lengths[0]], text[lengths[0]:], lengths[1:]
		}
		spelled, start := speller.Spell(&item)
		if trace.Starts[i] = len(trace.Text) + min(start, len(spelled)); waiting {
			trace.Starts[i-1] = trace.Starts[i]
		}
		trace.Text, waiting = append(trace.Text, spelled...), e.Op() == event.Open && len(spelled) == 0 && depth > 1
	}
	return trace
}

package inplace

import (
	"io"
	"math"
	"slices"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/blockref"
	"github.com/copse/copse/internal/format"
)

// WriteIndex writes the index of r's text, in place of reading r's events. It
// returns the index's size.
func (r *Reader) WriteIndex(dst io.WriterAt, o blob.Options) (int64, error) {
	return r.WritePreview(dst, o, math.MaxInt64)
}

// WritePreview is like WriteIndex, but ends the document at the first cut past an offset.
func (r *Reader) WritePreview(dst io.WriterAt, o blob.Options, offset int64) (int64, error) {
	r.withText, o.Format = false, r.text.Format.Name()
	return blob.WriteWith(dst, &indexer{Reader: r, enough: offset}, o, nil)
}

// An indexer is the [blockref.Reader] of a text.
type indexer struct {
	*Reader
	enough int64
	ref    blockref.Ref
	line   int // on which the last block ends
}

func (x *indexer) Ref() blockref.Ref { return x.ref }

// Next passes over pieces without events, such as one of nothing but stray end tags.
func (x *indexer) Next(b *event.Batch) error {
	var skipped []event.Shift
	for {
		from := x.cut
		p, err := x.nextPiece(b)
		switch {
		case err != nil:
			return err
		case p.nodes > blockref.MaxNodes || p.carry > blockref.MaxCarry:
			return format.ErrNotResumable
		case len(b.Events) > 0:
			ref := reference{
				start: x.text.Start, from: from, open: x.outer, to: p.End.Offset,
				last: p.Last, repaired: len(p.Report.Counts) > 0, checksum: p.checksum, skipped: skipped,
			}
			if p.End.Offset > x.enough {
				ref.cutOff, x.open, x.ended = len(x.open), nil, true
				b.Events = appendCloses(b.Events, ref.cutOff)
			}
			x.ref = blockref.Ref{Data: ref.marshal(), Nodes: p.nodes, Carry: p.carry, EndDepth: len(x.open)}
			x.ref.Lines, x.line = p.End.Line+1-x.line, p.End.Line+1
			return nil
		}
		skipped = append(skipped, b.Shifts...)
	}
}

func appendCloses(events []event.Event, n int) []event.Event {
	return append(events, slices.Repeat([]event.Event{event.New(event.Close, 0)}, n)...)
}

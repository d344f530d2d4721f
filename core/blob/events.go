package blob

import (
	"io"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// Events returns the document as events again, with its report. Give them to
// [Write] to pack it with other options.
func (d *Document) Events() event.Reader {
	r := &eventReader{scanner: scanner{d: d, to: d.tree.Len(), started: true}}
	r.visit = r.add
	return r
}

// An eventReader yields a block at a time.
type eventReader struct {
	scanner
	next  int
	batch *event.Batch
}

func (r *eventReader) Next(b *event.Batch) error {
	b.Reset()
	d := r.d
	if r.next == len(d.blocks) {
		return io.EOF
	}
	if r.next == 0 {
		for label := range tree.Label(d.Labels()) {
			b.Names = append(b.Names, d.Name(label))
		}
	}
	r.batch = b
	if err := r.block(r.next, len(d.blocks)-1); err != nil {
		return err
	}
	r.next++
	return nil
}

func (r *eventReader) add(item *Item) error {
	b, e := r.batch, event.New(item.Op, item.Label)
	if item.Op == event.More {
		e = event.New(event.More, 0)
	}
	if b.Events = append(b.Events, e); e.HasText() {
		b.Lengths, b.Text = append(b.Lengths, uint32(len(item.Text))), append(b.Text, item.Text...)
	}
	return nil
}

func (r *eventReader) Report() event.Report { return r.d.Report() }

package blob

import (
	"io"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/blockref"
)

// Events returns the document as events again, with its lines and its report.
// Give them to [Write] to pack it with other options.
func (d *Document) Events() event.Reader {
	r := &eventReader{scanner: scanner{d: d, to: d.tree.Len()}}
	r.visit = r.add
	return r
}

// An eventReader yields a block at a time: in order, or as [blockref.Blocks].
type eventReader struct {
	scanner
	next  int
	batch *event.Batch
}

var (
	_ blockref.Blocks       = (*eventReader)(nil)
	_ blockref.Finder[Item] = (*eventReader)(nil)
)

func (r *eventReader) Next(b *event.Batch) error {
	d := r.d
	if r.next == len(d.blocks) {
		b.Reset()
		return io.EOF
	}
	if _, err := r.read(b, r.next, len(d.blocks)-1); err != nil {
		return err
	}
	if r.next == 0 {
		for label := range tree.Label(d.Labels()) {
			b.Names = append(b.Names, d.Name(label))
		}
	}
	r.next++
	return nil
}

func (r *eventReader) Report() event.Report { return r.d.Report() }

// read is Read that reads ahead towards block last.
func (r *eventReader) read(b *event.Batch, i, last int) (line int, err error) {
	b.Reset()
	lines, line, err := r.d.blockLines(i)
	if err != nil {
		return 0, err
	}
	if index, ref, err := r.d.reference(i, last); err != nil {
		return 0, err
	} else if index != nil {
		return line, index.Resolve(b, ref)
	}
	r.batch, r.started = b, true
	if err := r.block(i, last); err != nil {
		return 0, err
	}
	lines.AddTo(b)
	return line, nil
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

func (r *eventReader) FindValues(from, to int, passes blockref.Sieve, find func(int, []byte) ([]int, error), visit func(*Item) error) error {
	s := scanner{d: r.d, from: from, to: to, passes: passes, find: find, visit: visit}
	return s.run()
}

func (r *eventReader) Len() int { return len(r.d.blocks) }

func (r *eventReader) Span(i int) blockref.Span {
	s := r.d.blocks[i].Span
	return blockref.Span{First: s.First, Depth: s.Depth, Partial: s.Partial}
}

func (r *eventReader) Find(node int) int { return r.d.blocks.find(node) }

func (r *eventReader) HasLines() bool { return len(r.d.lines.sheets) > 0 }

func (r *eventReader) FindLine(line int) (int, error) { return r.d.findLine(line) }

func (r *eventReader) Read(b *event.Batch, i int) (line int, err error) {
	r.from = r.to // as if no block were passed over whole, so that each goes through the cache
	return r.read(b, i, i)
}

func (r *eventReader) Trace(b *event.Batch, i int) (*blockref.Trace, error) {
	index, ref, err := r.d.reference(i, i)
	if index == nil {
		return nil, err
	}
	return index.Trace(b, ref)
}

func (r *eventReader) Start(i int) (line, column int, err error) {
	index, ref, err := r.d.reference(i, i)
	if index == nil {
		return 0, 0, err
	}
	return index.Start(ref)
}

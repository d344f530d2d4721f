package folderread

import (
	"errors"
	"io"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/input/decoded"
)

type file struct {
	path, name string
	node       int

	events *decoded.Reader // nil once it has ended
	lexer  *lexer
	depth  int // its open nodes, itself among them
}

// A metered is a text whose bytes are added to a sum.
type metered struct {
	decoded.Source
	sum *int64
}

func (m metered) Read(p []byte) (int, error) {
	n, err := m.Source.Read(p)
	*m.sum += int64(n)
	return n, err
}

func (r *Reader) begin(text decoded.Text) {
	o := r.options
	if o.Limit > 0 {
		text.Source, o.Limit = metered{text.Source, &r.read}, max(o.Limit-r.read, 1)
	}
	r.file.lexer = r.lexerOf(text.Format)
	text.Format = r.file.lexer
	r.file.events = decoded.NewReader(text, o)
}

// readOn adds the next batch of the file in hand, or ends that file.
func (r *Reader) readOn() error {
	f, b := &r.file, &r.file.lexer.batch
	err := f.events.Next(b)
	if err == nil {
		err = f.lexer.learn(&r.labels, r.out)
	}
	if err == nil {
		r.add(b)
		return nil
	}
	r.truncated = f.events.Truncated()
	r.addWarnings(f.events.Report())
	if f.events = nil; errors.Is(err, io.EOF) {
		return nil
	}
	if f.lexer.discard(); r.truncated && f.depth == 0 { // too little was read to tell
		return nil
	}
	return r.fail(err)
}

// add adds a batch of the file's own, with the document's labels.
func (r *Reader) add(b *event.Batch) {
	f, out := &r.file, r.out
	events, shifts := b.Events, b.Shifts
	if r.nodes == f.node && len(events) > 0 { // the file takes the place of its root, and of the shift before that
		r.openFile(f.lexer.fileLabel)
		events, shifts = events[1:], shifts[min(1, len(shifts)):]
	}
	start := len(out.Events)
	for _, s := range shifts {
		s.Event += start - (len(b.Events) - len(events))
		out.Shifts = append(out.Shifts, s)
	}
	out.Events = append(out.Events, events...)
	out.Lengths, out.Text = append(out.Lengths, b.Lengths...), append(out.Text, b.Text...)

	labels, depth, nodes := f.lexer.labels, f.depth, r.nodes
	for i, e := range events {
		switch op := e.Op(); op {
		case event.Close:
			depth--
		case event.Open:
			depth++
			fallthrough
		case event.Leaf:
			out.Events[start+i] = event.New(op, labels[e.Label()])
			nodes++
		default:
		}
	}
	f.depth, r.nodes = depth, nodes
}

// openFile begins the file in hand, on a line of its own.
func (r *Reader) openFile(label string) {
	format.AddShift(r.out, 1, false)
	r.open(label)
	r.leaf(format.NameLabel, r.file.name)
	r.file.depth = 1
}

// fail ends the file in hand, and gives it the cause.
func (r *Reader) fail(cause error) error {
	f := &r.file
	w, label := warningOf(f.path, cause), format.FaultLabel
	switch {
	case r.options.Strict && w.Kind != OtherFile:
		return &FileError{f.path, cause}
	case f.depth == 0:
		label = format.CauseLabel
		r.openFile(format.FileLabel)
	default:
		w.Message += "; kept only some of what comes before"
	}
	r.close(f.depth - 1)
	r.leaf(label, bounded(cause.Error()))
	r.close(1)
	r.report.Counts[w.Kind]++
	r.list(w, f.node)
	return nil
}

package inplace

import (
	"errors"
	"io"
	"math"
	"slices"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/blockref"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
)

// Open returns the document that an index and its file make together. Reading a
// part of the file that is not as it was indexed fails with [format.ErrChanged].
func Open(index, file io.ReaderAt, fileSize int64) (format.Document, error) {
	r := &resolver{ReaderAt: index, text: Text{File: file, Size: fileSize}}
	doc, err := blob.Open(r)
	if err != nil {
		return format.Document{}, err
	}
	r.doc, err = formats.Of(doc)
	return r.doc, err
}

// A resolver is a [blockref.Index]: it reads a stretch again when its values are wanted.
type resolver struct {
	io.ReaderAt
	doc    format.Document
	text   Text
	worker *Worker
	labels []event.Label // by the worker's
	byName map[event.Name]event.Label
	last   int64 // where the last stretch ended
	streak int   // how many were read in order before it
}

// scanAhead is the most that is read beyond a stretch, when stretches are wanted in order.
const scanAhead = 1 << 20

func (r *resolver) Resolve(b *event.Batch, data []byte) error {
	_, _, err := r.read(b, data, format.Resumer.Read)
	return err
}

func (r *resolver) Trace(b *event.Batch, data []byte) (*blockref.Trace, error) {
	from, stretch, err := r.read(b, data, format.Resumer.Trace)
	if err != nil {
		return nil, err
	}
	t := &blockref.Trace{
		Text:   slices.Clone(r.worker.window.slice(from.Offset, stretch.End.Offset)),
		Starts: make([]int, len(b.Events)),
	}
	last := 0
	for i, start := range stretch.Starts {
		if b.Events[i].Op() != event.Space {
			last = max(last, int(start-from.Offset))
		}
		t.Starts[i] = last
	}
	return t, nil
}

func (r *resolver) Lacks(data []byte, passes blockref.Sieve) (bool, error) {
	ref, ok := parseReference(data)
	if !ok {
		return false, errMessage
	}
	if ref.repaired {
		return false, nil
	}
	text, err := r.load(ref)
	return err == nil && !passes(text) && r.worker.resumer.Verbatim(text), err
}

func (r *resolver) Start(data []byte) (line, column int, err error) {
	ref, ok := parseReference(data)
	if !ok {
		return 0, 0, errMessage
	}
	return ref.from.Line + 1, ref.from.Column + 1, nil
}

// A reading is one of a resumer's ways to read a stretch.
type reading func(r format.Resumer, b *event.Batch, from format.Cut, open format.Path, to int64) (format.Stretch, error)

func (r *resolver) read(b *event.Batch, data []byte, read reading) (from format.Cut, stretch format.Stretch, err error) {
	ref, ok := parseReference(data)
	if !ok {
		return from, stretch, errMessage
	}
	if _, err = r.load(ref); err != nil {
		return from, stretch, err
	}
	w := r.worker
	w.reserve(b)
	to := ref.to
	if ref.last {
		to = math.MaxInt64
	}
	stretch, err = read(w.resumer, b, ref.from, format.Path{Labels: ref.open, Name: r.doc.Name}, to)
	r.learn(b.Names)
	if _, faulty := errors.AsType[*format.SyntaxError](err); faulty || err == nil && stretch.End.Offset != ref.to {
		err = format.ErrChanged // in what the reader looks at past the stretch
	}
	if err != nil {
		return from, stretch, err
	}
	relabel(b.Events, r.labels)
	if b.Events = appendCloses(b.Events, ref.cutOff); stretch.Starts != nil {
		stretch.Starts = append(stretch.Starts, slices.Repeat([]int64{ref.to}, ref.cutOff)...)
	}
	b.Names, b.Shifts = b.Names[:0], slices.Insert(b.Shifts, 0, ref.skipped...)
	return ref.from, stretch, nil
}

// load returns the text of a stretch, once it is known to be what was indexed.
func (r *resolver) load(ref reference) ([]byte, error) {
	if r.worker == nil {
		r.text.Format, _ = r.doc.Format.(format.Format) // no index is of a folder
		r.text.Start = ref.start
		r.worker = NewWorker(r.text)
	}
	w := &r.worker.window
	err := r.hold(ref)
	if err == nil && checksum(w.slice(ref.from.Offset, ref.to)) != ref.checksum {
		err = format.ErrChanged
	}
	if err != nil {
		w.data = nil // a retry asks the file again
		return nil, err
	}
	return w.slice(ref.from.Offset, ref.to), nil
}

// hold moves the window over a stretch, unless it is there already.
func (r *resolver) hold(ref reference) error {
	switch r.last {
	case ref.from.Offset:
		r.streak++
	case ref.to: // the same one again
	default:
		r.streak = 0
	}
	r.last = ref.to
	ahead := int64(0)
	if r.streak > 2 {
		ahead = min(int64(r.streak)*defaultStretchSize, scanAhead)
	}
	return r.worker.window.hold(ref.from.Offset, ref.to+readSlack, ahead)
}

// learn finds the document's labels for the worker's new ones. One that the
// document lacks is never used: its node was cut off by the end of the file.
func (r *resolver) learn(names []event.Name) {
	if r.byName == nil {
		r.byName = make(map[event.Name]event.Label, r.doc.Labels())
		for label := range event.Label(r.doc.Labels()) {
			r.byName[r.doc.Name(label)] = label
		}
	}
	for _, name := range names {
		r.labels = append(r.labels, r.byName[name])
	}
}

package inplace

import (
	"math"
	"slices"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
)

// A Job asks for guesses at some stretches in a row.
type Job struct {
	First, Count int
	Like         []byte // the state at some earlier cut
	WithText     bool
}

// span returns the part of t that the job mostly needs.
func (j Job) span(t Text) (from, to int64) {
	return int64(j.First) * t.stretchSize(), int64(j.First+j.Count)*t.stretchSize() + boundaryReach + readSlack
}

// Extent returns where that lies in t's file.
func (j Job) Extent(t Text) (offset, length int64) {
	from, to := j.span(t)
	return t.Start + from, to - from
}

// A Piece is a stretch that has been read. It stands alone: its labels count from
// 0 in order of first use, and its batch names them all.
type Piece struct {
	format.Stretch
	from     int64 // -1 if no guess could be made
	checksum uint64
	batch    event.Batch // without text it has no layout either, nor shifts unless it has no events
	carry    int
	nesting
}

// A Worker reads stretches of one text. It is not safe for concurrent use.
type Worker struct {
	window   window
	ahead    int64 // how much more is read whenever read needs the file
	resumer  format.Resumer
	batch    event.Batch
	answered []Piece // kept for their storage
	labels   localizer
}

// NewWorker returns a worker on t, whose format must be [format.Resumable].
func NewWorker(t Text) *Worker {
	w := &Worker{window: window{text: t}}
	w.resumer = t.Format.(format.Resumable).NewResumer(&w.window, format.ReadOptions{Strict: t.Strict})
	return w
}

// Do returns a piece for each of the job's stretches, and reuses the storage of
// spare ones. A failure of any kind only leaves a stretch without a guess.
func (w *Worker) Do(job Job, spare []Piece) []Piece {
	pieces := slices.Grow(spare[:0], job.Count)[:job.Count]
	err := w.window.moveTo(job.span(w.window.text))
	for i := range pieces {
		p := &pieces[i]
		if p.from = -1; err != nil {
			continue
		}
		from, found := w.boundary(job.First + i)
		to, _ := w.boundary(job.First + i + 1)
		if !found || from >= to {
			continue
		}
		w.reserve(&w.batch)
		stretch, failure := w.resumer.Guess(&w.batch, from, job.Like, to)
		if w.labels.learn(w.batch.Names); failure == nil {
			w.finish(p, from, stretch, job.WithText)
		}
	}
	return pieces
}

// read is a guess made with knowledge. It reads to the end of stretch i, and
// reports whether any of that was still to be read.
func (w *Worker) read(p *Piece, from format.Cut, open format.Path, i int, withText bool) (bool, error) {
	size := w.window.text.stretchSize()
	if from.Offset > int64(i+1)*size+boundaryReach && i+1 < w.window.text.stretches() {
		return false, nil
	}
	if err := w.window.hold(min(from.Offset, int64(i+1)*size), int64(i+1)*size+boundaryReach+readSlack, w.ahead); err != nil {
		return false, err
	}
	to, _ := w.boundary(i + 1)
	if from.Offset >= to {
		return false, nil
	}
	w.reserve(&w.batch)
	stretch, err := w.resumer.Read(&w.batch, from, open, to)
	if w.labels.learn(w.batch.Names); err != nil {
		return false, err
	}
	w.finish(p, from.Offset, stretch, withText)
	return true, nil
}

// reserve gives a batch room for a usual stretch. Growing it by appending would touch five times the memory.
func (w *Worker) reserve(b *event.Batch) {
	size := int(min(w.window.text.stretchSize(), w.window.text.Size))
	if cap(b.Text) == 0 {
		b.Text, b.Lengths = make([]byte, 0, size+size/4), make([]uint32, 0, size/12)
	}
	if cap(b.Events) == 0 {
		b.Events = make([]event.Event, 0, size/8)
	}
}

// boundary returns where stretch i begins, and whether that is likely to be a
// cut. It depends only on the text, so all workers agree on it.
func (w *Worker) boundary(i int) (offset int64, found bool) {
	t := w.window.text
	if i >= t.stretches() {
		return math.MaxInt64, false
	}
	offset = int64(i) * t.stretchSize()
	k := w.resumer.Boundary(w.window.slice(offset, offset+boundaryReach))
	return offset + int64(max(k, 0)), k >= 0
}

// finish makes p of the batch that was just read. It does all that looks at each
// event and can be shared, to spare the one who joins the pieces.
func (w *Worker) finish(p *Piece, from int64, stretch format.Stretch, withText bool) {
	src := &w.batch
	*p = Piece{Stretch: stretch, from: from, batch: p.batch, nesting: p.nesting}
	p.batch.Reset()
	if !withText {
		p.checksum = checksum(w.window.slice(from, stretch.End.Offset))
	}
	if len(src.Events) > 0 && src.Events[0].Op() == event.More {
		p.carry = int(src.Lengths[0])
	}

	spare := p.batch.Events
	w.labels.localize(p, src.Events, withText)
	src.Events = spare
	if withText || len(p.batch.Events) == 0 {
		p.batch.Shifts, src.Shifts = src.Shifts, p.batch.Shifts
	}
	if withText {
		p.batch.Lengths, src.Lengths = src.Lengths, p.batch.Lengths
		p.batch.Text, src.Text = src.Text, p.batch.Text
	}
}

package inplace

import (
	"io"
	"maps"
	"slices"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
)

const (
	// The stretches in a job. With what follows them, 3 fit in a megabyte and 7 in two. Larger jobs
	// take fewer messages, and more fresh memory, so only a text that has many of them gets those.
	textJob, indexJob, largeJob = 2, 3, 7
	manyJobs                    = 32

	// Past these a document is read as a stream, which has limits of its own and
	// can say where they are met.
	maxDepth     = 1 << 20
	maxNameBytes = 32 << 20
)

// A Reader is an [event.Reader] that joins the pieces of a text, one to a batch.
// If it fails with [format.ErrNotResumable], the text must be read as a stream.
type Reader struct {
	// Progress, if set, is told how many bytes of the file have been passed.
	Progress func(done int64)

	text     Text
	withText bool
	own      *Worker // reads what was not guessed, or not rightly
	reread   Piece

	pool    Pool
	started int                       // the stretches before this one have been given to the pool
	jobs    []func() ([]Piece, error) // under way, oldest first
	guesses []Piece                   // of the last job to end
	used    int                       // how many of those

	next   int // stretch
	cut    format.Cut
	open   []event.Label
	outer  []event.Label // the end of open before the last piece, as far as that needs it
	nodes  int
	ended  bool
	report event.Report

	names     []event.Name
	labels    map[event.Name]event.Label
	nameBytes int
	renumber  []event.Label // by a piece's labels
}

// NewReader returns a reader of t, whose stretches pool reads. Without one it reads them all itself.
func NewReader(t Text, pool Pool) *Reader {
	own := NewWorker(t)
	if pool == nil {
		own.ahead = indexJob * t.stretchSize()
	}
	return &Reader{
		text: t, withText: true, own: own, pool: pool, started: 1,
		labels: map[event.Name]event.Label{}, report: event.Report{Counts: map[string]int{}},
	}
}

// Next implements [event.Reader].
func (r *Reader) Next(b *event.Batch) error {
	_, err := r.nextPiece(b)
	return err
}

// Report implements [event.Reader].
func (r *Reader) Report() event.Report {
	warnings := slices.Clone(r.report.Warnings)
	for i, w := range warnings {
		warnings[i].Node = min(w.Node, r.nodes-1) // a node that was cut off may have been taken back
	}
	return event.Report{Warnings: warnings, Counts: maps.Clone(r.report.Counts)}
}

// nextPiece moves the next piece's events to b, and returns the rest of it.
func (r *Reader) nextPiece(b *event.Batch) (*Piece, error) {
	b.Reset()
	for !r.ended {
		p, err := r.nextGuess()
		if err != nil {
			return nil, err
		}
		r.next++
		if !r.confirms(p) {
			p = &r.reread
			if found, err := r.own.read(p, r.cut, r.path(), r.next-1, r.withText); err != nil {
				return nil, err
			} else if !found {
				continue
			}
		} else if p.End.Line += r.cut.Line; p.End.Line == r.cut.Line {
			p.End.Column += r.cut.Column
		}
		return p, r.join(b, p)
	}
	return nil, io.EOF
}

// nextGuess returns the guess at the next stretch, and keeps the pool busy. The
// first stretch has none, and tells the others what kind of document they are in.
func (r *Reader) nextGuess() (*Piece, error) {
	if r.next == 0 || r.pool == nil {
		return nil, nil
	}
	if r.used == len(r.guesses) {
		r.startJobs()
		guesses, err := r.jobs[0]()
		if err != nil {
			return nil, err
		}
		r.jobs, r.guesses, r.used = r.jobs[1:], guesses, 0
	}
	r.used++
	return &r.guesses[r.used-1], nil
}

// startJobs fills the pool. The first job gets the storage of the guesses, which have all been used.
func (r *Reader) startJobs() {
	for total := r.text.stretches(); len(r.jobs) < r.pool.Depth() && r.started < total; r.guesses = nil {
		job := Job{First: r.started, Count: min(r.jobSize(), total-r.started), Like: r.cut.State, WithText: r.withText}
		r.jobs, r.started = append(r.jobs, r.pool.Start(job, r.guesses)), r.started+job.Count
	}
}

func (r *Reader) jobSize() int {
	switch {
	case r.withText:
		return textJob
	case r.text.stretches() < manyJobs*largeJob:
		return indexJob
	}
	return largeJob
}

func (r *Reader) path() format.Path {
	return format.Path{Labels: r.open, Name: func(label event.Label) event.Name { return r.names[label] }}
}

// confirms reports whether a guess can stand. It cannot place a warning, so it may
// only have such as are past being listed.
func (r *Reader) confirms(guess *Piece) bool {
	if guess == nil || guess.from != r.cut.Offset {
		return false
	}
	for kind := range guess.Report.Counts {
		if r.report.Counts[kind] < format.WarningsPerKind {
			return false
		}
	}
	return r.own.resumer.Confirms(guess.Assumed, r.cut, r.path())
}

// join adds p to the document, and moves its events to b with the document's labels.
func (r *Reader) join(b *event.Batch, p *Piece) error {
	known := len(r.names)
	r.renumber = r.renumber[:0]
	for _, name := range p.batch.Names {
		r.renumber = append(r.renumber, r.label(name))
	}
	if len(r.names) > r.own.resumer.MaxLabels() || r.nameBytes > maxNameBytes || len(r.open)+p.height > maxDepth {
		return format.ErrNotResumable
	}
	*b, p.batch = p.batch, *b
	b.Names = append(b.Names[:0], r.names[known:]...)
	relabel(b.Events, r.renumber)

	kept := len(r.open) - p.closed
	r.outer, r.open = append(r.outer[:0], r.open[max(kept-2, 0):]...), r.open[:kept]
	for _, label := range p.opened {
		r.open = append(r.open, r.renumber[label])
	}
	r.addReport(p.Report)
	r.cut, r.nodes, r.ended = p.End, r.nodes+p.nodes, p.Last
	if r.Progress != nil {
		r.Progress(r.text.Start + r.cut.Offset)
	}
	return nil
}

func (r *Reader) label(name event.Name) event.Label {
	label, ok := r.labels[name]
	if !ok {
		label = event.Label(len(r.names))
		r.labels[name], r.names, r.nameBytes = label, append(r.names, name), r.nameBytes+len(name.Text)
	}
	return label
}

func (r *Reader) addReport(report event.Report) {
	listed := map[string]int{}
	for _, w := range report.Warnings {
		if listed[w.Kind]++; r.report.Counts[w.Kind]+listed[w.Kind] <= format.WarningsPerKind {
			w.Node += r.nodes
			r.report.Warnings = append(r.report.Warnings, w)
		}
	}
	for kind, count := range report.Counts {
		r.report.Counts[kind] += count
	}
}

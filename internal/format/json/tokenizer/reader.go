// Package tokenizer turns JSON text into events, in bounded memory and linear time.
//
// Its fast path, in skim.go, takes what is inside well-formed containers. Anything
// else is left to a careful path, which works round what RFC 8259 forbids and
// logs it. docs/json.md describes the tree that results, and each repair.
package tokenizer

import (
	"io"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

// The limits that keep memory bounded. docs/limits.md lists them.
const (
	maxDepth = 4_000_000
	maxToken = 64 << 20 // a key, a number or a stretch of layout; strings pass through in pieces
)

// A batch ends at the first chance after it has this much.
const (
	batchEvents = 16 << 10
	batchText   = 128 << 10
)

var (
	closeEvent = event.New(event.Close, 0)
	moreEvent  = event.New(event.More, 0)
	spaceEvent = event.New(event.Space, 0)
)

// A Reader is an [event.Reader] of JSON text. It needs no closing, and is not
// safe for concurrent use.
type Reader struct {
	in  input
	out event.Batch
	log format.Log

	open    []container // outermost first, from the document itself
	nodes   int         // begun so far
	serials int         // numbers the containers, even those of a line that is taken back
	keys    keyTable
	lines   lines

	gap     []byte  // the layout since the last event
	scratch []byte  // a key that the careful path has read
	leaf    partial // the value that the next step goes on with
	place   place
	trace   format.Trace
	done    bool

	guessing bool // open[0] stands for containers that are not known yet
}

// A container is an open object or array.
type container struct {
	closer   byte // its closing bracket; 0 for the document
	serial   int
	children int
	borrowed int // the length of keyTable.borrowed when it was opened
}

// New returns a reader of the JSON in src.
func New(src format.Source, o format.ReadOptions) *Reader {
	r := &Reader{in: input{src: src, held: -1, stop: never}}
	r.keys.last, r.keys.budget = &r.keys.item, maxKeys
	r.log = format.NewLog(o, r.locate)
	return r
}

// Restart implements [format.Restarter].
func (r *Reader) Restart(src format.Source) {
	r.forget()
	r.in.src = src
}

// forget drops all that belongs to one place in a text. It keeps the keys.
func (r *Reader) forget() {
	*r = Reader{
		in: input{buf: r.in.buf[:0], held: -1, stop: never}, log: r.log, trace: r.trace,
		open: r.open[:0], serials: r.serials, keys: r.keys, gap: r.gap[:0], scratch: r.scratch,
	}
	r.keys.last, r.keys.borrowed = &r.keys.item, r.keys.borrowed[:0]
	r.log.Reset()
}

// Next replaces the contents of b with the next events. After the last batch
// it leaves b empty and returns [io.EOF]. Long values are cut between
// characters. After an error, every call returns that error.
func (r *Reader) Next(b *event.Batch) error {
	b.Reset()
	if r.log.Err == nil && r.done {
		r.log.Err = io.EOF
	}
	if r.log.Err != nil {
		return r.log.Err
	}
	r.out = *b
	if r.nodes == 0 {
		r.beginDocument()
	}
	for r.log.Err == nil && !r.done && !r.batchIsFull() {
		r.step()
	}
	*b, r.out = r.out, event.Batch{}
	if r.log.Err != nil {
		b.Reset()
	}
	return r.log.Err
}

func (r *Reader) beginDocument() {
	format.AddShift(&r.out, 1, false)
	r.push(r.nameless(label.Root, label.Item), 0)
	r.trace.Reach(&r.out, 0)
}

func (r *Reader) batchIsFull() bool {
	return (len(r.out.Events) >= batchEvents || len(r.out.Text) >= batchText) && r.in.held < 0
}

func (r *Reader) step() {
	switch {
	case r.leaf.end != 0:
		if len(r.out.Events) == 0 {
			r.add(moreEvent, nil)
			r.trace.Reach(&r.out, r.in.offset())
		}
		r.continueLeaf()
	case len(r.open) == 1:
		r.topLevel()
	default:
		from := r.in.offset()
		r.skim()
		if r.release(); len(r.open) > 1 && (r.in.offset() == from || !r.atCut()) {
			r.entry()
		}
	}
	r.trace.Reach(&r.out, r.in.offset())
	r.release()
}

func (r *Reader) top() *container { return &r.open[len(r.open)-1] }

// add appends an event that has text.
func (r *Reader) add(e event.Event, text []byte) {
	r.out.Events = append(r.out.Events, e)
	r.out.Lengths = append(r.out.Lengths, uint32(len(text)))
	r.out.Text = append(r.out.Text, text...)
}

func (r *Reader) addLeaf(e event.Event, value []byte) {
	r.add(e, value)
	r.nodes++
}

func (r *Reader) flushGap() {
	if len(r.gap) > 0 {
		r.add(spaceEvent, r.gap)
		r.gap = r.gap[:0]
	}
}

// push opens a container.
func (r *Reader) push(e event.Event, closer byte) {
	if len(r.open) > maxDepth {
		r.log.Fail("values are nested more than %d deep, which is the limit", maxDepth)
	}
	r.serials++
	r.out.Events = append(r.out.Events, e)
	r.open = append(r.open, container{closer: closer, serial: r.serials, borrowed: len(r.keys.borrowed)})
	r.nodes++
}

// pop closes the innermost container.
func (r *Reader) pop() {
	r.out.Events = append(r.out.Events, closeEvent)
	r.keys.giveBack(r.top().borrowed)
	r.open = r.open[:len(r.open)-1]
}

// popTo closes containers until so many are open.
func (r *Reader) popTo(depth int) {
	r.flushGap()
	r.settle(false)
	for len(r.open) > depth {
		r.pop()
	}
	r.trace.Reach(&r.out, r.in.offset())
}

// finish deals with the end of the text.
func (r *Reader) finish() {
	if len(r.open) > 1 && r.in.atEOF() && r.retake() {
		return
	}
	switch atEOF := r.log.End(r.in.err); {
	case atEOF && len(r.open) > 1:
		r.log.Fault(format.CutOff, "the text ends inside %s", "closed what was open", r.top().name())
	case atEOF && r.top().children == 0:
		r.log.Fail("there is no JSON value")
	}
	r.popTo(0)
	r.done = true
}

func (c *container) name() string {
	if c.closer == '}' {
		return "an object"
	}
	return "an array"
}

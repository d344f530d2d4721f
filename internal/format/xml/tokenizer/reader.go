// Package tokenizer turns XML text into events, in bounded memory and linear time.
//
// Its fast path, in skim.go, takes the well-formed common case. Anything else is
// left to a careful path, which works round what is not well-formed and logs it.
// docs/input.md describes the tree that results, and each repair.
package tokenizer

import (
	"io"
	"math"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/dtd"
)

// A Reader is an [event.Reader] of one XML document. It needs no closing, and
// is not safe for concurrent use.
type Reader struct {
	in  input
	out event.Batch

	tape    tape
	guesses [256]guess

	state   state
	value   value
	tag     tag      // in the states inTag and inAttribute
	section *section // in the state inSection
	open    []*name  // the open elements, outermost first

	nodes int // begun so far
	tags  int // numbers the attempts to read a start tag
	roots int

	elements, attributes, targets         nameTable
	odd                                   oddNames
	textEvent, commentEvent, doctypeEvent event.Event // 0 until first used
	rootEvent                             event.Event
	hasRoot                               bool         // rootEvent is set, though it may be 0
	withheld                              []event.Name // numbered for a tag that was dropped, and given out only if another document follows
	labels, labelBytes                    int
	scratch                               []byte

	doctype      *dtd.Doctype
	htmlEntities map[string]string // those met so far
	hasDoctype   bool
	standalone   bool
	version11    bool
	expanded     int64 // bytes that entities have yielded
	lookedAhead  int64 // bytes parsed in finding the ends of DOCTYPEs

	stop    int64    // the fast scans do not pass this offset
	stretch *stretch // nil unless a Resumer is at work
	trace   format.Trace

	log  format.Log
	cut  bool // the document ends inside markup
	done bool
}

// New returns a reader of the XML in src.
func New(src format.Source, o format.ReadOptions) *Reader {
	r := &Reader{
		in:           input{win: new(window), src: src},
		value:        value{event: spaceEvent, blank: true},
		elements:     nameTable{op: event.Open},
		odd:          oddNames{nameTable: nameTable{op: event.Open}},
		attributes:   nameTable{op: event.Leaf, prefix: "@"},
		targets:      nameTable{op: event.Leaf, prefix: "?"},
		doctype:      new(dtd.Doctype),
		htmlEntities: map[string]string{},
		stop:         math.MaxInt64,
	}
	r.log = format.NewLog(o, r.locate)
	return r
}

// Restart implements [format.Restarter].
func (r *Reader) Restart(src format.Source) {
	r.forget()
	r.in.src, r.state, r.roots = src, inContent, 0
	if r.hasDoctype {
		r.doctype = new(dtd.Doctype)
	}
	r.hasDoctype, r.standalone, r.version11 = false, false, false
}

// forget drops all that belongs to one place in a text. It keeps the names.
func (r *Reader) forget() {
	for r.in.inEntity() {
		r.in.leave()
	}
	for _, n := range r.open {
		n.open = 0
	}
	r.in, r.open = input{win: r.in.win}, r.open[:0]
	r.in.win.set(0, 0)
	r.value, r.tag = value{event: spaceEvent, blank: true}, tag{}
	r.nodes, r.expanded, r.lookedAhead, r.cut, r.done = 0, 0, 0, false, false
	r.odd.searched, r.odd.lastEnd = 0, nil
	r.log.Reset()
}

// A batch ends at the first chance after it has this much.
const (
	batchEvents = 16 << 10
	batchText   = 128 << 10
)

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
	r.out, r.value.start = *b, 0
	if r.nodes == 0 {
		r.beginDocument()
	}
	for r.log.Err == nil && !r.done && !r.batchIsFull() {
		r.step()
	}
	r.flushValue()
	*b, r.out = r.out, event.Batch{}
	if r.log.Err != nil {
		b.Reset()
	}
	return r.log.Err
}

const documentLabel = "#document"

func (r *Reader) beginDocument() {
	r.shift(1)
	if !r.hasRoot {
		r.rootEvent, r.hasRoot = r.newLabel(event.Open, documentLabel), true
	}
	r.emit(r.rootEvent)
	r.out.Names, r.withheld = append(r.out.Names, r.withheld...), nil
	r.nodes++
}

func (r *Reader) batchIsFull() bool {
	return (len(r.out.Events) >= batchEvents || len(r.out.Text) >= batchText) && !r.holdsBlank() && !r.holdsTag()
}

// Package event is the stream that joins a reader of some file format to the
// builders of a tree: open, leaf and close, in preorder.
//
// Events know nothing of XML. They travel in batches of flat arrays, because a
// call for each node is what costs most in WebAssembly.
package event

// A Label numbers a node's name. Labels count up from 0.
type Label uint32

// MaxLabel is the largest label that an Event can carry.
const MaxLabel Label = 1<<(32-opBits) - 1

// An Op says what an Event does.
type Op uint8

// The operations. Leaf and those after it carry text.
const (
	Open  Op = iota // begins a node that has no value and may have children
	Close           // ends the innermost open node
	Leaf            // is a whole node, with a value and no children
	More            // continues the text of the Leaf or Space just before it
	Space           // is layout between nodes: it is kept, but is no node
)

const opBits = 3

// An Event is an operation and, for Open and Leaf, the node's label.
type Event uint32

// New returns the event that applies op to label.
func New(op Op, label Label) Event { return Event(label)<<opBits | Event(op) }

// Op returns the event's operation.
func (e Event) Op() Op { return Op(e & (1<<opBits - 1)) }

// Label returns the label of an Open or Leaf event.
func (e Event) Label() Label { return Label(e >> opBits) }

// HasText reports whether the event has an entry in [Batch.Lengths].
func (e Event) HasText() bool { return e.Op() >= Leaf }

// A Name is what a label stands for.
type Name struct {
	Text   string
	Valued bool // its nodes come as Leaf events; all others come as Open and Close
}

// A Batch is a stretch of a document's events.
//
// A document is one tree: it begins with the Open of its root and ends with
// that root's Close. Text is UTF-8. Where batches end and where long text is
// cut into More events means nothing, so a consumer's output must not depend
// on either.
type Batch struct {
	Names   []Name   // the labels first used here, numbered on from earlier batches
	Events  []Event  // in document order
	Lengths []uint32 // for each event that has text, its length in bytes
	Text    []byte   // those texts, end to end
	Shifts  []Shift  // in the order of the events; none if the reader keeps no lines
}

// A Shift is a place where the source has more line ends than the events' text
// has line feeds, as inside a tag, or fewer, as at "&#10;".
//
// A node's line in the source is the number of line feeds in all text before it,
// plus all shifts before it. So a reader that keeps lines begins with a shift of 1.
type Shift struct {
	Event   int // the index of the event that it comes before, or len(Events)
	Lines   int
	InValue bool // it lies within the value that it follows
}

// Reset empties the batch and keeps its storage.
func (b *Batch) Reset() {
	b.Names, b.Events, b.Lengths, b.Text = b.Names[:0], b.Events[:0], b.Lengths[:0], b.Text[:0]
	b.Shifts = b.Shifts[:0]
}

// A Reader turns some format into events.
type Reader interface {
	// Next replaces the contents of b with the next events. After the last
	// batch it leaves b empty and returns io.EOF.
	Next(b *Batch) error

	// Report returns what was wrong with the input read so far.
	Report() Report
}

// A Warning is a fault in the input that a reader worked round.
type Warning struct {
	Kind    string `json:"kind"`           // a stable word for counting, such as "bare-ampersand"
	Message string `json:"message"`        // the cause, and what was done about it
	Line    int    `json:"line"`           // from 1
	Column  int    `json:"column"`         // from 1, in characters
	Node    int    `json:"node"`           // the preorder number of the nearest node
	File    string `json:"file,omitempty"` // in a document of many files, the one whose line it is
}

// A Report holds a reader's warnings.
type Report struct {
	Warnings []Warning      `json:"warnings"` // the first few of each kind, in input order
	Counts   map[string]int `json:"counts"`   // all of them, by kind
}

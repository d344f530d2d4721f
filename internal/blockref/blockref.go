// Package blockref is how package blob writes and opens an index, gives out single
// blocks and skips parts of a scan, without that being part of its promised API.
//
// An index is laid out as a blob is, but in place of each block of values it has
// a reference to where those are. Package inplace makes and follows the references.
package blockref

import (
	"errors"
	"io"

	"github.com/copse/copse/core/event"
)

// The most that one block may have.
const (
	MaxNodes = 1 << 20
	MaxCarry = 2 << 20
)

// ErrSkip may be returned to a scan for an Open. The scan then goes on, and leaves out
// what is below that node if it all lies in the block at hand.
var ErrSkip = errors.New("skip what is below this node")

// A Ref stands for one block.
type Ref struct {
	Data     []byte // for [Index.Resolve]
	Nodes    int    // that begin in the block
	Carry    int    // the bytes at its start that continue a value
	EndDepth int    // the nodes that are open at its end
	Lines    int    // from the end of the block before to its own
}

// A Reader makes blob.Write write an index, when given to it. Each batch is one
// block, and needs no text.
type Reader interface {
	event.Reader

	// Ref returns the reference to the last batch.
	Ref() Ref
}

// An Index is what blob.Open must be given to open an index.
type Index interface {
	io.ReaderAt

	// Resolve replaces the contents of b with the block that data refers to. It gives
	// no names, and only the first event may be a More.
	Resolve(b *event.Batch, data []byte) error

	// Trace is a slower Resolve that also returns the file's own text.
	Trace(b *event.Batch, data []byte) (*Trace, error)

	// Lacks reports whether a sieve rules the block out.
	Lacks(data []byte, passes Sieve) (bool, error)

	// Start returns the line and column, from 1, at which the block begins in the file.
	Start(data []byte) (line, column int, err error)
}

// A Sieve reports whether the values that were read from a part of a file may have what is sought.
// It can rely on each run of letters, digits and marks in those values standing in the text.
type Sieve func(text []byte) bool

// A Finder is a blob.Document's FindValues that passes over the blocks of an index which a sieve rules out.
// It calls find for those with no text. The reader that a document's Events method returns is one, of blob.Item.
type Finder[Item any] interface {
	FindValues(from, to int, passes Sieve, find func(node int, text []byte) ([]int, error), visit func(*Item) error) error
}

// A Trace is the part of a file that a block was read from.
type Trace struct {
	Text   []byte
	Starts []int // for each event, where in Text it begins; they never descend
}

// Blocks gives a document's blocks in any order. The reader that a document's
// Events method returns is one, if its Next is not used.
type Blocks interface {
	Len() int
	Span(i int) Span

	// Find returns the block in which a node begins.
	Find(node int) int

	// HasLines reports whether the document knows the lines of its source.
	HasLines() bool

	// FindLine returns the first block that ends on a line or below it, or else the
	// last. The document must have lines.
	FindLine(line int) (int, error)

	// Read replaces the contents of b with block i, as [Index.Resolve] does. It
	// returns the line from which the block's line feeds and shifts count on.
	Read(b *event.Batch, i int) (line int, err error)

	// Trace is [Index.Trace] for block i. For a blob it does nothing, and returns nil.
	Trace(b *event.Batch, i int) (*Trace, error)

	// Start is [Index.Start] for block i. For a blob it returns zeros.
	Start(i int) (line, column int, err error)
}

// A Span tells where in its document a block lies.
type Span struct {
	First   int  // the number of the first node that begins in it, or after it
	Depth   int  // the nodes that are open at its start
	Partial bool // its last value goes on in the next block
}

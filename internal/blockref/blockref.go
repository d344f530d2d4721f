// Package blockref is how package blob writes and opens an index, without that
// being part of its promised API.
//
// An index is laid out as a blob is, but in place of each block of values it has
// a reference to where those are. Package inplace makes and follows the references.
package blockref

import (
	"io"

	"github.com/copse/copse/core/event"
)

// The most that one block may have.
const (
	MaxNodes = 1 << 20
	MaxCarry = 2 << 20
)

// A Ref stands for one block.
type Ref struct {
	Data     []byte // for [Index.Resolve]
	Nodes    int    // that begin in the block
	Carry    int    // the bytes at its start that continue a value
	EndDepth int    // the nodes that are open at its end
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

	// Resolve replaces the events and text in b with those of the block that data
	// refers to. Only the first event may be a More.
	Resolve(b *event.Batch, data []byte) error
}

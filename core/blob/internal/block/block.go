// Package block codes the text of a document: its values and its layout.
//
// A [Cutter] cuts the event stream into jobs, an [Encoder] turns each job into
// a stored block, and a [Block] turns that back into events. The tree already
// knows every node's label and depth, so a block stores neither: it is decoded
// in step with a walk over its nodes. docs/format.md has the bytes.
//
// A mark is an Open, Leaf or Close event. A gap is the layout before a mark, or
// after a block's last mark; most gaps are empty.
package block

import "github.com/copse/copse/core/event"

const (
	// MaxSize bounds a block's cost, and each of its frames.
	MaxSize = 2 << 20

	// MaxMarks bounds the marks in a block.
	MaxMarks = MaxSize / markCost

	// A block's cost is its text plus markCost for each mark, so that a block
	// with little text still covers a bounded part of the tree.
	markCost = 2
)

// A Span is the stretch of a document that a block covers.
type Span struct {
	First    int  // the preorder number of the first node that begins here
	Nodes    int  // how many begin here
	Carry    int  // the bytes at the start that continue the value of node First-1
	Depth    int  // the nodes that are open at the start
	EndDepth int  // and at the end
	Partial  bool // the last value continues in the next block
}

// End returns the number of the first node after the span.
func (s Span) End() int { return s.First + s.Nodes }

var (
	closeMark = event.New(event.Close, 0)
	edgeMark  = event.New(event.Space, 0) // stands for what lies beyond either end of a block
)

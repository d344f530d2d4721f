package tokenizer

// This file tells where nodes are in the source: by [event.Shift], and for a trace.
// A member begins with its key, though its event comes after the layout round its colon.

import (
	"bytes"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
	"github.com/copse/copse/internal/linefeed"
)

// A place is what the careful path knows of the node that it is reading.
type place struct {
	shift int   // the line ends passed, less the line feeds given, that are not in the batch yet
	start int64 // of the node
	value int64 // of its value, after any key
}

// settle adds the shift so far to the batch.
func (r *Reader) settle(inValue bool) {
	format.AddShift(&r.out, r.place.shift, inValue)
	r.place.shift = 0
}

// beginNode emits what comes before a node. The caller must settle after the node's key.
func (r *Reader) beginNode() {
	if key := bytes.LastIndexByte(r.gap, label.KeyMark); r.top().closer != '}' {
		r.place.start = r.place.value
		r.settle(false)
	} else if key >= 0 {
		below := linefeed.Count(r.gap[key:])
		format.AddShift(&r.out, -below, false)
		r.place.shift += below
	}
	r.flushGap()
	r.top().children++
}

// shiftLast is for the node that the fast path has just added. There are so many
// line feeds between its key and its value, and so many escaped in the value.
func (r *Reader) shiftLast(below, escaped int) {
	out := &r.out
	last := len(out.Events) - 1
	if below > 0 {
		out.Shifts = append(out.Shifts, event.Shift{Event: last, Lines: -below})
	}
	format.AddShift(out, below-escaped, out.Events[last].Op() == event.Leaf)
}

// countCR notes the byte that comes next if it is a carriage return that ends a line by itself.
func (r *Reader) countCR() {
	if r.in.peek(0) == '\r' && r.in.peek(1) != '\n' {
		r.place.shift++
	}
}

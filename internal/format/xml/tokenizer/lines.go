package tokenizer

// This file notes the line ends that the events' text lacks: see [event.Shift].

import (
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xmlchar"
)

// betweenNodes reports whether no value is in progress, not even white space.
func (r *Reader) betweenNodes() bool {
	return r.value.blank && r.value.start == len(r.out.Text) && !r.value.continued
}

// shift notes line ends that come next. Those in a value wait for its event, and
// so do those in white space, which may yet be the start of a text.
func (r *Reader) shift(lines int) {
	if r.betweenNodes() {
		format.AddShift(&r.out, lines, false)
	} else {
		r.value.shift += lines
	}
}

// shiftTape is shift for the fast path.
func (r *Reader) shiftTape(lines int, inValue bool) {
	r.out.Shifts = append(r.out.Shifts, event.Shift{Event: len(r.out.Events) + r.tape.numEvents, Lines: lines, InValue: inValue})
}

// pass passes markup of the given size.
func (r *Reader) pass(size int) {
	if !r.in.inEntity() {
		var passed format.Position
		passed.Pass(r.in.next(size))
		r.shift(passed.Lines)
	}
	r.in.pos += size
}

// passSpace passes the white space character that comes next, or a whole line end.
func (r *Reader) passSpace() {
	if c := r.in.peek(0); (c == '\n' || c == '\r') && !r.in.inEntity() {
		if r.shift(1); r.in.has("\r\n") {
			r.in.pos++
		}
	}
	r.in.pos++
}

// skipSpace passes white space in markup, and reports whether there was any.
func (r *Reader) skipSpace() (found bool) {
	for ; xmlchar.IsSpace(r.in.peek(0)); found = true {
		r.passSpace()
	}
	return found
}

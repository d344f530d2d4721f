package tokenizer

// This file reads the top level, where a log may have lines that are not JSON.
// Whether a line is one shows only when reading it goes wrong, so each record is
// held back until it is closed, and can be taken again as text.

import (
	"bytes"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

// maxHeld is how much of a record is held back.
const maxHeld = 1 << 20

type lines struct {
	// What there was before the held record, whose text starts at input.held.
	events, lengths, text, shifts int
	nodes, children, labels       int

	container     bool  // the last top-level value is one
	records       bool  // a container has had a line to itself, so a value a line is to be expected
	start, reread int64 // where reading began, and the bytes that it has gone back over

	probing bool // the first break ends the reading
	broke   bool
}

// topLevel reads a value outside all containers.
func (r *Reader) topLevel() {
	in, l := &r.in, &r.lines
	c := r.layout()
	for ; c == ',' && l.container; c = r.layout() {
		r.log.Fault(badPunctuation, "a comma comes after a top-level value", "left it out")
		in.pos++
	}
	if c == end {
		in.held = -1
		r.finish()
		return
	}
	if r.log.Strict && r.top().children > 0 {
		r.log.Fail("more follows the first value")
	}
	if l.container = c == '{' || c == '['; l.container || bytes.IndexByte(r.gap, '\n') >= 0 {
		if in.held = -1; in.stop == never && r.batchIsFull() {
			return
		}
	}
	if in.held < 0 {
		r.flushGap()
		r.settle(false)
		in.held = in.pos
		l.events, l.lengths, l.text, l.shifts = len(r.out.Events), len(r.out.Lengths), len(r.out.Text), len(r.out.Shifts)
		l.nodes, l.children, l.labels = r.nodes, r.top().children, len(r.keys.events)
	}
	r.value(c, &r.keys.item)
}

// release lets go of the held record if it has been closed, or is too long.
func (r *Reader) release() {
	switch in, l := &r.in, &r.lines; {
	case in.held < 0:
	case in.pos-in.held > maxHeld:
		in.held = -1
	case len(r.open) == 1 && l.container:
		l.records = l.records || bytes.IndexByte(in.buf[in.held:in.pos], '\n') < 0
		in.held = -1
	case len(r.open) == 1 && r.leaf.end == 0:
		// A number or a string is held to the end of its line, since words after it make all of that line text.
		if c := in.peek(0); c == '\n' || c == '\r' {
			in.held = -1
		}
	}
}

// broken reports a fault in a record's structure. It returns true if the record
// has been ended instead, and false if the caller is to apply the remedy.
func (r *Reader) broken(kind, cause, remedy string, args ...any) bool {
	if r.retake() {
		return true
	}
	if r.lines.records && r.atLineBreak() {
		r.log.Fault(format.CutOff, "a record ends with its line", "closed what was open")
		if r.leaf.end != 0 {
			r.endLeaf()
		}
		for len(r.open) > 1 {
			r.pop()
		}
		return true
	}
	r.log.Fault(kind, cause, remedy, args...)
	return false
}

// atLineBreak reports whether the next record seems to begin here, or after the line end here.
func (r *Reader) atLineBreak() bool {
	n := len(r.in.lineEnd())
	return r.in.peek(n) == '{' && (n > 0 || bytes.HasSuffix(r.gap, []byte("\n")))
}

// retake takes the first line of a broken record as text, if that record is held
// and lies among others that have a line each. It reports whether it did.
func (r *Reader) retake() bool {
	in, l := &r.in, &r.lines
	if l.probing {
		l.broke, r.done = true, true
		return true
	}
	if r.guessing {
		r.log.Err = errWrongGuess
		return true
	}
	// Lines that each open a bracket would otherwise be read again and again.
	affordable := l.reread <= 4*(in.offset()-l.start)+maxHeld
	if !affordable && in.stop != never {
		r.log.Err = format.ErrNotResumable
	}
	if r.log.Strict || in.held < 0 || in.pos-in.held > maxHeld || !affordable || !l.records && !r.recordIsNext() {
		in.held = -1
		return false
	}
	l.records = true
	r.textLine()
	return true
}

// recordIsNext reports whether the line after the first of the held record is a record by itself.
func (r *Reader) recordIsNext() bool {
	in := &r.in
	back := in.held - in.pos
	start := back + in.until(back, "\n", maxHeld) + 1
	if in.peek(start-1) != '\n' {
		return false
	}
	size := in.until(start, "\n", maxHeld)
	return size > 0 && IsRecord(in.buf[in.pos+start:][:size])
}

// textLine goes back to the start of the held record, and begins a text that runs to the end of that line.
func (r *Reader) textLine() {
	in, l := &r.in, &r.lines
	if l.probing {
		l.broke, r.done = true, true
		return
	}
	if in.held >= 0 {
		r.popTo(1)
		r.out.Events, r.out.Lengths, r.out.Text = r.out.Events[:l.events], r.out.Lengths[:l.lengths], r.out.Text[:l.text]
		r.out.Shifts = r.out.Shifts[:l.shifts]
		r.trace.Cut(l.events)
		r.nodes, r.top().children = l.nodes, l.children
		r.dropLabels(l.labels)
		l.reread += int64(in.pos - in.held)
		in.pos, in.held = in.held, -1
	}
	l.container, r.leaf = false, partial{}
	line := in.next(min(in.until(0, "\r\n", excerptSize), excerptSize))
	r.log.Fault(badLine, `"%s" is not JSON`, "kept the line as text", format.Excerpt(line))
	r.top().children++
	r.addLeaf(r.nameless(label.Text, label.Item), nil)
	r.trace.Reach(&r.out, in.offset())
	r.leaf = partial{end: '\n'}
}

// excerptSize is more bytes than a message quotes.
const excerptSize = 256

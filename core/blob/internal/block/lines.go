package block

import (
	"slices"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/linefeed"
)

// Lines is what must be known, besides a block's text, to tell the line of each
// of its marks and of its final edge.
type Lines struct {
	Count  int     // how far the edge is below that of the block before
	Misses []Shift // what its shifts differ by from those predicted; by ascending slot, and none of 0 lines
}

// A Shift is the sum of the [event.Shift] values in one slot. The block's mark k
// has two: slot 2k is the value before it, and 2k+1 the gap between them.
type Shift struct{ Slot, Lines int }

func slotOf(mark int, inValue bool) int {
	if inValue {
		return 2 * mark
	}
	return 2*mark + 1
}

// A shiftQueue holds the shifts that are in no block yet. Its slots count from
// the start of the block in progress.
type shiftQueue []Shift

// addBatch adds the shifts of b, which comes after so many marks.
func (q *shiftQueue) addBatch(b *event.Batch, marks int) {
	passed := 0
	for _, s := range b.Shifts {
		for ; passed < min(s.Event, len(b.Events)); passed++ {
			if isMark(b.Events[passed]) {
				marks++
			}
		}
		q.add(slotOf(marks, s.InValue), s.Lines)
	}
}

func (q *shiftQueue) add(slot, lines int) {
	i := len(*q)
	for i > 0 && (*q)[i-1].Slot > slot {
		i--
	}
	if i > 0 && (*q)[i-1].Slot == slot {
		(*q)[i-1].Lines += lines
	} else {
		*q = slices.Insert(*q, i, Shift{slot, lines})
	}
}

// take appends to dst the shifts of a block that has so many marks, and owns the slots before end.
func (q *shiftQueue) take(dst []Shift, marks, end int) []Shift {
	rest := (*q)[:0]
	for _, s := range *q {
		if s.Slot >= end {
			rest = append(rest, Shift{s.Slot - 2*marks, s.Lines})
		} else if s.Lines != 0 {
			dst = append(dst, s)
		}
	}
	*q = rest
	return dst
}

// marks returns how many the block in progress has.
func (c *Cutter) marks() int { return (c.cost - len(c.job.text)) / markCost }

// takeLines returns the lines of the block in progress.
//
// The shifts of a text are known only once it has ended. So if the block ends
// inside one, the line feeds that it has of that text are passed on to the next
// block too, and its edge stays on a true line.
func (c *Cutter) takeLines(inText bool) Lines {
	marks := c.marks()
	end, owed := slotOf(marks+1, true), 0
	if inText {
		end, owed = slotOf(marks, c.last == event.Leaf), linefeed.Count(c.job.lastText())
	}
	if c.taken = c.shifts.take(c.taken[:0], marks, end); owed > 0 {
		c.taken = append(c.taken, Shift{end, -owed})
		c.shifts.add(end-2*marks, owed)
	}
	l := Lines{linefeed.Count(c.job.text), predict(nil, c.taken, c.job.events, encoding)}
	for _, s := range c.taken {
		l.Count += s.Lines
	}
	return l
}

// lastText returns the value or the gap with which the job ends.
func (j *job) lastText() []byte {
	isSpace := func(back int) bool { return back <= len(j.events) && j.events[len(j.events)-back].Op() == event.Space }
	size := int(j.lengths[len(j.lengths)-1])
	for back := 2; isSpace(1) && isSpace(back); back++ {
		size += int(j.lengths[len(j.lengths)-back])
	}
	return j.text[len(j.text)-size:]
}

// AddTo gives b, which holds the events of the block, its shifts.
func (l Lines) AddTo(b *event.Batch) {
	at, marks := 0, 0
	for _, s := range predict(nil, l.Misses, b.Events, decoding) {
		// To the mark itself, or for a value's shift to just after that value.
		inValue := s.Slot%2 == 0
		for ; at < len(b.Events); at++ {
			e := b.Events[at]
			if marks == s.Slot/2 && (isMark(e) || inValue && e.Op() == event.Space) {
				break
			}
			if isMark(e) {
				marks++
			}
		}
		b.Shifts = append(b.Shifts, event.Shift{Event: at, Lines: s.Lines, InValue: inValue})
	}
}

// The directions of predict.
const encoding, decoding = -1, +1

// predict turns a block's shifts into the misses of a predictor, or back, and
// appends them to dst. Programs that break lines inside tags do so by habit, so it
// guesses that a gap's shift is the last one between the same marks.
func predict(dst, shifts []Shift, events []event.Event, direction int) []Shift {
	if len(shifts) == 0 {
		return dst
	}
	var guesses [1 << exactBits]int
	var context uint32
	slot := 1
	for _, e := range events {
		if !isMark(e) {
			continue
		}
		for ; len(shifts) > 0 && shifts[0].Slot < slot; shifts = shifts[1:] {
			dst = append(dst, shifts[0])
		}
		given := 0
		if len(shifts) > 0 && shifts[0].Slot == slot {
			given, shifts = shifts[0].Lines, shifts[1:]
		}
		if e.Op() == event.Close {
			e = closeMark
		}
		guess := &guesses[(context+uint32(e)*0xC2B2AE35)>>(32-exactBits)]
		result := given + direction**guess
		if *guess = given; direction == decoding {
			*guess = result
		}
		if result != 0 {
			dst = append(dst, Shift{slot, result})
		}
		context, slot = uint32(e)*0x85EBCA6B+uint32(*guess)*0x9E3779B1, slot+2
	}
	return append(dst, shifts...)
}

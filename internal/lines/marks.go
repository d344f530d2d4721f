package lines

import (
	"iter"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/linefeed"
)

// A Mark is an Open, Leaf or Close event of a block, or the edge after its last event.
type Mark struct {
	Index    int      // in the block's events
	Op       event.Op // Space for the edge
	Line     int
	ValueEnd int // the line on which the value just before it ends, or 0 if there is none
}

// Marks yields the marks of a block whose lines count on from line.
func Marks(b *event.Batch, line int) iter.Seq[Mark] {
	return func(yield func(Mark) bool) {
		text, lengths, shifts := b.Text, b.Lengths, b.Shifts
		valueEnd := 0
		for i := range len(b.Events) + 1 {
			for ; len(shifts) > 0 && shifts[0].Event <= i; shifts = shifts[1:] {
				if line += shifts[0].Lines; shifts[0].InValue {
					valueEnd += shifts[0].Lines
				}
			}
			if i == len(b.Events) {
				yield(Mark{i, event.Space, line, valueEnd})
				return
			}
			op := b.Events[i].Op()
			if op <= event.Leaf {
				if !yield(Mark{i, op, line, valueEnd}) {
					return
				}
				valueEnd = 0
			}
			if op >= event.Leaf {
				if line += linefeed.Count(text[:lengths[0]]); op != event.Space {
					valueEnd = line
				}
				text, lengths = text[lengths[0]:], lengths[1:]
			}
		}
	}
}

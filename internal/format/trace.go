package format

import "github.com/copse/copse/core/event"

// AddShift adds a shift after the last of b's events.
func AddShift(b *event.Batch, lines int, inValue bool) {
	if lines != 0 {
		b.Shifts = append(b.Shifts, event.Shift{Event: len(b.Events), Lines: lines, InValue: inValue})
	}
}

// A Trace gathers [Stretch.Starts] for a reader. The zero Trace is off, and does nothing.
type Trace struct {
	On     bool
	Starts []int64
}

// Reach says that those of b's events which have no start yet begin at offset.
func (t *Trace) Reach(b *event.Batch, offset int64) {
	for t.On && len(t.Starts) < len(b.Events) {
		t.Starts = append(t.Starts, offset)
	}
}

// Cut takes back all but the first n events.
func (t *Trace) Cut(n int) { t.Starts = t.Starts[:min(n, len(t.Starts))] }

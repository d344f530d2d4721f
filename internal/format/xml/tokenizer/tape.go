package tokenizer

import "github.com/copse/copse/core/event"

// A tape collects the fast path's events until they are added to the batch.
// Like a window, it masks its indexes and so needs no checks.
type tape struct {
	events  [tapeSize]event.Event
	lengths [tapeSize]uint32
	tapeMark
}

// A tapeMark counts what a tape holds.
type tapeMark struct{ numEvents, numLengths, numNodes int }

const (
	tapeSize = 1 << 11

	// maxSkimmed is the most attributes that the fast path reads in one tag.
	maxSkimmed = 250
)

// hasRoom reports whether text and a tag are sure to fit.
func (m tapeMark) hasRoom() bool { return m.numEvents+maxSkimmed+3 <= tapeSize }

func (t *tape) add(e event.Event) {
	t.events[t.numEvents&(tapeSize-1)] = e
	t.numEvents++
}

func (t *tape) addText(e event.Event, size int) {
	t.add(e)
	t.lengths[t.numLengths&(tapeSize-1)] = uint32(size)
	t.numLengths++
}

func (t *tape) addLeaf(e event.Event, size int) {
	t.addText(e, size)
	t.numNodes++
}

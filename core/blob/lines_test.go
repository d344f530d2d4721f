package blob

import (
	"errors"
	"testing"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/blockref"
)

// withLines returns a blob that is larger than the first read, and has a shift at every other event.
func withLines(t *testing.T) []byte {
	m, _, _ := openLarge(t)
	events := m.events(nil)
	b := &events.batches[0]
	for i := 0; i < len(b.Events); i += 2 {
		b.Shifts = append(b.Shifts, event.Shift{Event: i, Lines: 1 + i%7})
	}
	return pack(t, events, Options{}, 32<<10)
}

func TestLinesAreFetchedOnlyWhenWantedAndTheirDamageLosesNothingElse(t *testing.T) {
	r := &remote{data: withLines(t)}
	d, err := Open(r)
	if err != nil {
		t.Fatal(err)
	}
	s, _ := d.section(linesTag)
	if _, err := d.ValueSize(50); err != nil || r.trips != 2 || s.end() > d.header.tail || len(d.lines.sheets) < 2 {
		t.Fatalf("%v after %d reads; %d sheets end at %d, and the tail begins at %d", err, r.trips, len(d.lines.sheets), s.end(), d.header.tail)
	}
	blocks := d.Events().(blockref.Blocks)
	if i, err := blocks.FindLine(1); i != 0 || err != nil || r.trips != 3 {
		t.Errorf("line 1 is in block %d, after %d reads (%v)", i, r.trips, err)
	}

	r.data[s.end()-1] ^= 1
	if _, err := blocks.Read(new(event.Batch), blocks.Len()-1); !errors.Is(err, ErrChecksum) {
		t.Errorf("reading damaged lines: %v", err)
	}
	if _, err := d.ValueSize(d.tree.Len() - 1); err != nil {
		t.Errorf("reading a value beside them: %v", err)
	}
	if err := d.Check(nil); !errors.Is(err, ErrChecksum) {
		t.Errorf("Check = %v", err)
	}
}

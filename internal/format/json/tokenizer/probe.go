package tokenizer

import (
	"bytes"
	"io"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

// A Probe is what came of reading some text as far as the first break in its structure.
type Probe struct {
	Bracketed bool // the first value is an object or an array
	Values    int  // before the break
	Broken    bool // there is one
	Warnings  bool // there are lesser faults
}

// Try probes text, which may be the start of something longer.
func Try(text []byte) Probe { return probe(text, format.ErrTruncated) }

// IsRecord reports whether a line holds a whole object or array, and nothing else.
func IsRecord(line []byte) bool {
	line = bytes.TrimRight(line, " \t\r\n")
	if len(line) < 2 || line[0] != '{' && line[0] != '[' || line[len(line)-1] != line[0]+2 { // ASCII has each closer two after its opener
		return false
	}
	return !probe(line, io.EOF).Broken
}

func probe(text []byte, ending error) Probe {
	r := New(&textSource{text, ending}, format.ReadOptions{})
	r.lines.probing = true
	for b, err := new(event.Batch), error(nil); err == nil; {
		err = r.Next(b)
	}
	items := r.keys.item.events
	isFirst := func(t label.Type) bool { return items[t].Label() == 1 } // the root has label 0
	return Probe{isFirst(label.Object) || isFirst(label.Array), r.nodes - 1, r.lines.broke, len(r.log.Report().Counts) > 0}
}

// A textSource is a [format.Source] of text in memory.
type textSource struct {
	text   []byte
	ending error
}

func (s *textSource) Read(p []byte) (int, error) {
	n := copy(p, s.text)
	if s.text = s.text[n:]; n == 0 {
		return 0, s.ending
	}
	return n, nil
}

func (*textSource) TranscodedFrom() string { return "" }

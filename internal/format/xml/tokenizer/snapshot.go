package tokenizer

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"slices"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/dtd"
)

// A snapshot is the State of a [format.Cut]. Inside a start tag it is followed by
// the tag's attributes so far, each after a space.
type snapshot struct {
	Prolog
	State             state
	Section           uint8 // an index in sections
	InText, Continued bool

	Quote                   uint8
	Collapse, Begun, Spaced bool
}

// Prolog is the part of a snapshot that seldom changes once the root has begun.
type Prolog struct {
	Doctype                       doctypePlace
	Rooted, Standalone, Version11 bool
}

// A doctypePlace says where the DOCTYPE is, so that any reader can parse it again.
type doctypePlace struct {
	Offset     int64
	Size       int32 // of the text that was parsed, or 0 if there is no DOCTYPE
	Checksum   uint32
	Standalone bool
}

var (
	stateSize = binary.Size(snapshot{})
	sections  = []*section{nil, &comment, &instruction, &cdata}
)

func (s *snapshot) marshal() []byte {
	data, _ := binary.Append(nil, le, s) // its size is fixed
	return data
}

// parseSnapshot returns the zero snapshot for the start of the text, which has no state.
func parseSnapshot(data []byte) (s snapshot, attributes []byte) {
	n, _ := binary.Decode(data, le, &s)
	return s, data[n:]
}

// betweenNodes returns the state between two nodes in the root element, given an earlier one.
func betweenNodes(earlier []byte) []byte {
	s, _ := parseSnapshot(earlier)
	s = snapshot{Prolog: s.Prolog}
	s.Rooted = true
	return s.marshal()
}

// save returns the reader's state, once its value has been flushed.
func (s *Resumer) save() []byte {
	r := s.r
	shot := snapshot{
		Prolog: Prolog{s.stretch.doctype, r.roots > 0, r.standalone, r.version11},
		State:  r.state, InText: !r.value.blank, Continued: r.value.continued,
	}
	if r.state == inSection {
		shot.Section = uint8(slices.Index(sections, r.section))
	}
	if r.state != inAttribute {
		return shot.marshal()
	}
	t := &r.tag
	shot.Quote, shot.Collapse, shot.Begun, shot.Spaced = uint8(t.quote), t.collapse, t.begun, t.spaced
	data, count := shot.marshal(), 0
	for text, n := range r.attributes.all {
		if n.lastTag == r.tags {
			data, count = append(append(data, ' '), text...), count+1
		}
	}
	if count > stretchAttributes {
		r.giveUp()
	}
	return data
}

// restore undoes save, once the open elements are in place.
func (s *Resumer) restore(data []byte) error {
	r := s.r
	shot, attributes := parseSnapshot(data)
	r.hasDoctype, r.standalone, r.version11, r.roots = shot.Doctype.Size > 0, shot.Standalone, shot.Version11, 0
	if shot.Rooted {
		r.roots = 1
	}
	r.state, r.section = shot.State, sections[shot.Section]
	r.value.blank, r.value.continued = !shot.InText, shot.Continued
	if r.state == inAttribute {
		last := len(r.open) - 1 // its node has begun, but its tag has not ended
		r.tag = tag{
			element: r.open[last], began: math.MinInt64 / 2,
			quote: rune(shot.Quote), collapse: shot.Collapse, begun: shot.Begun, spaced: shot.Spaced,
		}
		r.tag.element.open--
		r.open = r.open[:last]
		r.tags++
		for text := range bytes.SplitSeq(attributes[1:], []byte{' '}) {
			r.intern(&r.attributes, text).lastTag = r.tags
		}
	}
	return s.loadDoctype(shot.Doctype)
}

func (s *Resumer) loadDoctype(place doctypePlace) error {
	if place == s.stretch.doctype {
		return nil
	}
	d := new(dtd.Doctype)
	if place.Size > 0 {
		text := make([]byte, place.Size)
		if _, err := s.text.ReadAt(text, place.Offset); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if crc32.ChecksumIEEE(text) != place.Checksum {
			return format.ErrChanged
		}
		d = dtd.Parse(text, dtd.Options{Standalone: place.Standalone, Expansion: stretchExpansion})
	}
	s.stretch.doctype = place
	s.r.setDoctype(d)
	return nil
}

package tokenizer

import (
	"bytes"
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
	prolog
	state             state
	section           uint8 // an index in sections
	inText, continued bool

	quote                   uint8
	collapse, begun, spaced bool
}

// A prolog is the part of a snapshot that seldom changes once the root has begun.
type prolog struct {
	doctype                       doctypePlace
	rooted, standalone, version11 bool
}

// A doctypePlace says where the DOCTYPE is, so that any reader can parse it again.
type doctypePlace struct {
	Offset     int64
	Size       int32 // of the text that was parsed, or 0 if there is no DOCTYPE
	Checksum   uint32
	Standalone bool
}

var sections = []*section{nil, &comment, &instruction, &cdata}

// stateSize is that of a marshalled snapshot: its numbers, and two bytes of flags.
const stateSize = 21

func (s *snapshot) flags() [9]*bool {
	return [...]*bool{&s.doctype.Standalone, &s.rooted, &s.standalone, &s.version11, &s.inText, &s.continued, &s.collapse, &s.begun, &s.spaced}
}

func (s *snapshot) marshal() []byte {
	var flags uint16
	for i, flag := range s.flags() {
		if *flag {
			flags |= 1 << i
		}
	}
	data := le.AppendUint64(make([]byte, 0, stateSize), uint64(s.doctype.Offset))
	data = le.AppendUint32(le.AppendUint32(data, uint32(s.doctype.Size)), s.doctype.Checksum)
	return append(le.AppendUint16(data, flags), byte(s.state), s.section, s.quote)
}

// parseSnapshot returns the zero snapshot for the start of the text, which has no state.
func parseSnapshot(data []byte) (s snapshot, attributes []byte) {
	if len(data) < stateSize {
		return s, nil
	}
	s.doctype = doctypePlace{Offset: int64(le.Uint64(data)), Size: int32(le.Uint32(data[8:])), Checksum: le.Uint32(data[12:])}
	for i, flag := range s.flags() {
		*flag = le.Uint16(data[16:])>>i&1 == 1
	}
	s.state, s.section, s.quote = state(data[18]), data[19], data[20]
	return s, data[stateSize:]
}

// betweenNodes returns the state between two nodes in the root element, given an earlier one.
func betweenNodes(earlier []byte) []byte {
	s, _ := parseSnapshot(earlier)
	s = snapshot{prolog: s.prolog}
	s.rooted = true
	return s.marshal()
}

// save returns the reader's state, once its value has been flushed.
func (s *Resumer) save() []byte {
	r := s.r
	shot := snapshot{
		prolog: prolog{s.stretch.doctype, r.roots > 0, r.standalone, r.version11},
		state:  r.state, inText: !r.value.blank, continued: r.value.continued,
	}
	if r.state == inSection {
		shot.section = uint8(slices.Index(sections, r.section))
	}
	if r.state != inAttribute {
		return shot.marshal()
	}
	t := &r.tag
	shot.quote, shot.collapse, shot.begun, shot.spaced = uint8(t.quote), t.collapse, t.begun, t.spaced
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
	r.hasDoctype, r.standalone, r.version11, r.roots = shot.doctype.Size > 0, shot.standalone, shot.version11, 0
	if shot.rooted {
		r.roots = 1
	}
	r.state, r.section = shot.state, sections[shot.section]
	r.value.blank, r.value.continued = !shot.inText, shot.continued
	if r.state == inAttribute {
		last := len(r.open) - 1 // its node has begun, but its tag has not ended
		r.tag = tag{
			element: r.open[last], began: math.MinInt64 / 2,
			quote: rune(shot.quote), collapse: shot.collapse, begun: shot.begun, spaced: shot.spaced,
		}
		r.tag.element.open--
		r.open = r.open[:last]
		r.tags++
		for text := range bytes.SplitSeq(attributes[1:], []byte{' '}) {
			r.intern(&r.attributes, text).lastTag = r.tags
		}
	}
	return s.loadDoctype(shot.doctype)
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

package query

import (
	"bytes"
	"fmt"
	"unicode"
	"unicode/utf8"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

const (
	previewWidth = 100     // characters, before the ellipsis
	previewBytes = 1 << 10 // read of a value: enough for that width after some white space
	leadBytes    = 24      // shown before a match

	matchWindow  = 256 << 10 // of a value, searched at a time
	matchOverlap = 4 << 10   // the longest match that is found across two windows
)

// AppendPreview appends one short line that shows a node, as its format sees fit.
// White space is collapsed and control characters are spelled out, so the line
// is safe to print.
func (d *Describer) AppendPreview(dst []byte, node int) (result []byte, err error) {
	defer tree.Recover(&err)
	v, err := d.doc.Select(node)
	if err != nil {
		return nil, err
	}
	l := line{text: dst, room: previewWidth}
	d.pieces = d.doc.Format.AppendPreview(d.pieces[:0], d.doc, v)
	for _, piece := range d.pieces {
		switch {
		case !piece.Value:
			l.write(piece.Text)
		case piece.Node == 0:
			err = d.nearMatch(&l, node)
		default:
			err = d.start(&l, piece.Node, piece.Escaped)
		}
		if err != nil || l.room < 0 {
			break
		}
	}
	return l.text, err
}

// start shows the start of a value.
func (d *Describer) start(l *line, node int, escaped bool) (err error) {
	d.value, err = d.doc.ReadValue(d.value[:0], node, 0, previewBytes+1)
	if escaped && bytes.ContainsAny(d.value, "<&") {
		// A preview is for people, so an ampersand is escaped only where it would mislead.
		for _, swap := range [][2]string{{"&amp;", "&amp;amp;"}, {"&lt;", "&amp;lt;"}, {"<", "&lt;"}} {
			d.value = bytes.ReplaceAll(d.value, []byte(swap[0]), []byte(swap[1]))
		}
	}
	l.writeValue(d.value)
	return err
}

// nearMatch shows a value from shortly before the query's match.
func (d *Describer) nearMatch(l *line, node int) error {
	if d.Query == nil {
		return d.start(l, node, false)
	}
	match, err := d.Query.FirstMatch(d.doc, node, d.Reach)
	if err != nil {
		return err
	}
	if match <= 2*leadBytes {
		return d.start(l, node, false)
	}
	// The lead may begin inside a character, so a little more is read.
	from := utf8.UTFMax
	if d.value, err = d.doc.ReadValue(d.value[:0], node, match-leadBytes-utf8.UTFMax, from+previewBytes+1); err != nil {
		return err
	}
	for from > 0 && !utf8.RuneStart(d.value[from]) {
		from--
	}
	l.write("…")
	l.writeValue(d.value[from:])
	return nil
}

// FirstMatch returns how many bytes into a node's value a text search first matches,
// or -1. It gives up after about reach bytes, but never within the first 256 KB. A match
// that goes on into the next value counts if there is no other.
func (q *Query) FirstMatch(doc format.Document, node int, reach int64) (offset int64, err error) {
	if q.expr != nil {
		return -1, nil
	}
	var window []byte
	for from := int64(0); ; from += matchWindow - matchOverlap {
		if window, err = doc.ReadValue(window[:0], node, from, matchWindow); err != nil {
			return -1, err
		}
		matches := q.search.Pattern.Ranges(window, 1)
		if len(matches) == 0 {
			if len(window) == matchWindow && from+matchWindow < reach {
				continue
			}
			matches = q.search.Pattern.Fragments(window)
		}
		if len(matches) == 0 {
			return -1, nil
		}
		return from + int64(matches[len(matches)-1][0]), nil
	}
}

// A line is text that ends in an ellipsis when it runs out of room.
type line struct {
	text []byte
	room int // in characters; negative once the ellipsis is written
}

func (l *line) write(text string) {
	for _, r := range text {
		l.writeRune(r)
	}
}

// writeValue writes up to previewBytes of a value, with its white space
// trimmed and collapsed.
func (l *line) writeValue(value []byte) {
	begun, gap := false, false
	for i := 0; i < len(value) && l.room >= 0; {
		if i+utf8.UTFMax > previewBytes && len(value) > previewBytes {
			l.cut()
			return
		}
		r, size := utf8.DecodeRune(value[i:])
		if i += size; r == ' ' || r == '\t' || r == '\r' || r == '\n' {
			gap = begun
			continue
		}
		if gap {
			l.writeRune(' ')
		}
		l.writeRune(r)
		begun, gap = true, false
	}
}

func (l *line) writeRune(r rune) {
	switch {
	case l.room <= 0:
		l.cut()
	case r < ' ' || r > '~' && (r < 0xA0 || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)):
		l.text = fmt.Appendf(l.text, `\u%04x`, r)
		l.room = max(l.room-len(`\u0000`), 0)
	default:
		l.text = utf8.AppendRune(l.text, r)
		l.room--
	}
}

func (l *line) cut() {
	if l.room >= 0 {
		l.text, l.room = append(l.text, "…"...), -1
	}
}

package query

import (
	"bytes"
	"fmt"
	"unicode"
	"unicode/utf8"

	"github.com/copse/copse/core/tree"
)

const (
	previewWidth = 100       // characters, before the ellipsis
	previewBytes = 1 << 10   // read of a value: enough for that width after some white space
	leadBytes    = 24        // shown before a match
	matchReach   = 256 << 10 // how far into a value a match is sought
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
func (d *Describer) nearMatch(l *line, node int) (err error) {
	if d.Query == nil || d.Query.expr != nil {
		return d.start(l, node, false)
	}
	if d.value, err = d.doc.ReadValue(d.value[:0], node, 0, matchReach); err != nil {
		return err
	}
	pattern, from := d.Query.search.Pattern, 0
	matches := pattern.Ranges(d.value, 1)
	if len(matches) == 0 {
		matches = pattern.Fragments(d.value)
	}
	if n := len(matches); n > 0 && matches[n-1][0] > 2*leadBytes {
		l.write("…")
		for from = matches[n-1][0] - leadBytes; !utf8.RuneStart(d.value[from]); {
			from--
		}
	}
	l.writeValue(d.value[from:])
	return nil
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

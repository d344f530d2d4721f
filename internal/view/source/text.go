package source

import (
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// WriteText writes what lies between two points, with its own line ends. A nil to
// is the end of the text.
func (v *View) WriteText(w io.Writer, from Point, to *Point) error {
	c, err := v.cursorAt(from.Place)
	if err != nil {
		return err
	}
	var text []byte
	for skip := from.Unit; c.page != nil; skip = 0 {
		parts, next, err := v.rowFrom(c)
		if err != nil {
			return err
		}
		text = text[:0]
		for _, part := range parts {
			text = append(text, part.text[part.segment().start:part.segment().next]...)
		}
		if to != nil && c.place() == to.Place {
			text, next = text[:sizeOfUnits(text, to.Unit)], cursor{}
		}
		if _, err := w.Write(text[sizeOfUnits(text, skip):]); err != nil {
			return err
		}
		c = next
	}
	return nil
}

// countUnits returns the length of text in JavaScript, to which each stray byte is one character.
func countUnits(text []byte) (units int) {
	for _, c := range string(text) {
		units += utf16.RuneLen(c)
	}
	return units
}

// sizeOfUnits returns how many bytes the first units of text take.
func sizeOfUnits(text []byte, units int) (size int) {
	for units > 0 && size < len(text) {
		c, n := utf8.DecodeRune(text[size:])
		units, size = units-utf16.RuneLen(c), size+n
	}
	return size
}

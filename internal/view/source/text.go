package source

import (
	"fmt"
	"unicode/utf16"
	"unicode/utf8"
)

// MaxText is the most that [View.Text] returns.
const MaxText = 16 << 20

// Text returns what lies between two points, with its own line ends. A nil to is the end of the text.
func (v *View) Text(from Point, to *Point) ([]byte, error) {
	c, err := v.cursorAt(from.Place)
	if err != nil {
		return nil, err
	}
	var text []byte
	for c.page != nil {
		parts, next, err := v.rowFrom(c)
		if err != nil {
			return nil, err
		}
		start := len(text)
		for _, part := range parts {
			text = append(text, part.text[part.segment().start:part.segment().next]...)
		}
		if to != nil && c.place() == to.Place {
			text, next = text[:start+sizeOfUnits(text[start:], to.Unit)], cursor{}
		}
		if c = next; len(text) > MaxText {
			return nil, fmt.Errorf("the selection is over %d MB, which is too much to copy; export it instead", MaxText>>20)
		}
	}
	return text[sizeOfUnits(text, from.Unit):], nil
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

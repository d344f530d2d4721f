// Package escape writes long streams of text in which some bytes must be replaced.
package escape

import (
	"fmt"
	"io"
)

// A Table gives the replacement for each byte that needs one.
type Table [256]string

// NewTable returns a table that has special, and control's result for the other
// characters below a space.
func NewTable(control func(c byte) string, special map[byte]string) *Table {
	var table Table
	for c := range byte(' ') {
		table[c] = control(c)
	}
	for c, s := range special {
		table[c] = s
	}
	return &table
}

var (
	// None replaces nothing.
	None = new(Table)

	// JSON is for the inside of a JSON string.
	JSON = NewTable(
		func(c byte) string { return fmt.Sprintf(`\u%04x`, c) },
		map[byte]string{'"': `\"`, '\\': `\\`, '\b': `\b`, '\f': `\f`, '\n': `\n`, '\r': `\r`, '\t': `\t`})
)

const flushSize = 64 << 10

// A Buffer gathers small pieces into large writes. Unlike a bufio.Writer it
// lets them be appended, with no call or error check for each.
type Buffer struct {
	W     io.Writer
	Bytes []byte // not yet written
}

// Add appends s as it is.
func (b *Buffer) Add(s string) { b.Bytes = append(b.Bytes, s...) }

// AddEscaped appends text, with the table's replacements.
func (b *Buffer) AddEscaped(text []byte, table *Table) {
	start := 0
	for i, c := range text {
		if table[c] != "" {
			b.Bytes = append(append(b.Bytes, text[start:i]...), table[c]...)
			start = i + 1
		}
	}
	b.Bytes = append(b.Bytes, text[start:]...)
}

// Spill writes the buffer if it is full.
func (b *Buffer) Spill() error {
	if len(b.Bytes) < flushSize {
		return nil
	}
	return b.Flush()
}

// Flush writes the buffer.
func (b *Buffer) Flush() error {
	if len(b.Bytes) == 0 {
		return nil
	}
	_, err := b.W.Write(b.Bytes)
	b.Bytes = b.Bytes[:0]
	return err
}

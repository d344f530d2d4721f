// Package export writes a blob's document out again: as XML, or as a line for
// each node. Both stream, so the document may be of any size and depth.
package export

import "io"

const flushSize = 64 << 10

// An output gathers small pieces into large writes. Unlike a bufio.Writer it
// lets them be appended, with no call or error check for each.
type output struct {
	w   io.Writer
	buf []byte
}

// An escapes table gives the replacement for each byte that needs one.
type escapes [256]string

func (o *output) add(s string) { o.buf = append(o.buf, s...) }

func (o *output) addEscaped(text []byte, table *escapes) {
	start := 0
	for i, c := range text {
		if table[c] != "" {
			o.buf = append(append(o.buf, text[start:i]...), table[c]...)
			start = i + 1
		}
	}
	o.buf = append(o.buf, text[start:]...)
}

// spill writes the buffer if it is full.
func (o *output) spill() error {
	if len(o.buf) < flushSize {
		return nil
	}
	return o.flush()
}

func (o *output) flush() error {
	if len(o.buf) == 0 {
		return nil
	}
	_, err := o.w.Write(o.buf)
	o.buf = o.buf[:0]
	return err
}

// newEscapes returns a table that has special, and control's result for the
// other characters below a space.
func newEscapes(control func(c byte) string, special map[byte]string) *escapes {
	var table escapes
	for c := range byte(' ') {
		table[c] = control(c)
	}
	for c, s := range special {
		table[c] = s
	}
	return &table
}

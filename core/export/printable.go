package export

import (
	"fmt"
	"io"
	"unicode"
	"unicode/utf8"
)

// Printable returns a writer that passes text on to w with nothing in it that a
// terminal would obey. Control characters other than tab and newline become
// escapes such as \u001b, and bytes that are not UTF-8 become such as \xff. A
// character that is cut between two writes is held until the second.
func Printable(w io.Writer) io.Writer { return &printable{w: w} }

type printable struct {
	w    io.Writer
	held []byte // the start of a character
	buf  []byte
}

func (p *printable) Write(data []byte) (int, error) {
	text, out := data, p.buf[:0]
	if len(p.held) > 0 {
		text = append(p.held, data...) //nolint:gocritic // held is replaced below
	}
	for len(text) > 0 && utf8.FullRune(text) {
		c, size := utf8.DecodeRune(text)
		switch {
		case c == utf8.RuneError && size == 1:
			out = fmt.Appendf(out, `\x%02x`, text[0])
		case unicode.IsControl(c) && c != '\t' && c != '\n':
			out = fmt.Appendf(out, `\u%04x`, c)
		default:
			out = append(out, text[:size]...)
		}
		text = text[size:]
	}
	p.held, p.buf = append(p.held[:0], text...), out
	if _, err := p.w.Write(out); err != nil {
		return 0, err
	}
	return len(data), nil
}

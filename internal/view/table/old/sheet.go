package old

import (
	"bufio"
	"bytes"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A sheet writes CSV (RFC 4180) whose cells may be of any length, and in which
// no cell is a formula. Its first error sticks.
type sheet struct {
	w         *bufio.Writer
	head      []byte // the open cell, until it is known how it must begin
	streaming bool   // the open cell outgrew head, and its opening quote is written
	column    int    // of the open cell
	err       error
}

// maxHead is how much of a cell is held back.
const maxHead = 4 << 10

func newSheet(w io.Writer) *sheet {
	s := &sheet{w: bufio.NewWriterSize(w, 64<<10)}
	s.put("\uFEFF") // without it, Excel reads UTF-8 as a legacy code page
	return s
}

// write adds text to the open cell.
func (s *sheet) write(text []byte) {
	if !s.streaming {
		if s.head = append(s.head, text...); len(s.head) <= maxHead {
			return
		}
		s.put(`"`)
		if mayBeFormula(s.head, false) {
			s.put("'")
		}
		text, s.head, s.streaming = s.head, s.head[:0], true
	}
	s.putEscaped(text)
}

// moveTo opens the cell in the given column, and reports whether that is a new
// one. It never moves left.
func (s *sheet) moveTo(column int) bool {
	moved := s.column < column
	for ; s.column < column; s.column++ {
		s.endCell()
		s.put(",")
	}
	return moved
}

// endLine fills the open line up to a number of cells, and ends it.
func (s *sheet) endLine(cells int) {
	s.moveTo(cells - 1)
	if s.column == 0 && len(s.head) == 0 && !s.streaming {
		s.put(`""`) // readers skip a blank line
	}
	s.endCell()
	s.put("\r\n")
	s.column = 0
}

func (s *sheet) endCell() {
	// Spreadsheets offer to split at semicolons and tabs too, but not in quotes.
	quoted := s.streaming || bytes.ContainsAny(s.head, "\",\r\n;\t")
	if quoted && !s.streaming {
		s.put(`"`)
	}
	if len(s.head) > 0 && mayBeFormula(s.head, true) {
		s.put("'")
	}
	s.putEscaped(s.head)
	if quoted {
		s.put(`"`)
	}
	s.head, s.streaming = s.head[:0], false
}

// fail notes an error, which may be nil.
func (s *sheet) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *sheet) put(text string) {
	_, err := s.w.WriteString(text)
	s.fail(err)
}

func (s *sheet) putEscaped(text []byte) {
	for {
		before, after, found := bytes.Cut(text, []byte(`"`))
		_, err := s.w.Write(before)
		if s.fail(err); !found {
			return
		}
		s.put(`""`)
		text = after
	}
}

func (s *sheet) flush() error { return s.w.Flush() }

// formulaSigns begin a formula. East Asian spreadsheets accept the wide forms.
const formulaSigns = "=+-@＝＋－＠"

var negativeNumber = regexp.MustCompile(`^-([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$`)

// mayBeFormula reports whether a cell that begins with head, or is head if whole
// is set, could be taken for a formula. Some programs trim a cell first, so what
// counts is its first visible character.
func mayBeFormula(head []byte, whole bool) bool {
	if head[0] == '\t' || head[0] == '\r' {
		return true
	}
	visible := bytes.TrimLeftFunc(head, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) })
	if !utf8.FullRune(visible) {
		return !whole
	}
	first, _ := utf8.DecodeRune(visible)
	return strings.ContainsRune(formulaSigns, first) && (!whole || !negativeNumber.Match(head))
}

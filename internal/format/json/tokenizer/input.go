package tokenizer

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/copse/copse/internal/format"
)

// end stands for a byte past the end of the text.
const end = -1

// never is the stop of a stream.
const never = math.MaxInt64 - 1

const (
	// The window starts small, since a folder may have many small files, and goes little past a stop.
	minRead, maxRead = 2 << 10, 128 << 10

	// slack is how many zero bytes follow the window, within its capacity. Every
	// scan stops at one, as at any control character, so none needs to compare its
	// index with a length, and all can read a word at a time.
	slack = 16
)

// An input is a window that slides over the text.
type input struct {
	buf  []byte
	pos  int // the next byte of buf
	held int // the first byte that must stay in buf, or -1

	base  int64           // the offset of buf[0] in the text
	place format.Position // of buf[0]

	stop int64 // the offset from which a stretch may end, or never

	src format.Source
	err error // why src gives no more
}

// offset returns how many bytes of the text have been passed.
func (in *input) offset() int64 { return in.base + int64(in.pos) }

// atEOF reports whether the text has ended because its file has.
func (in *input) atEOF() bool { return errors.Is(in.err, io.EOF) }

// locate returns the line and column of the next byte, counted from 1.
func (in *input) locate() (line, column int) {
	place := in.place
	place.Pass(in.buf[:in.pos])
	return place.Lines + 1, place.Columns + 1
}

// peek returns the byte k places ahead, or end.
func (in *input) peek(k int) int {
	if in.pos+k >= len(in.buf) && !in.fill(k+1) {
		return end
	}
	return int(in.buf[in.pos+k])
}

// next returns the next n bytes, or all that are left. They are valid until the
// input is looked at again.
func (in *input) next(n int) []byte {
	in.peek(max(n-1, 0))
	return in.buf[in.pos:min(in.pos+n, len(in.buf))]
}

// has reports whether s comes next.
func (in *input) has(s string) bool { return string(in.next(len(s))) == s }

// lineEnd returns the line end that comes next, or "".
func (in *input) lineEnd() string {
	switch c := in.peek(0); {
	case c == '\n':
		return "\n"
	case c == '\r' && in.peek(1) == '\n':
		return "\r\n"
	}
	return ""
}

// until returns how many bytes from k places ahead come before one of stops, or
// before the end. It gives up past limit.
func (in *input) until(k int, stops string, limit int) int {
	n := 0
	for n <= limit && in.peek(k+n) != end {
		rest := in.buf[in.pos+k+n:]
		if i := bytes.IndexAny(rest, stops); i >= 0 {
			return n + i
		}
		n += len(rest)
	}
	return n
}

// fill slides the window until n bytes lie ahead in it, and reports whether there are so many.
func (in *input) fill(n int) bool {
	if in.err != nil {
		return false
	}
	passed := in.pos
	if in.held >= 0 {
		passed, in.held = in.held, 0
	}
	if passed > 0 {
		in.place.Pass(in.buf[:passed])
		in.buf = in.buf[:copy(in.buf, in.buf[passed:])]
		in.base, in.pos = in.base+int64(passed), in.pos-passed
	}
	for len(in.buf)-in.pos < n && in.err == nil {
		size := len(in.buf)
		filled := in.base + int64(size)
		want := minRead + int(min(filled, max(in.stop-filled, filled-in.stop), maxRead))
		in.buf = slices.Grow(in.buf, want+slack)
		var read int
		read, in.err = in.src.Read(in.buf[size : size+want])
		in.buf = in.buf[:size+read]
	}
	clear(in.padded()[len(in.buf):])
	return len(in.buf)-in.pos >= n
}

// reach returns the index in the window from which a stretch may end.
func (in *input) reach() int {
	stop := int(min(in.stop-in.base, math.MaxInt32))
	if in.held >= 0 {
		return max(stop, in.held+maxHeld+1)
	}
	return stop
}

// padded returns the window with its slack.
func (in *input) padded() []byte { return in.buf[:len(in.buf)+slack] }

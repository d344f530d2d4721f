package tokenizer

import (
	"errors"
	"slices"
	"unicode/utf8"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/dtd"
	"github.com/copse/copse/internal/format/xml/xmlchar"
)

// end stands for a character past the end of the document or of an entity.
const end = -1

// An input is the text being tokenized: a window that slides over the
// document, or the replacement text of an entity.
type input struct {
	buf []byte // the filled part of win, or an entity's text
	pos int    // the next byte of buf

	win     *window // never ends inside a character
	base    int64   // the document's offset of win[0]
	partial []byte  // the start of the character that would have ended win
	ahead   []byte  // what follows, if it has been read
	src     format.Source
	err     error // why src gives no more

	place  format.Position // of win[passed]
	passed int

	entities []expansion // those being expanded, outermost first
}

// An expansion is an entity being read, and the place to return to.
type expansion struct {
	entity *dtd.Entity
	depth  int // the number of elements open at the reference
	buf    []byte
	pos    int // of the reference
	size   int // of the reference
}

func (in *input) inEntity() bool { return len(in.entities) > 0 }

// truncated reports whether the text ends early because no more was asked for.
func (in *input) truncated() bool { return errors.Is(in.err, format.ErrTruncated) }

// enter passes a reference of the given size and goes on in its entity's text.
func (in *input) enter(e *dtd.Entity, size, depth int) {
	in.entities = append(in.entities, expansion{e, depth, in.buf, in.pos, size})
	in.buf, in.pos, e.Open = e.Text, 0, true
}

// leave returns from the innermost entity.
func (in *input) leave() {
	x := in.entities[len(in.entities)-1]
	in.entities = in.entities[:len(in.entities)-1]
	in.buf, in.pos, x.entity.Open = x.buf, x.pos+x.size, false
}

// windowPos returns the index in win of the next byte or, inside an entity, of
// the outermost reference.
func (in *input) windowPos() int {
	if in.inEntity() {
		return in.entities[0].pos
	}
	return in.pos
}

// offset returns how many bytes of the document have been passed.
func (in *input) offset() int64 { return in.base + int64(in.windowPos()) }

// A fence is a byte of the window that a zero stands in for.
type fence struct {
	index int
	saved byte
}

// fence makes the fast scans stop at an offset, if that lies ahead in the
// window, just as they do at its end.
func (in *input) fence(offset int64) fence {
	i := len(in.buf)
	if ahead := offset - in.base; ahead > int64(in.pos) && ahead < int64(i) {
		i = int(ahead)
	}
	f := fence{i, in.win.at(i)}
	in.win.set(i, 0)
	return f
}

func (in *input) unfence(f fence) { in.win.set(f.index, f.saved) }

// locate returns the line and column of offset, counted from 1.
func (in *input) locate() (line, column int) {
	to := in.windowPos()
	in.place.Pass(in.win[in.passed:to])
	in.passed = to
	return in.place.Lines + 1, in.place.Columns + 1
}

// peek returns the byte k places ahead, or end.
func (in *input) peek(k int) rune {
	if in.pos+k >= len(in.buf) && !in.fill(k+1) {
		return end
	}
	return rune(in.buf[in.pos+k])
}

// char returns the character that begins k bytes ahead, as [xmlchar.Decode]
// does, or end.
func (in *input) char(k int) (c rune, size int, stray bool) {
	if c = in.peek(k); c < utf8.RuneSelf {
		return c, 1, false
	}
	return xmlchar.Decode(in.buf[in.pos+k:])
}

// next returns the next n bytes, or all that are left. They are valid until
// the input is looked at again.
func (in *input) next(n int) []byte {
	in.peek(n - 1)
	return in.buf[in.pos:min(in.pos+n, len(in.buf))]
}

// has reports whether s comes next.
func (in *input) has(s string) bool { return string(in.next(len(s))) == s }

// fill slides the window until n bytes lie ahead in it, and reports whether
// there are so many.
func (in *input) fill(n int) bool {
	if in.inEntity() || in.err != nil && len(in.ahead) == 0 {
		return false
	}
	size := len(in.buf)
	if in.pos > 0 {
		in.locate()
		size = copy(in.win[:], in.buf[in.pos:])
		in.base += int64(in.pos)
		in.pos, in.passed = 0, 0
	}
	size += copy(in.win[size:], in.partial)
	queued := copy(in.win[size:windowSize], in.ahead)
	size, in.ahead = size+queued, in.ahead[queued:]
	for wholeChars(in.win[:size]) < n && size < windowSize && in.err == nil {
		var read int
		read, in.err = in.src.Read(in.win[size:windowSize])
		size += read
	}
	whole := wholeChars(in.win[:size])
	in.partial = append(in.partial[:0], in.win[whole:size]...)
	in.buf, in.win[whole] = in.win[:whole], 0
	return whole >= n
}

// wholeChars returns the length of p, less any character that it ends inside.
func wholeChars(p []byte) int {
	for i := len(p) - 1; i >= max(0, len(p)-utf8.UTFMax); i-- {
		if utf8.RuneStart(p[i]) {
			if !utf8.FullRune(p[i:]) {
				return i
			}
			break
		}
	}
	return len(p)
}

// lookFar is like next, for an n that may exceed the window.
func (in *input) lookFar(n int) []byte {
	if n <= windowSize/2 || in.inEntity() {
		return in.next(n)
	}
	return in.lookBetween(0, n)
}

// lookBetween returns a copy of the text that lies from so many bytes ahead to so many.
func (in *input) lookBetween(from, to int) (text []byte) {
	for len(in.buf)-in.pos+len(in.ahead) < to && in.err == nil {
		in.ahead = slices.Grow(in.ahead, windowSize)
		var read int
		read, in.err = in.src.Read(in.ahead[len(in.ahead):cap(in.ahead)])
		in.ahead = in.ahead[:len(in.ahead)+read]
	}
	for _, part := range [...][]byte{in.buf[in.pos:], in.partial, in.ahead} {
		text = append(text, part[min(from, len(part)):min(to, len(part))]...)
		from, to = max(from-len(part), 0), max(to-len(part), 0)
	}
	return text
}

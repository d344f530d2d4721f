package tokenizer

import (
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/copse/copse/internal/format"
)

// A partial is a leaf whose text has not all been read.
type partial struct {
	end   byte // its closing quote, a line feed for a line of text, or 0 if there is no such leaf
	keyed bool // it is inside a member that ends with it
	size  int  // so far
}

// A status says why appendString returned.
type status uint8

const (
	paused    status = iota // there is more
	ended                   // at the closing quote, or the end of the text
	abandoned               // the record is broken
)

func (r *Reader) openQuote(quote int) {
	if quote == '\'' {
		r.log.Fault(singleQuotes, "a string is in single quotes", "read as if they were double")
	}
	r.in.pos++
}

// continueLeaf adds some more of the partial leaf to the last event.
func (r *Reader) continueLeaf() {
	var (
		text   []byte
		status status
	)
	if r.leaf.end == '\n' {
		text, status = r.appendLine(r.out.Text)
	} else {
		text, status = r.appendString(r.out.Text, r.leaf.end)
	}
	if status == abandoned {
		return
	}
	r.leaf.size += len(text) - len(r.out.Text)
	r.extendLeaf(text)
	if r.settle(true); status == ended {
		r.endLeaf()
	}
}

func (r *Reader) endLeaf() {
	if r.leaf.keyed {
		r.out.Events = append(r.out.Events, closeEvent)
	}
	r.leaf = partial{}
}

// appendString appends the decoded inside of a string, as far as its end or for
// about a batch's worth. It pauses before a line end, so that the batch has all
// that came before if the record then proves broken.
func (r *Reader) appendString(dst []byte, quote byte) ([]byte, status) {
	in := &r.in
	if lineEnd := in.lineEnd(); lineEnd != "" {
		if r.broken(rawControl, "a string has a raw line break", "kept it") {
			return nil, abandoned
		}
		dst = append(dst, lineEnd...)
		in.pos += len(lineEnd)
	}
	for start := len(dst); !r.pauses(len(dst) - start); {
		if dst = r.appendPlain(dst, quote); r.pauses(len(dst) - start) {
			break
		}
		switch in.peek(0) {
		case int(quote):
			in.pos++
			return dst, ended
		case end:
			if len(r.open) == 1 && in.atEOF() { // a container has its own warning
				r.log.Fault(format.CutOff, "the text ends inside a string", "closed it")
			}
			return dst, ended
		case '\\':
			dst = r.appendEscape(dst, quote)
		default:
			if in.lineEnd() != "" {
				return dst, paused
			}
			if c := in.peek(0); c < ' ' {
				r.log.Fault(rawControl, "a string has the raw control character %U", "kept it", c)
			}
			dst = r.appendRaw(dst, 1)
		}
	}
	return dst, paused
}

// pauses reports whether a batch or a stretch may end in a value that has just grown by so much.
func (r *Reader) pauses(grown int) bool {
	return grown >= batchText || grown > 0 && r.in.offset() >= r.in.stop && r.leaf.size+grown >= format.MinCutValue
}

// appendPlain appends what copyString takes, but goes no further than where a stretch may end.
func (r *Reader) appendPlain(dst []byte, quote byte) []byte {
	in, src := &r.in, r.in.padded()
	dst = slices.Grow(dst, len(src)-in.pos)
	last := len(in.buf)
	if reach := in.reach(); reach > in.pos {
		last = min(last, reach)
	}
	covered := src[last]
	src[last] = 0
	size, next, feeds := copyString(dst[:cap(dst)], len(dst), src, in.pos, quote)
	src[last], in.pos = covered, next
	r.place.shift -= feeds
	return dst[:size]
}

// appendEscape appends what the escape that comes next stands for.
func (r *Reader) appendEscape(dst []byte, quote byte) []byte {
	const unitSize = len(`\u0000`)
	p := r.in.next(2 * unitSize)
	c, size := hexEscape(p, 'u', 4), unitSize
	switch {
	case utf16.IsSurrogate(c):
		if c = utf16.DecodeRune(c, hexEscape(p[unitSize:], 'u', 4)); c != utf8.RuneError {
			size += unitSize
		} else if len(p) == 2*unitSize || r.in.atEOF() {
			r.log.Note(loneSurrogate, "%s is half of a surrogate pair; read as U+FFFD", p[:unitSize])
		}
	case c >= 0:
	case len(p) > 1 && unescaped[p[1]] != 0:
		c, size = rune(unescaped[p[1]]), 2
	case len(p) > 1 && p[1] == quote:
		c, size = rune(quote), 2
	case len(p) < unitSize && !r.in.atEOF(): // the rest of it was not asked for
		c, size = utf8.RuneError, len(p)
	default:
		c, size = r.looseEscape(p)
	}
	if r.in.pos += size; c == '\n' {
		r.place.shift--
	}
	return utf8.AppendRune(dst, c)
}

// looseEscape reads the escapes that Python and JavaScript add. Any other
// backslash is most likely meant as it stands, as in a Windows path.
func (r *Reader) looseEscape(p []byte) (c rune, size int) {
	switch {
	case len(p) > 1 && p[1] == '\'':
		c, size = '\'', 2
	case hexEscape(p, 'x', 2) >= 0:
		c, size = hexEscape(p, 'x', 2), len(`\x00`)
	case utf8.ValidRune(hexEscape(p, 'U', 8)):
		c, size = hexEscape(p, 'U', 8), len(`\U00000000`)
	default:
		r.log.Fault(badEscape, "this backslash begins no escape", "kept it")
		return '\\', 1
	}
	r.log.Fault(badEscape, "JSON has no escape %s", "read as %U", p[:size], c)
	return c, size
}

// appendLine appends text as it stands, up to the end of its line or for about a batch's worth.
func (r *Reader) appendLine(dst []byte) ([]byte, status) {
	for start := len(dst); !r.pauses(len(dst) - start); dst = r.appendRaw(dst, 1) {
		if r.in.peek(0) == end || r.in.lineEnd() != "" {
			return dst, ended
		}
	}
	return dst, paused
}

// appendRaw appends the characters that begin in the next n bytes, and mends those that are not UTF-8.
func (r *Reader) appendRaw(dst []byte, n int) []byte {
	for n > 0 && r.in.peek(0) != end {
		c, size := rune(r.in.peek(0)), 1
		if c == '\r' {
			r.countCR()
		} else if c >= utf8.RuneSelf {
			p := r.in.next(utf8.UTFMax)
			if c, size = utf8.DecodeRune(p); size == 1 && (utf8.FullRune(p) || r.in.atEOF()) {
				c = r.log.Stray(r.in.src, p[0])
			} else if size == 1 { // the rest of it was not asked for
				size = len(p)
			}
		}
		dst, n = utf8.AppendRune(dst, c), n-size
		r.in.pos += size
	}
	return dst
}

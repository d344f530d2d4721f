package tokenizer

import (
	"unicode/utf8"

	"github.com/copse/copse/internal/format/xml/xmlchar"
)

// A syntax says which characters are special in one kind of value.
type syntax struct {
	stops   [3]uint64 // each special ASCII character, repeated through a word
	flatten bool      // tabs become spaces; so do line ends, but the caller must count those
}

var (
	textSyntax    = syntax{stops: [3]uint64{ones * '<', ones * '&', ones * ']'}}
	commentSyntax = syntax{stops: [3]uint64{ones * '-'}}
	piSyntax      = syntax{stops: [3]uint64{ones * '?'}}
	cdataSyntax   = syntax{stops: [3]uint64{ones * ']'}}

	// quotedSyntax is that of attribute values, indexed by the quote's lowest bit.
	quotedSyntax = [2]syntax{
		'"' & 1:  {stops: [3]uint64{ones * '"', ones * '<', ones * '&'}, flatten: true},
		'\'' & 1: {stops: [3]uint64{ones * '\'', ones * '<', ones * '&'}, flatten: true},
	}
)

// quote returns the quote of an element of quotedSyntax.
func (s *syntax) quote() byte { return byte(s.stops[0]) }

// copyPlain copies characters from src[i] to dst[o] for as long as they are
// valid and mean what they usually do, and returns both indexes. It normalises
// line ends and resolves simple references, so it never writes more than it reads.
func (s *syntax) copyPlain(dst *window, o int, src *window, i int) (int, int) {
	for {
		x := src.word(i)
		le.PutUint64(dst.from(o), x)
		flags := s.flags(x)
		if flags == 0 {
			o, i = o+8, i+8
			continue
		}
		n := firstByte(flags)
		if o, i = o+n, i+n; src.at(i) == byte(s.stops[0]) {
			return o, i
		}
		from := i
		switch c := src.at(i); {
		case c >= utf8.RuneSelf:
			o, i = copyMultibyte(dst, o, src, i)
		case c == '&':
			o, i = copyReference(dst, o, src, i)
		case c == '\r' && src.at(i+1) == '\n' && !s.flatten:
			i++
		case c == ']' && src.at(i+1) != ']' && src.at(i+1) != 0: // it begins no "]]>"
			o, i = o+1, i+1
		case c == '\n' && !s.flatten || c == '\t':
			if s.flatten {
				dst.set(o, ' ')
			}
			o, i = o+1, i+1
		}
		if i == from {
			return o, i
		}
	}
}

// copyLines goes on from where copyPlain has stopped in an attribute's value, for
// as long as that is at a line end. It counts those.
func (s *syntax) copyLines(dst *window, o int, src *window, i int) (_, _, lines int) {
	for ; src.at(i) == '\n' || uint16(src.word(i)) == '\r'|'\n'<<8; lines++ {
		if dst.set(o, ' '); src.at(i) == '\r' {
			i++
		}
		o, i = s.copyPlain(dst, o+1, src, i+1)
	}
	return o, i, lines
}

// flags marks the bytes of x that are special, control characters or not ASCII.
func (s *syntax) flags(x uint64) uint64 {
	return (((x ^ s.stops[0]) - ones) | ((x ^ s.stops[1]) - ones) | ((x ^ s.stops[2]) - ones) | (x - ones*' ') | x) & highs
}

// copyMultibyte copies valid characters for as long as they are not ASCII.
func copyMultibyte(dst *window, o int, src *window, i int) (int, int) {
	for {
		x := src.word(i)
		var size int
		switch {
		case x&0xC0E0 == 0x80C0 && x&0x1E != 0:
			size = 2
		case x&0xC0C0F0 == 0x8080E0:
			if c := x&0x0F<<12 | x>>2&0xFC0 | x>>16&0x3F; c < 0x800 || c>>11 == 0xD800>>11 || c >= 0xFFFE {
				return o, i
			}
			size = 3
		case x&0xC0C0C0F8 == 0x808080F0:
			if plane := x&0x07<<2 | x>>12&0x03; plane < 1 || plane > 16 {
				return o, i
			}
			size = 4
		default:
			return o, i
		}
		le.PutUint64(dst.from(o), x)
		o, i = o+size, i+size
	}
}

// copyReference resolves the reference at src[i] if it is to a predefined entity
// or to a valid character that is not white space.
func copyReference(dst *window, o int, src *window, i int) (int, int) {
	c, size := rune(0), 0
	switch x := src.word(i + 1); {
	case byte(x) == '#':
		c, size = xmlchar.Numeric(src.from(i)[:len("&#x0010FFFF;")])
	case x&(1<<24-1) == 'l'|'t'<<8|';'<<16:
		c, size = '<', len("&lt;")
	case x&(1<<24-1) == 'g'|'t'<<8|';'<<16:
		c, size = '>', len("&gt;")
	case x&(1<<32-1) == 'a'|'m'<<8|'p'<<16|';'<<24:
		c, size = '&', len("&amp;")
	case x&(1<<40-1) == 'q'|'u'<<8|'o'<<16|'t'<<24|';'<<32:
		c, size = '"', len("&quot;")
	case x&(1<<40-1) == 'a'|'p'<<8|'o'<<16|'s'<<24|';'<<32:
		c, size = '\'', len("&apos;")
	}
	if c <= ' ' || !xmlchar.IsChar(c) {
		return o, i
	}
	return o + utf8.EncodeRune(dst.from(o), c), i + size
}

// copySpace copies white space as copyPlain does.
func copySpace(dst *window, o int, src *window, i int) (int, int) {
	for {
		x := src.word(i)
		if uint16(x) == '\r'|'\n'<<8 {
			i++
			continue
		}
		if plainSpace[byte(x)] == 0 {
			return o, i
		}
		le.PutUint64(dst.from(o), x)
		n := spaceRun(x)
		if o, i = o+n, i+n; src.at(i) > ' ' {
			return o, i
		}
	}
}

// skipSpace passes what copySpace would, and counts the line ends. Each round takes
// a byte and the spaces after it.
func skipSpace(src *window, i int) (next, lines int) {
	for {
		x := src.word(i)
		if byte(x) == '\n' {
			lines++
		} else if plainSpace[byte(x)] == 0 && uint16(x) != '\r'|'\n'<<8 {
			return i, lines
		}
		if i += firstByte((x ^ ones*' ') &^ 0xFF); src.at(i) > ' ' {
			return i, lines
		}
	}
}

// spaceRun returns the size of the white space at the start of x, whose first
// byte is white. It takes that byte and a run of the next, which suits a line
// end and its indentation.
func spaceRun(x uint64) int {
	next := byte(x >> 8)
	return 1 + firstByte((x^ones*uint64(next))>>8|1<<56)*int(plainSpace[next])
}

// plainSpace is 1 for the white space that is copied as it is.
var plainSpace = [256]uint8{' ': 1, '\t': 1, '\n': 1}

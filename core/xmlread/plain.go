package xmlread

// A syntax says which characters are special in one kind of value.
type syntax struct {
	stops   [3]uint64 // each special ASCII character, repeated through a word
	flatten bool      // tabs and line ends become spaces
}

var (
	textSyntax    = syntax{stops: [3]uint64{ones * '<', ones * '&', ones * ']'}}
	doubleQuoted  = syntax{stops: [3]uint64{ones * '<', ones * '&', ones * '"'}, flatten: true}
	singleQuoted  = syntax{stops: [3]uint64{ones * '<', ones * '&', ones * '\''}, flatten: true}
	commentSyntax = syntax{stops: [3]uint64{ones * '-'}}
	piSyntax      = syntax{stops: [3]uint64{ones * '?'}}
	cdataSyntax   = syntax{stops: [3]uint64{ones * ']'}}
)

// copyPlain copies characters from src[i] to dst[o] for as long as they are
// valid and mean what they usually do, and returns both indexes. It normalises
// line ends and resolves the predefined entities, so it never writes more than
// it reads.
func (s *syntax) copyPlain(dst *window, o int, src *window, i int) (int, int) {
	a, b, c := s.stops[0], s.stops[1], s.stops[2]
	for {
		x := src.word(i)
		le.PutUint64(dst.from(o), x)
		flags := (((x ^ a) - ones) | ((x ^ b) - ones) | ((x ^ c) - ones) | (x - ones*' ') | x) & highs
		if flags == 0 {
			o, i = o+8, i+8
			continue
		}
		n := firstByte(flags)
		o, i = o+n, i+n

		stop := src.at(i)
		switch {
		case stop > '&' && stop < 0x80 || stop == '"':
			return o, i
		case stop >= 0x80:
			from := i
			if o, i = copyMultibyte(dst, o, src, i); i == from {
				return o, i
			}
			continue
		case stop == '&':
			if stop, n = predefined(src.word(i)); n == 0 {
				return o, i
			}
		case stop == '\n' || stop == '\t':
			n = 1
		case stop == '\r' && src.at(i+1) == '\n':
			stop, n = '\n', 2
		default:
			return o, i
		}
		if stop < ' ' && s.flatten {
			stop = ' '
		}
		dst.set(o, stop)
		o, i = o+1, i+n
	}
}

// copyMultibyte copies valid characters for as long as they are not ASCII.
func copyMultibyte(dst *window, o int, src *window, i int) (int, int) {
	for {
		x := src.word(i)
		size := 0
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

// predefined returns the character and size of the reference to a predefined
// entity with which x begins. The size is 0 if there is none.
func predefined(x uint64) (c byte, size int) {
	switch x >>= 8; {
	case x&(1<<32-1) == 'a'|'m'<<8|'p'<<16|';'<<24:
		return '&', len("&amp;")
	case x&(1<<24-1) == 'l'|'t'<<8|';'<<16:
		return '<', len("&lt;")
	case x&(1<<24-1) == 'g'|'t'<<8|';'<<16:
		return '>', len("&gt;")
	case x&(1<<40-1) == 'q'|'u'<<8|'o'<<16|'t'<<24|';'<<32:
		return '"', len("&quot;")
	case x&(1<<40-1) == 'a'|'p'<<8|'o'<<16|'s'<<24|';'<<32:
		return '\'', len("&apos;")
	}
	return 0, 0
}

// copySpace copies white space as copyPlain does. It is quickest on a line end
// followed by a run of one character, as indentation is.
func copySpace(dst *window, o int, src *window, i int) (int, int) {
	for {
		x := src.word(i)
		le.PutUint64(dst.from(o), x)
		n := 1
		switch c := byte(x); {
		case c > ' ':
			return o, i
		case c == '\n':
			if indent := x >> 8 & 0xFF; indent == ' ' || indent == '\t' {
				n = firstByte((x ^ ones*indent) &^ 0xFF)
			}
		case c == ' ' || c == '\t':
			n = firstByte(x ^ ones*uint64(c))
		case c == '\r' && byte(x>>8) == '\n':
			i++
			continue
		default:
			return o, i
		}
		o, i = o+n, i+n
	}
}

package tokenizer

// This file has the scans that both paths share. Each takes text that ends in slack.

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"
)

var le = binary.LittleEndian

// Multiplying a byte by ones repeats it through a word.
//
// A scan flags a byte of a word by setting its high bit. In a word x of ASCII,
// x-ones*c flags the bytes below c, and (x^ones*c)-ones those equal to c. A
// borrow may flag later bytes wrongly, but the first flag is always right.
const (
	ones  = 0x0101010101010101
	highs = 0x8080808080808080
)

// firstByte returns the index of the first byte of x that is not zero, or 8.
func firstByte(x uint64) int { return bits.TrailingZeros64(x) >> 3 }

var (
	isSpace = [256]bool{' ': true, '\t': true, '\n': true, '\r': true}

	// endsValue has the bytes that can follow a number or a literal in the fast path.
	endsValue = [256]bool{' ': true, '\t': true, '\n': true, '\r': true, ',': true, ']': true, '}': true}

	// unescaped gives the byte that an escape of one letter stands for.
	unescaped = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}
)

// copySpace copies white space from src[i] to dst[o], and returns both indexes.
// Each round takes a byte and the spaces after it, which suits indentation. It
// stops at a carriage return that ends a line by itself, which must be counted.
func copySpace(dst []byte, o int, src []byte, i int) (int, int) {
	for isSpace[src[i]] {
		x := le.Uint64(src[i:])
		if byte(x) == '\r' && byte(x>>8) != '\n' {
			break
		}
		le.PutUint64(dst[o:], x)
		n := firstByte((x ^ ones*' ') &^ 0xFF)
		o, i = o+n, i+n
	}
	return o, i
}

// copyString copies the inside of a string from src[i] to dst[o] for as long as
// it is valid, and returns both indexes. It resolves the common escapes, so it
// never writes more than it reads. It counts the line feeds that those give.
func copyString(dst []byte, o int, src []byte, i int, quote byte) (_, _, feeds int) {
	for {
		x := le.Uint64(src[i:])
		le.PutUint64(dst[o:], x)
		flags := (((x ^ ones*uint64(quote)) - ones) | ((x ^ ones*'\\') - ones) | (x - ones*' ') | x) & highs
		if flags == 0 {
			o, i = o+8, i+8
			continue
		}
		n := firstByte(flags)
		o, i = o+n, i+n
		switch c := src[i]; {
		case c >= utf8.RuneSelf:
			for src[i] >= utf8.RuneSelf {
				_, size := utf8.DecodeRune(src[i:])
				if size == 1 {
					return o, i, feeds
				}
				le.PutUint32(dst[o:], le.Uint32(src[i:]))
				o, i = o+size, i+size
			}
		case c != '\\':
			return o, i, feeds
		case unescaped[src[i+1]] != 0:
			if dst[o] = unescaped[src[i+1]]; src[i+1] == 'n' {
				feeds++
			}
			o, i = o+1, i+2
		default:
			c := hexEscape(src[i:], 'u', 4)
			if !utf8.ValidRune(c) || c == '\n' {
				return o, i, feeds
			}
			o, i = o+utf8.EncodeRune(dst[o:], c), i+len(`\u0000`)
		}
	}
}

// hexEscape returns the value of the backslash, letter and digits that p begins with, or -1.
func hexEscape(p []byte, letter byte, digits int) (value rune) {
	if len(p) < 2+digits || p[0] != '\\' || p[1] != letter {
		return -1
	}
	for _, c := range p[2 : 2+digits] {
		switch {
		case c-'0' < 10:
			value = value<<4 | rune(c-'0')
		case c|0x20-'a' < 6:
			value = value<<4 | rune(c|0x20-'a'+10)
		default:
			return -1
		}
	}
	return value
}

// skipNumber returns the end of the longest number of RFC 8259 at src[i], or i.
func skipNumber(src []byte, start int) int {
	i := start
	if src[i] == '-' {
		i++
	}
	switch {
	case src[i] == '0':
		i++
	case src[i]-'0' < 10:
		i = skipDigits(src, i)
	default:
		return start
	}
	if src[i] == '.' && src[i+1]-'0' < 10 {
		i = skipDigits(src, i+1)
	}
	if src[i]|0x20 == 'e' {
		digits := i + 1
		if src[digits] == '+' || src[digits] == '-' {
			digits++
		}
		if src[digits]-'0' < 10 {
			i = skipDigits(src, digits)
		}
	}
	return i
}

// IsNumber reports whether text is a number of RFC 8259.
func IsNumber(text []byte) bool {
	var buffer [64]byte
	return skipNumber(append(append(buffer[:0], text...), 0, 0), 0) == len(text)
}

func skipDigits(src []byte, i int) int {
	for src[i]-'0' < 10 {
		i++
	}
	return i
}

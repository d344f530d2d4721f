// Package xmlchar holds the character classes of XML 1.0, fifth edition.
package xmlchar

import (
	"unicode"
	"unicode/utf8"

	"github.com/copse/copse/internal/format"
)

// IsSpace reports whether c is white space.
func IsSpace(c rune) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// IsChar reports whether c may occur in a document.
func IsChar(c rune) bool {
	if c < ' ' {
		return IsSpace(c)
	}
	return c < 0xD800 || 0xE000 <= c && c <= 0xFFFD || 0x10000 <= c && c <= unicode.MaxRune
}

// IsNameStart reports whether a name may begin with c.
func IsNameStart(c rune) bool {
	if c < utf8.RuneSelf {
		return 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || c == ':'
	}
	return unicode.Is(nameStart, c)
}

// IsName reports whether a name may go on with c.
func IsName(c rune) bool {
	return IsNameStart(c) || '0' <= c && c <= '9' || c == '-' || c == '.' ||
		c == 0xB7 || 0x300 <= c && c <= 0x36F || c == 0x203F || c == 0x2040
}

var nameStart = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0xC0, Hi: 0xD6, Stride: 1},
		{Lo: 0xD8, Hi: 0xF6, Stride: 1},
		{Lo: 0xF8, Hi: 0x2FF, Stride: 1},
		{Lo: 0x370, Hi: 0x37D, Stride: 1},
		{Lo: 0x37F, Hi: 0x1FFF, Stride: 1},
		{Lo: 0x200C, Hi: 0x200D, Stride: 1},
		{Lo: 0x2070, Hi: 0x218F, Stride: 1},
		{Lo: 0x2C00, Hi: 0x2FEF, Stride: 1},
		{Lo: 0x3001, Hi: 0xD7FF, Stride: 1},
		{Lo: 0xF900, Hi: 0xFDCF, Stride: 1},
		{Lo: 0xFDF0, Hi: 0xFFFD, Stride: 1},
	},
	R32:         []unicode.Range32{{Lo: 0x10000, Hi: 0xEFFFF, Stride: 1}},
	LatinOffset: 2,
}

// Decode returns the first character of p, which must not be empty, and its
// size. A byte that begins no UTF-8 sequence is stray: it is read as
// windows-1252.
func Decode(p []byte) (c rune, size int, stray bool) {
	c, size = utf8.DecodeRune(p)
	if c != utf8.RuneError || size > 1 {
		return c, size, false
	}
	return format.Windows1252(p[0]), 1, true
}

// Predefined returns the character of one of the five entities that need no
// declaration, or 0.
func Predefined(name []byte) rune {
	switch string(name) {
	case "amp":
		return '&'
	case "lt":
		return '<'
	case "gt":
		return '>'
	case "quot":
		return '"'
	case "apos":
		return '\''
	}
	return 0
}

// Numeric returns the number in the reference, such as "&#38;" or "&#x26;",
// with which p begins, and the reference's size, which is 0 if there is none.
// A number past the end of Unicode comes back as unicode.MaxRune+1.
func Numeric(p []byte) (c rune, size int) {
	if len(p) < len("&#0;") || p[0] != '&' || p[1] != '#' {
		return 0, 0
	}
	base, first := rune(10), 2
	if p[2] == 'x' {
		base, first = 16, 3
	}
	for i := first; i < len(p); i++ {
		if p[i] == ';' && i > first {
			return c, i + 1
		}
		d := digit(rune(p[i]))
		if d >= base {
			break
		}
		c = min(c*base+d, unicode.MaxRune+1)
	}
	return 0, 0
}

// digit returns the value of a hexadecimal digit, or 16.
func digit(c rune) rune {
	switch {
	case '0' <= c && c <= '9':
		return c - '0'
	case 'a' <= c|0x20 && c|0x20 <= 'f':
		return (c | 0x20) - 'a' + 10
	}
	return 16
}

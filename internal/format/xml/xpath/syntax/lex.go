package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken      tokenKind = iota
	nameToken               // also an operator such as "div": only the parser can tell
	prefixToken             // dc:*
	localToken              // *:title
	numberToken             // 1, 1.5, .5, 1e3
	literalToken            // with its quotes
	symbolToken             // anything else, one or two characters
	unclosedToken           // a quote that has no partner
)

type token struct {
	kind   tokenKind
	text   string
	offset int
}

func (t token) span() Span { return Span{t.offset, t.offset + len(t.text)} }

// Whitespace is what XML and XPath take for white space.
const Whitespace = " \t\r\n"

// lex returns the first token at or after offset.
func lex(source string, offset int) token {
	rest := strings.TrimLeft(source[offset:], Whitespace)
	kind, length := classify(rest)
	return token{kind, rest[:length], len(source) - len(rest)}
}

func classify(s string) (kind tokenKind, length int) {
	if s == "" {
		return endToken, 0
	}
	if n := NumberLength(s); n > 0 {
		return numberToken, n
	}
	if n := nameLength(s); n > 0 {
		if strings.HasPrefix(s[n:], ":*") {
			return prefixToken, n + len(":*")
		}
		return nameToken, n
	}
	if local, ok := strings.CutPrefix(s, "*:"); ok && nameLength(local) > 0 {
		return localToken, len("*:") + nameLength(local)
	}
	if s[0] == '"' || s[0] == '\'' {
		if n := strings.IndexByte(s[1:], s[0]); n >= 0 {
			return literalToken, n + 2
		}
		return unclosedToken, 1
	}
	switch s[:min(2, len(s))] {
	case "//", "..", "::", "!=", "<=", ">=":
		return symbolToken, 2
	}
	_, length = utf8.DecodeRuneInString(s)
	return symbolToken, length
}

// NumberLength returns the length of the unsigned number at the start of s, or
// 0. It may have an exponent, as in libxml2 and in later versions of XPath.
func NumberLength(s string) int {
	n := skipDigits(s, 0)
	if n < len(s) && s[n] == '.' {
		if n = skipDigits(s, n+1); n == 1 {
			return 0
		}
	}
	if n == 0 || n == len(s) || s[n] != 'e' && s[n] != 'E' {
		return n
	}
	exponent := n + 1
	if exponent < len(s) && (s[exponent] == '+' || s[exponent] == '-') {
		exponent++
	}
	if end := skipDigits(s, exponent); end > exponent {
		return end
	}
	return n
}

func skipDigits(s string, i int) int {
	for i < len(s) && '0' <= s[i] && s[i] <= '9' {
		i++
	}
	return i
}

// IsName reports whether s can be written as a name test.
func IsName(s string) bool { return s != "" && nameLength(s) == len(s) }

// TrailingName returns the longest end of s with which a name can begin.
func TrailingName(s string) string {
	rest := strings.TrimRightFunc(s, func(r rune) bool { return beginsName(r) || continuesName(r) || r == ':' })
	name := s[len(rest):]
	if i := strings.LastIndex(name, "::"); i >= 0 {
		name = name[i:]
	}
	return strings.TrimLeftFunc(name, func(r rune) bool { return !beginsName(r) })
}

// nameLength returns the length of the name at the start of s, or 0. A colon
// belongs to a name only between two parts of it.
func nameLength(s string) int {
	end := 0
	partBegins := true
	for i, r := range s {
		switch {
		case beginsName(r), !partBegins && continuesName(r):
			_, size := utf8.DecodeRuneInString(s[i:])
			end, partBegins = i+size, false
		case r == ':' && !partBegins:
			partBegins = true
		default:
			return end
		}
	}
	return end
}

func beginsName(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || r == '_'
	}
	return unicode.Is(nameStart, r)
}

func continuesName(r rune) bool {
	return '0' <= r && r <= '9' || r == '-' || r == '.' || r == 0xB7 || 0x300 <= r && r <= 0x36F || r == 0x203F || r == 0x2040
}

// nameStart is XML's NameStartChar beyond ASCII.
var nameStart = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0xC0, Hi: 0xD6, Stride: 1}, {Lo: 0xD8, Hi: 0xF6, Stride: 1}, {Lo: 0xF8, Hi: 0x2FF, Stride: 1},
		{Lo: 0x370, Hi: 0x37D, Stride: 1}, {Lo: 0x37F, Hi: 0x1FFF, Stride: 1}, {Lo: 0x200C, Hi: 0x200D, Stride: 1},
		{Lo: 0x2070, Hi: 0x218F, Stride: 1}, {Lo: 0x2C00, Hi: 0x2FEF, Stride: 1}, {Lo: 0x3001, Hi: 0xD7FF, Stride: 1},
		{Lo: 0xF900, Hi: 0xFDCF, Stride: 1}, {Lo: 0xFDF0, Hi: 0xFFFD, Stride: 1},
	},
	R32: []unicode.Range32{{Lo: 0x10000, Hi: 0xEFFFF, Stride: 1}},
}

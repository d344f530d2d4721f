package jsonpath

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const blanks = " \t\n\r"

func isBlank(c byte) bool { return strings.IndexByte(blanks, c) >= 0 }
func isDigit(c byte) bool { return c-'0' < 10 }

func isNameStart(c byte) bool { return c|0x20-'a' < 26 || c == '_' || c >= utf8.RuneSelf }
func isNameByte(c byte) bool  { return isNameStart(c) || isDigit(c) }

// peek returns the next byte, or 0 at the end.
func (p *parser) peek() byte {
	if p.pos == len(p.source) {
		return 0
	}
	return p.source[p.pos]
}

// take passes a token if it comes next, and reports whether it did.
func (p *parser) take(token string) bool {
	found := strings.HasPrefix(p.source[p.pos:], token)
	if found {
		p.pos += len(token)
	}
	return found
}

// takeSpaced is take for a token that may come after blanks.
func (p *parser) takeSpaced(token string) bool {
	start := p.pos
	if p.blanks(); p.take(token) {
		return true
	}
	p.pos = start
	return false
}

func (p *parser) span(in func(byte) bool) string {
	start := p.pos
	for in(p.peek()) {
		p.pos++
	}
	return p.source[start:p.pos]
}

func (p *parser) blanks()      { p.span(isBlank) }
func (p *parser) word() string { return p.span(isNameByte) }

func (p *parser) digits() string {
	digits := p.span(isDigit)
	if digits == "" {
		p.expected("a digit")
	}
	return digits
}

// whole passes a sign and digits.
func (p *parser) whole() {
	start := p.pos
	p.take("-")
	if digits := p.digits(); len(digits) > 1 && digits[0] == '0' {
		p.failAt(start, "a number may not begin with 0")
	}
}

// integer reads an index, if one comes next.
func (p *parser) integer() *int64 {
	const most = 1<<53 - 1
	if p.blanks(); p.peek() != '-' && !isDigit(p.peek()) {
		return nil
	}
	start := p.pos
	p.whole()
	text := p.source[start:p.pos]
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < -most || n > most || text == "-0" {
		p.failAt(start, "this index is out of range")
	}
	return &n
}

func (p *parser) number() string {
	start := p.pos
	if p.whole(); p.take(".") {
		p.digits()
	}
	if p.take("e") || p.take("E") {
		_ = p.take("+") || p.take("-")
		p.digits()
	}
	return p.source[start:p.pos]
}

// quoted reads a string in either kind of quotes.
func (p *parser) quoted() string {
	start, quote := p.pos, p.peek()
	var text []byte
	for p.pos++; p.pos < len(p.source); {
		switch c := p.peek(); {
		case c == quote:
			p.pos++
			return string(text)
		case c < ' ':
			p.fail("a control character must be escaped")
		case c == '\\':
			text = utf8.AppendRune(text, p.escape(quote))
		default:
			text = append(text, c)
			p.pos++
		}
	}
	p.failAt(start, "this string has no closing quote")
	return ""
}

func (p *parser) escape(quote byte) rune {
	start := p.pos
	if c := p.codeUnit(); utf16.IsSurrogate(c) {
		if c = utf16.DecodeRune(c, p.codeUnit()); c == utf8.RuneError {
			p.failAt(start, "this is half of a surrogate pair")
		}
		return c
	} else if c >= 0 {
		return c
	}
	p.pos++
	i := strings.IndexByte(`bfnrt/\`+string(rune(quote)), p.peek())
	if i < 0 {
		p.failAt(start, `there is no such escape; a backslash is written \\`)
		return 0
	}
	p.pos++
	return rune(("\b\f\n\r\t/\\" + string(rune(quote)))[i])
}

// codeUnit reads an escape such as \u00e9 if one comes next, and otherwise returns -1.
func (p *parser) codeUnit() rune {
	if rest, ok := strings.CutPrefix(p.source[p.pos:], `\u`); ok && len(rest) >= 4 {
		if unit, err := strconv.ParseUint(rest[:4], 16, 16); err == nil {
			p.pos += len(`\u0000`)
			return rune(unit)
		}
	}
	return -1
}

package dtd

import (
	"bytes"
	"unicode/utf8"

	"github.com/copse/copse/internal/format/xml/xmlchar"
)

// end stands for a byte past the end of the text.
const end = -1

// A scanner reads the tokens of a text. From its first failure until
// takeFailure, it acts as if the text had ended, so the grammar's functions
// need check for no errors.
type scanner struct {
	text       []byte
	pos        int
	wanted     string // what should have been at pos
	reachedEnd bool

	absent map[string]bool // closings that were sought to the end in vain, so that no search is repeated
}

// expected fails, unless the scanner has failed already.
func (s *scanner) expected(what string) {
	if s.wanted == "" {
		s.wanted = what
	}
}

// takeFailure returns what was wanted and where, and lets scanning go on.
func (s *scanner) takeFailure() (wanted string, at int) {
	wanted, s.wanted = s.wanted, ""
	return wanted, s.pos
}

// rest returns the text from pos, of which the caller will look at n bytes.
func (s *scanner) rest(n int) []byte {
	if s.wanted != "" {
		return nil
	}
	if s.pos+n > len(s.text) {
		s.reachedEnd = true
	}
	return s.text[s.pos:]
}

func (s *scanner) peek() rune {
	if rest := s.rest(1); len(rest) > 0 {
		return rune(rest[0])
	}
	return end
}

func (s *scanner) has(token string) bool {
	return bytes.HasPrefix(s.rest(len(token)), []byte(token))
}

func (s *scanner) accept(token string) bool {
	found := s.has(token)
	if found {
		s.pos += len(token)
	}
	return found
}

func (s *scanner) expect(token string) {
	if !s.accept(token) {
		s.expected(`"` + token + `"`)
	}
}

func (s *scanner) skipSpace() bool {
	start := s.pos
	for xmlchar.IsSpace(s.peek()) {
		s.pos++
	}
	return s.pos > start
}

func (s *scanner) space() {
	if !s.skipSpace() {
		s.expected("a space")
	}
}

func (s *scanner) char() (c rune, size int) {
	rest := s.rest(utf8.UTFMax)
	if len(rest) == 0 {
		return end, 0
	}
	c, size, _ = xmlchar.Decode(rest)
	return c, size
}

func (s *scanner) atStartTag() bool {
	if !s.accept("<") {
		return false
	}
	c, _ := s.char()
	s.pos--
	return xmlchar.IsNameStart(c)
}

func (s *scanner) name() string {
	if c, _ := s.char(); !xmlchar.IsNameStart(c) {
		s.expected("a name")
	}
	return s.nameToken()
}

// nameToken reads name characters, of which there must be one.
func (s *scanner) nameToken() string {
	var name []byte
	for c, size := s.char(); xmlchar.IsName(c); c, size = s.char() {
		name = utf8.AppendRune(name, c)
		s.pos += size
	}
	if len(name) == 0 {
		s.expected("a name")
	}
	return string(name)
}

// through passes the text up to and with closing, and returns what came before it.
func (s *scanner) through(closing string) []byte {
	if s.wanted != "" {
		return nil
	}
	if !s.absent[closing] {
		if inside, _, found := bytes.Cut(s.text[s.pos:], []byte(closing)); found {
			s.pos += len(inside) + len(closing)
			return inside
		}
		if s.absent == nil {
			s.absent = map[string]bool{}
		}
		s.absent[closing], s.reachedEnd = true, true
	}
	s.expected("its closing " + closing)
	return nil
}

// A literal is the text between quotes.
type literal struct {
	text   []byte
	offset int
}

func (s *scanner) atQuote() bool { return s.peek() == '"' || s.peek() == '\'' }

func (s *scanner) literal() literal {
	if !s.atQuote() {
		s.expected("a value in quotes")
		return literal{}
	}
	quote := string(s.peek())
	s.pos++
	offset := s.pos
	return literal{s.through(quote), offset}
}

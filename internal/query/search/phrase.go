package search

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A phrase is fixed words, in which a space stands for any run of white space. It
// can be followed from one text into the next.
type phrase struct {
	head *literal   // as far as the end of the first word
	rest [][]string // the spellings of each letter after that

	// probe is the head and then the next letter or a terminator. In a block it
	// passes over far more than the head alone, if that is as short as "a".
	probe *literal
}

func newPhrase(words string, foldCase bool) *phrase {
	head := words[:firstWordEnd(words)]
	p := &phrase{head: newLiteral(head, foldCase)}
	for _, r := range words[len(head):] {
		if r == ' ' {
			p.rest = append(p.rest, spaces)
		} else {
			p.rest = append(p.rest, spellings(r, foldCase))
		}
	}
	if p.probe = p.head; len(p.rest) > 0 {
		next := append([]string{string([]byte{terminator})}, p.rest[0]...)
		p.probe = literalOf(append(p.head.letters, next))
	}
	return p
}

var spaces = []string{" ", "\n", "\t", "\r"}

func isWordRune(r rune) bool { return unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) }

// firstWordEnd takes each character for a word in the scripts that have no spaces.
func firstWordEnd(words string) int {
	begun := false
	for i, r := range words {
		switch {
		case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana):
			return i + utf8.RuneLen(r)
		case isWordRune(r):
			begun = true
		case begun:
			return i
		}
	}
	return len(words)
}

// isSpace reports whether letter i of the rest is a space.
func (p *phrase) isSpace(i int) bool { return 0 <= i && i < len(p.rest) && p.rest[i][0] == " " }

// follow goes on with a match of which so many letters of the rest are matched. It
// returns the new number and the bytes of text that it took, or -1 at a mismatch.
func (p *phrase) follow(matched int, text []byte) (_, length int) {
	for matched < len(p.rest) && length < len(text) && text[length] != terminator {
		switch size := spelledAt(p.rest[matched], text[length:]); {
		case size > 0:
			matched, length = matched+1, length+size
		case p.isSpace(matched-1) && strings.IndexByte(" \n\t\r", text[length]) >= 0:
			length++
		default:
			return -1, 0
		}
	}
	return matched, length
}

// next returns the first match in text, or -1, -1, -1. A match may lack its last
// letters, if a value ends before them: matched tells how many of the rest it has.
func (p *phrase) next(text []byte) (start, end, matched int) {
	for from := 0; ; from += start + 1 {
		if start, end = p.head.find(text[from:]); start < 0 {
			return -1, -1, -1
		}
		if matched, length := p.follow(0, text[from+end:]); matched >= 0 {
			return from + start, from + end + length, matched
		}
	}
}

// begin is like find, but also takes a match that the end of a value cuts short.
func (p *phrase) begin(text []byte) (start, end int) {
	start, end, _ = p.next(text)
	return start, end
}

// beginInBlock is begin for values that each end in a terminator.
func (p *phrase) beginInBlock(values []byte) (start, end int) {
	for from := 0; ; from = start + 1 {
		if start, _ = p.probe.find(values[from:]); start < 0 {
			return -1, -1
		}
		start += from
		end = start + p.head.lengthAt(values[start:])
		if matched, _ := p.follow(0, values[end:]); matched == len(p.rest) || matched >= 0 && !insideWord(values, start) {
			return start, end
		}
	}
}

// insideWord reports whether an offset lies between two ASCII letters or digits. A phrase that
// begins there is not followed across tags: too many values end in "a" to look into each.
func insideWord(text []byte, offset int) bool {
	isPart := func(c byte) bool { return c < utf8.RuneSelf && isWordRune(rune(c)) }
	return offset > 0 && isPart(text[offset-1]) && isPart(text[offset])
}

// find returns the first whole match in a text, or -1, -1.
func (p *phrase) find(text []byte) (start, end int) {
	for from := 0; ; from += start + 1 {
		var matched int
		if start, end, matched = p.next(text[from:]); start < 0 {
			return -1, -1
		}
		if matched == len(p.rest) {
			return from + start, from + end
		}
	}
}

// A partial is a match that has reached the end of a text.
type partial struct {
	start   int // in the text where it began
	matched int // letters of the rest
}

// partials returns the matches that the end of a text cuts short.
func (p *phrase) partials(text []byte) (open []partial) {
	for from := 0; len(p.rest) > 0; {
		start, _, matched := p.next(text[from:])
		if start < 0 {
			break
		}
		if matched < len(p.rest) {
			open = append(open, partial{from + start, matched})
		}
		from += start + 1
	}
	return open
}

// advance follows matches through one more text. It returns those that are still
// open, and whether one is now whole.
func (p *phrase) advance(open []partial, text []byte) (_ []partial, whole bool) {
	still := open[:0]
	for _, m := range open {
		if m.matched, _ = p.follow(m.matched, text); m.matched == len(p.rest) {
			return nil, true
		}
		if m.matched >= 0 {
			still = append(still, m)
		}
	}
	return still, false
}

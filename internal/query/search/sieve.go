package search

import (
	"strings"
	"unicode/utf8"

	"github.com/copse/copse/internal/blockref"
)

// A sieve rules out a stretch of a file by its own text, so that it need not be
// tokenized. It relies only on the words of its values being words of that text.
type sieve struct {
	folding
	words  []*literal // each match has one of them, in the value where it begins
	ascii  bool       // they all are
	buffer []byte
}

// newSieve returns nil if nothing can be ruled out.
func (p *Pattern) newSieve() blockref.Sieve {
	clues := p.clues
	if p.phrase != nil {
		clues = []*literal{p.phrase.head}
	}
	s := &sieve{folding: p.folding, ascii: isASCII(p.fixed)}
	for _, clue := range clues {
		word := longestWord(clue.letters)
		if len(word) == 0 {
			return nil
		}
		s.words = append(s.words, literalOf(word))
	}
	if len(s.words) == 0 {
		return nil
	}
	return s.passes
}

// longestWord returns the longest run of letters that are part of a word in each spelling.
func longestWord(letters [][]string) (longest [][]string) {
	start := 0
	for i, spellings := range letters {
		if strings.ContainsFunc(strings.Join(spellings, ""), func(r rune) bool { return !isWordRune(r) }) {
			start = i + 1
		} else if i+1-start > len(longest) {
			longest = letters[start : i+1]
		}
	}
	return longest
}

// passes reports whether a match may begin in a value that was read from text.
func (s *sieve) passes(text []byte) bool {
	if s.hasWord(text) {
		return true
	}
	// Most words are their own folding. Only the others are folded.
	for i := s.nextChange(text, s.ascii); i < len(text); i = s.nextChange(text, s.ascii) {
		start, end := i, i
		for start > 0 && !partsWords(text[start-1]) {
			start--
		}
		for end < len(text) && !partsWords(text[end]) {
			end++
		}
		if s.hasWord(s.fold(&s.buffer, text[start:end])) {
			return true
		}
		text = text[end:]
	}
	return false
}

func partsWords(c byte) bool { return c < utf8.RuneSelf && !isWordRune(rune(c)) }

func (s *sieve) hasWord(text []byte) bool {
	for _, word := range s.words {
		if start, _ := word.find(text); start >= 0 {
			return true
		}
	}
	return false
}

// Package search finds text in the names and values of a blob.
package search

import (
	"bytes"
	"regexp"
	"regexp/syntax"
	"slices"
)

// A Pattern is words or a regular expression, ready to be looked for.
type Pattern struct {
	// Every match contains one of the clues. They have no anchors, so unlike a
	// regular expression they can be sought in many values at once, or in a piece
	// of one; and they are far quicker. With no clues, any text may match.
	clues  []*literal
	regexp *regexp.Regexp // if nil, the one clue is the whole pattern
}

// Words returns the pattern for some words, which must not be empty.
func Words(words string, foldCase bool) *Pattern {
	return &Pattern{clues: []*literal{newLiteral(words, foldCase)}}
}

// Regexp returns the pattern for a regular expression. An error is a *syntax.Error.
func Regexp(source string, foldCase bool) (*Pattern, error) {
	flags, prefix := syntax.Perl, ""
	if foldCase {
		flags, prefix = flags|syntax.FoldCase, "(?i)"
	}
	parsed, err := syntax.Parse(source, flags)
	if err != nil {
		return nil, err
	}
	p := new(Pattern)
	for _, clue := range required(parsed) {
		p.clues = append(p.clues, newLiteral(string(clue.Rune), clue.Flags&syntax.FoldCase != 0))
	}
	p.regexp, err = regexp.Compile(prefix + source)
	return p, err
}

// maxClues bounds the passes over a block.
const maxClues = 16

// required returns literals of which every match of re contains one, or nil.
func required(re *syntax.Regexp) []*syntax.Regexp {
	var literals []*syntax.Regexp
	switch {
	case re.Op == syntax.OpLiteral:
		return []*syntax.Regexp{re}
	case re.Op == syntax.OpCapture, re.Op == syntax.OpPlus, re.Op == syntax.OpRepeat && re.Min > 0:
		return required(re.Sub[0])
	case re.Op == syntax.OpConcat:
		for _, sub := range re.Sub {
			if other := required(sub); shortest(other) > shortest(literals) {
				literals = other
			}
		}
	case re.Op == syntax.OpAlternate:
		for _, sub := range re.Sub {
			other := required(sub)
			if literals = append(literals, other...); other == nil || len(literals) > maxClues {
				return nil
			}
		}
	}
	return literals
}

func shortest(literals []*syntax.Regexp) int {
	if len(literals) == 0 {
		return 0
	}
	return len(slices.MinFunc(literals, func(a, b *syntax.Regexp) int { return len(a.Rune) - len(b.Rune) }).Rune)
}

// mayMatch reports whether text has a clue.
func (p *Pattern) mayMatch(text []byte) bool {
	for _, clue := range p.clues {
		if start, _ := clue.find(text); start >= 0 {
			return true
		}
	}
	return len(p.clues) == 0
}

// longestClue returns the most bytes that a clue can take.
func (p *Pattern) longestClue() int {
	longest := 0
	for _, clue := range p.clues {
		longest = max(longest, clue.longest)
	}
	return longest
}

// matches reports whether a whole name or value has a match.
func (p *Pattern) matches(text []byte) bool {
	return p.mayMatch(text) && (p.regexp == nil || p.regexp.Match(text))
}

// terminator ends each value in a block. It is no part of any UTF-8, so no clue spans it.
const terminator = 0xFF

// appendEnds appends to an empty slice, in order, the offsets of the terminators
// of the values that match.
func (p *Pattern) appendEnds(ends []int, values []byte) []int {
	if len(p.clues) == 0 {
		ends = appendCandidates(ends, values, func([]byte) (int, int) { return 0, 0 })
	}
	for _, clue := range p.clues {
		ends = appendCandidates(ends, values, clue.find)
	}
	if p.regexp == nil {
		return ends
	}
	slices.Sort(ends)
	return slices.DeleteFunc(slices.Compact(ends), func(end int) bool {
		return !p.regexp.Match(values[bytes.LastIndexByte(values[:end], terminator)+1 : end])
	})
}

// appendCandidates appends the ends of the values in which find finds something.
func appendCandidates(ends []int, values []byte, find func([]byte) (start, end int)) []int {
	for at := 0; at < len(values); at++ {
		start, end := find(values[at:])
		if start < 0 {
			break
		}
		rest := bytes.IndexByte(values[at+end:], terminator)
		if rest < 0 {
			break // the block is damaged, which is for its reader to say
		}
		at += end + rest
		ends = append(ends, at)
	}
	return ends
}

// Ranges returns the start and end of the first limit matches in text that do not overlap.
func (p *Pattern) Ranges(text []byte, limit int) [][]int {
	if p.regexp != nil {
		return p.regexp.FindAllIndex(text, limit)
	}
	var ranges [][]int
	for offset := 0; len(ranges) != limit; {
		start, end := p.clues[0].find(text[offset:])
		if start < 0 {
			break
		}
		ranges = append(ranges, []int{offset + start, offset + end})
		offset += end
	}
	return ranges
}

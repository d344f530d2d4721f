package search

import (
	"bytes"
	"math/bits"
	"unicode"
	"unicode/utf8"
)

// A literal finds fixed words in UTF-8 text, without decoding or copying it.
//
// To ignore case it samples a pair of bytes at a stride so short that every
// match holds one sample, and checks letter by letter only where the pair can be
// part of a match. Unlike Horspool's shifts, no sample waits for the one before.
// A letter's cases may differ in length (k, K and the Kelvin sign), so a pair
// may be able to stand at several offsets.
type literal struct {
	exact   []byte     // the words, if they have just one spelling
	letters [][]string // each letter's spellings
	longest int        // the length of the longest spelling

	stride int
	gap    int // from the first byte of a pair to the second: 1, or 0 for a one-byte spelling

	// For each byte, the offsets in a match, below stride, of the pairs that it can begin or end.
	first, second [256]uint64
}

func newLiteral(words string, foldCase bool) *literal {
	var letters [][]string
	varies := false
	for _, r := range words {
		cases := spellings(r, foldCase)
		letters, varies = append(letters, cases), varies || len(cases) > 1
	}
	if !varies {
		return &literal{exact: []byte(words), letters: letters, longest: len(words)}
	}
	return literalOf(letters)
}

func literalOf(letters [][]string) *literal {
	l, shortest := &literal{letters: letters}, 0
	for _, cases := range letters {
		low, high := utf8.UTFMax, 0
		for _, spelling := range cases {
			low, high = min(low, len(spelling)), max(high, len(spelling))
		}
		shortest, l.longest = shortest+low, l.longest+high
	}
	l.gap = min(shortest-1, 1)
	l.stride = min(shortest, 64) - l.gap
	l.fillTables()
	return l
}

// spellings returns a letter, and if foldCase its other cases.
func spellings(r rune, foldCase bool) []string {
	cases := []string{string(r)}
	for other := unicode.SimpleFold(r); foldCase && other != r; other = unicode.SimpleFold(other) {
		cases = append(cases, string(other))
	}
	return cases
}

func (l *literal) fillTables() {
	starts := uint64(1) // the offsets at which the next letter can begin
	for _, cases := range l.letters {
		var next uint64
		for _, spelling := range cases {
			for i := range len(spelling) {
				l.first[spelling[i]] |= starts << i
			}
			next |= starts << len(spelling)
		}
		starts = next
	}
	for b, offsets := range l.first {
		l.first[b], l.second[b] = offsets&(1<<l.stride-1), offsets>>l.gap
	}
}

// find returns the first match in text, or -1, -1.
func (l *literal) find(text []byte) (start, end int) {
	if l.exact != nil {
		if start = bytes.Index(text, l.exact); start < 0 {
			return -1, -1
		}
		return start, start + len(l.exact)
	}
	for i := l.sample(text, l.stride-1); i+l.gap < len(text); i = l.sample(text, i+l.stride) {
		for offsets := l.first[text[i]] & l.second[text[i+l.gap]]; offsets != 0; {
			offset := bits.Len64(offsets) - 1 // the greatest is the leftmost match
			if length := l.lengthAt(text[i-offset:]); length > 0 {
				return i - offset, i - offset + length
			}
			offsets &^= 1 << offset
		}
	}
	return -1, -1
}

// sample strides from i to the first pair that can be part of a match, or off the end.
func (l *literal) sample(text []byte, i int) int {
	first, second, stride := &l.first, &l.second, l.stride
	next := text[min(l.gap, len(text)):]
	text = text[:len(next)]
	for uint(i) < uint(len(next)) && first[text[i]]&second[next[i]] == 0 {
		i += stride
	}
	return i
}

// lengthAt returns the length of the match at the start of text, or 0.
func (l *literal) lengthAt(text []byte) int {
	length := 0
	for _, cases := range l.letters {
		size := spelledAt(cases, text[length:])
		if size == 0 {
			return 0
		}
		length += size
	}
	return length
}

// spelledAt returns the length of the spelling with which text begins, or 0.
func spelledAt(spellings []string, text []byte) int {
	for _, spelling := range spellings {
		if len(spelling) <= len(text) && spelling[0] == text[0] && string(text[:len(spelling)]) == spelling {
			return len(spelling)
		}
	}
	return 0
}

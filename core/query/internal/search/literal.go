package search

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// A literal finds fixed words in UTF-8 text, without decoding or copying it.
//
// To ignore case it uses Horspool's algorithm on sets of bytes. A letter's cases
// may differ in length (k, K and the Kelvin sign), so the sets say which bytes
// can stand at each offset in any spelling, and a candidate is then checked
// letter by letter.
type literal struct {
	exact   []byte     // the words, if they have just one spelling
	letters [][]string // otherwise, each letter's spellings
	longest int        // the length of the longest spelling

	window  int         // the offsets that the sets cover: no spelling is shorter
	offsets [256]uint64 // for each byte, the offsets at which it can stand
	shift   [256]uint8  // how far the window moves when it ends in a byte
}

func newLiteral(words string, foldCase bool) *literal {
	l := new(literal)
	shortest, varies := 0, false
	for _, r := range words {
		cases := []string{string(r)}
		low, high := utf8.RuneLen(r), utf8.RuneLen(r)
		for other := unicode.SimpleFold(r); foldCase && other != r; other = unicode.SimpleFold(other) {
			cases, varies = append(cases, string(other)), true
			low, high = min(low, utf8.RuneLen(other)), max(high, utf8.RuneLen(other))
		}
		l.letters = append(l.letters, cases)
		shortest, l.longest = shortest+low, l.longest+high
	}
	if !varies {
		return &literal{exact: []byte(words), longest: len(words)}
	}
	l.window = min(shortest, 64)
	l.fillTables()
	return l
}

func (l *literal) fillTables() {
	starts := uint64(1) // the offsets at which the next letter can begin
	for _, cases := range l.letters {
		var next uint64
		for _, spelling := range cases {
			for i := range len(spelling) {
				l.offsets[spelling[i]] |= starts << i
			}
			next |= starts << len(spelling)
		}
		starts = next
	}
	for b, offsets := range l.offsets {
		shift := 1
		for shift < l.window && offsets>>(l.window-1-shift)&1 == 0 {
			shift++
		}
		l.shift[b] = uint8(shift)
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
	last := l.window - 1
	atLast := uint64(1) << last
	for i := last; i < len(text); {
		b := text[i]
		if l.offsets[b]&atLast != 0 && l.offsets[text[i-last]]&1 != 0 {
			if length := l.lengthAt(text[i-last:]); length > 0 {
				return i - last, i - last + length
			}
		}
		i += int(l.shift[b])
	}
	return -1, -1
}

// lengthAt returns the length of the match at the start of text, or 0.
func (l *literal) lengthAt(text []byte) int {
	length := 0
letters:
	for _, cases := range l.letters {
		for _, spelling := range cases {
			if end := length + len(spelling); end <= len(text) && string(text[length:end]) == spelling {
				length = end
				continue letters
			}
		}
		return 0
	}
	return length
}

package search

import (
	"bytes"
	"encoding/binary"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/copse/copse/internal/nfc"
)

// A folding brings texts that count as equal to one spelling. That is Unicode's
// composed form, NFC, in which ASCII is itself. Case is left to the matchers.
type folding struct{ dropAccents bool }

// fold returns the folded text, which may be text itself or lie in buffer.
func (f folding) fold(buffer *[]byte, text []byte) []byte {
	if skipASCII(text) == len(text) {
		return text
	}
	if !nfc.IsNormal(text) {
		text = nfc.Append(make([]byte, 0, len(text)), text)
	}
	if !f.dropAccents {
		return text
	}
	bases, folded, done := baseLetters(), (*buffer)[:0], 0
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRune(text[i:])
		if base := bases.of(r); base != r {
			if folded, done = append(folded, text[done:i]...), i+size; base != dropped {
				folded = utf8.AppendRune(folded, base)
			}
		}
		i += size
	}
	if done == 0 {
		return text
	}
	folded = append(folded, text[done:]...)
	*buffer = folded
	return folded
}

func (f folding) foldString(s string) string { return string(f.fold(new([]byte), []byte(s))) }

// skipASCII returns an offset in the first character that is not ASCII, or the
// text's length. It looks for a continuation byte, and so passes over terminators.
func skipASCII(text []byte) int {
	i := 0
	for ; i+8 <= len(text); i += 8 {
		if word := binary.LittleEndian.Uint64(text[i:]); word&^(word<<1)&0x8080808080808080 != 0 {
			break
		}
	}
	for i < len(text) && utf8.RuneStart(text[i]) {
		i++
	}
	return i
}

// accents are the marks that writers commonly leave out: those of the Latin, Greek and
// Cyrillic scripts, and the vowel points of Hebrew and Arabic. The marks of other
// scripts, and the stroke of ≠, make another letter or sign.
var accents = &unicode.RangeTable{R16: []unicode.Range16{
	{Lo: 0x300, Hi: 0x337, Stride: 1}, {Lo: 0x339, Hi: 0x36F, Stride: 1},
	{Lo: 0x591, Hi: 0x5BD, Stride: 1}, {Lo: 0x5BF, Hi: 0x5C1, Stride: 2}, {Lo: 0x5C2, Hi: 0x5C7, Stride: 5},
	{Lo: 0x64B, Hi: 0x65F, Stride: 1}, {Lo: 0x670, Hi: 0x670, Stride: 1},
	{Lo: 0x1AB0, Hi: 0x1AFF, Stride: 1}, {Lo: 0x1DC0, Hi: 0x1DFF, Stride: 1},
}}

// Unicode does not take these letters apart, but their readers do.
var struck, unstruck = []rune("ØøĐđĦħıŁłŦŧ"), "OoDdHhiLlTt"

// A baseTable gives each character without its accents. None beyond it has any.
type baseTable [0x2200]rune

// dropped is the base of an accent that stands alone.
const dropped rune = -1

func (t *baseTable) of(r rune) rune {
	if int(r) < len(t) {
		return t[r]
	}
	return r
}

var baseLetters = sync.OnceValue(func() *baseTable {
	t := new(baseTable)
	var parts []rune
	for r := range rune(len(t)) {
		t[r], parts = r, nfc.AppendParts(parts[:0], r)
		switch {
		case unicode.Is(accents, parts[0]):
			t[r] = dropped
		case unicode.Is(accents, parts[len(parts)-1]), len(parts) == 1:
			t[r] = parts[0]
		}
		for i, letter := range struck {
			if t[r] == letter {
				t[r] = rune(unstruck[i])
			}
		}
	}
	return t
})

// composedToASCII has the ASCII characters that NFC makes of others: of the Kelvin
// sign, the Greek question mark and the varia.
const composedToASCII = "K;`"

// mayMake reports whether folding can make words of a text that lacks them.
func (f folding) mayMake(words string) bool {
	return f.dropAccents || !isASCII(words) || strings.ContainsAny(words, composedToASCII)
}

func isASCII(s string) bool { return skipASCII([]byte(s)) == len(s) }

// nextChange returns an offset in the first character that folding may change, or
// the text's length. If toASCII, only a change into ASCII or into nothing counts.
func (f folding) nextChange(text []byte, toASCII bool) int {
	bases := baseLetters()
	for i := skipASCII(text); i < len(text); {
		r, size := utf8.DecodeRune(text[max(i-1, 0):])
		if base := bases.of(r); base < utf8.RuneSelf || !toASCII && (f.dropAccents && base != r || !nfc.IsInert(r)) {
			return i
		}
		if i += size; i < len(text) && utf8.RuneStart(text[i]) {
			i += skipASCII(text[i:])
		}
	}
	return len(text)
}

// A foldingStream folds a text that comes in pieces.
type foldingStream struct {
	folding
	held         []byte // the last character so far, which may yet get an accent
	text, buffer []byte
}

// next returns the folded text that a piece settles. It is valid until the next call.
func (s *foldingStream) next(piece []byte, last bool) []byte {
	s.text = append(append(s.text[:0], s.held...), piece...)
	settled := len(s.text)
	if !last {
		settled = nfc.LastSegment(s.text)
	}
	s.held = append(s.held[:0], s.text[settled:]...)
	return s.fold(&s.buffer, s.text[:settled])
}

// unfold turns ascending ranges in the folded text into ranges of whole characters in text.
func (f folding) unfold(text, folded []byte, ranges [][]int) {
	if bytes.Equal(text, folded) {
		return
	}
	var buffer []byte
	at, foldedAt := 0, 0
	// seek passes the characters that end by offset. If past, it passes one that offset is inside too.
	seek := func(offset int, past bool) int {
		for at < len(text) {
			size := nfc.Segment(text[at:])
			end := foldedAt + len(f.fold(&buffer, text[at:at+size]))
			if end > offset && (!past || foldedAt >= offset) {
				break
			}
			at, foldedAt = at+size, end
		}
		return at
	}
	for _, r := range ranges {
		r[0], r[1] = seek(r[0], false), seek(r[1], true)
	}
}

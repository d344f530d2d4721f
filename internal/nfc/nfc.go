// Package nfc brings text to Unicode's composed normal form, in which canonically
// equal texts are the same bytes.
//
// golang.org/x/text/unicode/norm does that too, but would add 50 kB more to the
// viewer's download. The tables here are taken from it, and tests compare the two.
package nfc

import (
	"sync"
	"unicode/utf8"
)

//go:generate go test -run TestTheTablesAreUpToDate -update

// A property says how a character takes part in normalising.
type property struct {
	class   uint8 // puts marks in order; 0 for all that is no such mark
	changes bool  // it is never normal, or may compose with what precedes it
	joins   bool  // it belongs to the segment of the character before it
}

type database struct {
	properties [0x2FA20]property // no later character has any
	parts      map[rune][2]rune  // the second is 0 if there is only one
	composites map[[2]rune]rune
}

var load = sync.OnceValue(func() *database {
	db := &database{parts: map[rune][2]rune{}, composites: map[[2]rune]rune{}}
	for t := []rune(classes); len(t) > 0; t = t[2:] {
		db.properties[t[0]] = property{class: uint8(t[1]), joins: true}
	}
	for t := []rune(composed); len(t) > 0; t = t[3:] {
		db.parts[t[0]], db.composites[[2]rune(t[1:3])] = [2]rune(t[1:3]), t[0]
		db.properties[t[2]].changes, db.properties[t[2]].joins = true, true
	}
	for t := []rune(replaced); len(t) > 0; t = t[3:] {
		db.parts[t[0]] = [2]rune(t[1:3])
		db.properties[t[0]].changes, db.properties[t[0]].joins = true, db.properties[t[1]].joins
	}
	for r := rune(vowelBase); r < trailBase+trails; r++ {
		if r < vowelBase+vowels || r > trailBase {
			db.properties[r] = property{changes: true, joins: true}
		}
	}
	return db
})

func (db *database) property(r rune) property {
	if int(r) < len(db.properties) {
		return db.properties[r]
	}
	return property{}
}

// A Hangul syllable is a leading consonant, a vowel and perhaps a trailing consonant, by arithmetic.
const (
	syllableBase, leadBase, vowelBase, trailBase = 0xAC00, 0x1100, 0x1161, 0x11A7
	leads, vowels, trails                        = 19, 21, 28
)

// IsInert reports whether a text is normal if it has only characters such as r.
func IsInert(r rune) bool { return load().property(r) == property{} }

// IsNormal reports whether text is sure to be in normal form.
func IsNormal(text []byte) bool {
	db, class := load(), uint8(0)
	for _, r := range string(text) {
		p := db.property(r)
		if p.changes || p.class != 0 && p.class < class {
			return false
		}
		class = p.class
	}
	return true
}

// MaxSegment bounds a segment's bytes. No language has so many marks on one letter.
const MaxSegment = 128

// Segment returns the length of the first segment of text: a character and
// the marks after it. Segments are normalised independently.
func Segment(text []byte) int {
	db := load()
	for i, r := range string(text[:min(len(text), MaxSegment+utf8.UTFMax)]) {
		if i > 0 && !db.property(r).joins || i >= MaxSegment {
			return i
		}
	}
	return len(text)
}

// LastSegment returns where the last segment starts, of a text that may end inside a character.
func LastSegment(text []byte) int {
	db, start := load(), len(text)
	for start > 0 {
		r, size := utf8.DecodeLastRune(text[:start])
		if start -= size; size > 1 && len(text)-start > MaxSegment || !db.property(r).joins && (r != utf8.RuneError || size > 1) {
			break
		}
	}
	return start
}

// Append appends the normal form of text to dst.
func Append(dst, text []byte) []byte {
	db := load()
	var scratch [8]rune
	for len(text) > 0 {
		segment := text[:Segment(text)]
		if text = text[len(segment):]; IsNormal(segment) {
			dst = append(dst, segment...)
			continue
		}
		parts := scratch[:0]
		for _, r := range string(segment) {
			parts = AppendParts(parts, r)
		}
		for _, r := range db.compose(parts) {
			dst = utf8.AppendRune(dst, r)
		}
	}
	return dst
}

// AppendParts appends the characters that r is made of, and keeps the marks in dst
// in their canonical order. It leaves a Hangul syllable whole.
func AppendParts(dst []rune, r rune) []rune {
	db := load()
	if parts, ok := db.parts[r]; ok {
		if dst = AppendParts(dst, parts[0]); parts[1] == 0 {
			return dst
		}
		return AppendParts(dst, parts[1])
	}
	dst = append(dst, r)
	class := db.property(r).class
	for i := len(dst) - 1; class > 0 && i > 0 && db.property(dst[i-1]).class > class; i-- {
		dst[i-1], dst[i] = dst[i], dst[i-1]
	}
	return dst
}

// compose joins, in place, each character to the last starter unless one between them blocks it.
func (db *database) compose(parts []rune) []rune {
	result, starter := parts[:0], -1
	for _, r := range parts {
		class, last := db.property(r).class, len(result)-1
		if starter >= 0 && (starter == last || db.property(result[last]).class < class) {
			if composite, ok := db.composite(result[starter], r); ok {
				result[starter] = composite
				continue
			}
		}
		if result = append(result, r); class == 0 {
			starter = last + 1
		}
	}
	return result
}

func (db *database) composite(a, b rune) (rune, bool) {
	switch lead, syllable := a-leadBase, a-syllableBase; {
	case 0 <= lead && lead < leads && vowelBase <= b && b < vowelBase+vowels:
		return syllableBase + (lead*vowels+b-vowelBase)*trails, true
	case 0 <= syllable && syllable < leads*vowels*trails && syllable%trails == 0 && trailBase < b && b < trailBase+trails:
		return a + b - trailBase, true
	}
	composite, ok := db.composites[[2]rune{a, b}]
	return composite, ok
}

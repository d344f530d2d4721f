package block

import (
	"encoding/binary"
	"slices"
)

// Hashes and other hexadecimal keys are the worst case for zstd: it crawls
// through them, finding chance matches that cost more than they save. A group
// of them is stored as the bytes that they spell.

// A form says how a group is stored. Form 0 is text, and those up to maxStride are
// decimals. Any other is hexadecimal values of form/2 bytes each, in capitals if the form is odd.
type form int

const (
	minHexWidth = 4
	maxHexWidth = 64
	maxForm     = 2*maxHexWidth + 1

	notHex = 0x100 // survives a shift and an or with any digit
)

func (f form) width() int { return int(f / 2) }

var (
	hexValues [2][256]uint16 // by case and character: the digit's value, or notHex
	hexPairs  [2][256]uint16 // by case and byte: its two digits, the first in the low half
)

func init() {
	for i, digits := range []string{"0123456789abcdef", "0123456789ABCDEF"} {
		for b := range 256 {
			hexValues[i][b] = notHex
			hexPairs[i][b] = uint16(digits[b>>4]) | uint16(digits[b&15])<<8
		}
		for value, digit := range digits {
			hexValues[i][digit] = uint16(value)
		}
	}
}

// packHex appends to dst the bytes that a group's terminated values spell, and
// returns their form. If the group has no such form, it returns dst and 0.
func packHex(dst, group []byte) ([]byte, form) {
	digits := indexTerminator(group)
	if digits%2 != 0 || digits < 2*minHexWidth || digits > 2*maxHexWidth || len(group)%(digits+1) != 0 {
		return dst, 0
	}
	for f := form(digits); f <= form(digits)+1; f++ {
		if packed, ok := packAs(dst, group, f); ok {
			return packed, f
		}
	}
	return dst, 0
}

func packAs(dst, group []byte, f form) ([]byte, bool) {
	values, width := &hexValues[f%2], f.width()
	dst = slices.Grow(dst, len(group)/2)
	for ; len(group) > 0; group = group[2*width+1:] {
		out, in := dst[len(dst):len(dst)+width], group[:2*width]
		var all uint16
		for i := range out {
			b := values[in[2*i]]<<4 | values[in[2*i+1]]
			out[i] = byte(b)
			all |= b
		}
		if all >= notHex || group[2*width] != Terminator {
			return nil, false
		}
		dst = dst[:len(dst)+width]
	}
	return dst, true
}

// maxUnpacked bounds the text that unpackHex makes of n bytes.
func maxUnpacked(n int) int { return 2*n + n/minHexWidth }

// unpackHex undoes packHex. The width of f must divide len(packed).
func unpackHex(dst, packed []byte, f form) []byte {
	pairs, width := &hexPairs[f%2], f.width()
	dst = slices.Grow(dst, len(packed)/width*(2*width+1))
	for ; len(packed) > 0; packed = packed[width:] {
		out := dst[len(dst) : len(dst)+2*width+1]
		for i, b := range packed[:width] {
			binary.LittleEndian.PutUint16(out[2*i:], pairs[b])
		}
		out[2*width] = Terminator
		dst = dst[:len(dst)+len(out)]
	}
	return dst
}

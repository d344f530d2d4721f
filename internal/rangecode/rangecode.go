// Package rangecode is the arithmetic of package coding's range coder. The tree's
// dictionary uses it directly, to encode many symbols in one call.
package rangecode

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

const (
	// TotalBits is the precision of the unit interval.
	TotalBits = 31

	// MinWidth is the width below which an interval's top byte is settled.
	MinWidth = 1 << 56

	maxSettled = 4 // the most bytes that one symbol settles
)

// A Share is one symbol's part of the unit interval. Zero is the whole of it, which takes no bits to encode.
type Share uint64 // its start, and in the high half its size, or 0 if it runs to the end

// ShareOf returns the share of a symbol, given where that of each ends.
func ShareOf(ends []uint32, symbol int) Share {
	var start uint32
	if symbol > 0 {
		start = ends[symbol-1]
	}
	if symbol == len(ends)-1 {
		return Share(start)
	}
	return Share(start) | Share(ends[symbol]-start)<<32
}

// In returns the share's part of an interval of the given width. The last symbol gets what rounding leaves over.
func (s Share) In(width uint64) (start, size uint64) {
	unit := width >> TotalBits
	start = unit * uint64(uint32(s))
	isLast := uint64(int64(s>>32-1) >> 63)
	return start, unit*uint64(s>>32) | (width-start)&isLast
}

// An Encoder writes one message.
type Encoder struct {
	out        []byte
	start      int
	low, width uint64
}

// NewEncoder returns an Encoder that appends its message to dst.
func NewEncoder(dst []byte) Encoder { return Encoder{out: dst, start: len(dst), width: 1<<64 - 1} }

// Encode adds the symbols that have these shares.
func (e *Encoder) Encode(shares ...Share) {
	n, low, width := len(e.out), e.low, e.width
	out := slices.Grow(e.out, maxSettled*len(shares))
	out = out[:cap(out)]
	for _, s := range shares {
		var start uint64
		start, width = s.In(width)
		if low += start; low < start {
			carry(out[:n])
		}
		// Writing bytes that may not be settled costs less than a branch on whether they are.
		binary.BigEndian.PutUint32(out[n:], uint32(low>>32))
		settled := bits.LeadingZeros64(width) & 56
		n, low, width = n+settled>>3, low<<settled, width<<settled
	}
	e.out, e.low, e.width = out[:n], low, width
}

// carry adds one to the bytes already written.
func carry(out []byte) {
	for i := len(out) - 1; ; i-- {
		if out[i]++; out[i] != 0 {
			return
		}
	}
}

// Finish ends the message and returns dst with it.
func (e *Encoder) Finish() []byte {
	// Any number in the interval will do: take the one with the fewest digits.
	switch {
	case -e.low >= e.width:
		e.out = append(e.out, byte((e.low+MinWidth-1)>>56))
	case e.low != 0:
		carry(e.out)
	}
	for len(e.out) > e.start && e.out[len(e.out)-1] == 0 {
		e.out = e.out[:len(e.out)-1]
	}
	return e.out
}

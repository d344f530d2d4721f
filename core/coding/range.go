// Package coding has the entropy coders of the succinct tree: a range coder for
// the tokens of clusters, Huffman codes for their names, and Elias gamma codes
// for the tables of both.
package coding

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// total is the sum of the shares in a Distribution.
const total = 1 << totalBits

const (
	totalBits = 31
	minWidth  = 1 << 56 // below this, the interval's top byte is settled
)

// A Distribution gives each of its symbols a share of the unit interval. Entry
// i is where the share of symbol i ends. Decoding is quickest if likely symbols
// come first.
type Distribution []uint32

// AppendDistribution appends to d the distribution with the given weights.
// There must be at most 2^30 of them, each positive and below 2^32.
func AppendDistribution(d Distribution, weights []int) Distribution {
	sum := 0
	for _, w := range weights {
		sum += w
	}
	end := 0
	for _, w := range weights {
		end += 1 + w*(total-len(weights))/sum // no share is empty
		d = append(d, uint32(end))
	}
	return d
}

// A Share is one symbol's part of the unit interval. Zero is the whole of it, which takes no bits to encode.
type Share uint64 // its start, and in the high half its size, or 0 if it runs to the end

// Share returns the share of a symbol.
func (d Distribution) Share(symbol int) Share {
	var start uint32
	if symbol > 0 {
		start = d[symbol-1]
	}
	if symbol == len(d)-1 {
		return Share(start)
	}
	return Share(start) | Share(d[symbol]-start)<<32
}

// of returns the share's part of an interval of the given width. The last symbol gets what rounding leaves over.
func (s Share) of(width uint64) (start, size uint64) {
	unit := width >> totalBits
	start = unit * uint64(uint32(s))
	isLast := uint64(int64(s>>32-1) >> 63)
	return start, unit*uint64(s>>32) | (width-start)&isLast
}

// An Encoder is a range coder made for short messages. A message of b bits of
// information takes at most b/8 + 1 bytes, because its length is stored
// elsewhere and the Decoder supplies trailing zeros itself.
type Encoder struct {
	out        []byte
	start      int
	low, width uint64
}

// NewEncoder returns an Encoder that appends one message to dst.
func NewEncoder(dst []byte) Encoder { return Encoder{out: dst, start: len(dst), width: 1<<64 - 1} }

// Encode adds a symbol of d to the message.
func (e *Encoder) Encode(d Distribution, symbol int) { e.EncodeShares([]Share{d.Share(symbol)}) }

// maxSettled is the most bytes that one symbol settles.
const maxSettled = 4

// EncodeShares adds the symbols that have these shares, in much less time than one by one.
func (e *Encoder) EncodeShares(shares []Share) {
	n, low, width := len(e.out), e.low, e.width
	out := slices.Grow(e.out, maxSettled*len(shares))
	out = out[:cap(out)]
	for _, s := range shares {
		var start uint64
		start, width = s.of(width)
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
		e.out = append(e.out, byte((e.low+minWidth-1)>>56))
	case e.low != 0:
		carry(e.out)
	}
	for len(e.out) > e.start && e.out[len(e.out)-1] == 0 {
		e.out = e.out[:len(e.out)-1]
	}
	return e.out
}

// A Decoder reads a message of an Encoder. Any bytes decode to some symbols.
type Decoder struct {
	in            []byte
	offset, width uint64 // the message's place in the interval, and the interval's width
}

// NewDecoder returns a Decoder of exactly one message.
func NewDecoder(message []byte) Decoder {
	d := Decoder{in: message}
	for range 8 {
		d.shift()
	}
	d.width = 1<<64 - 1
	return d
}

func (d *Decoder) shift() {
	d.offset, d.width = d.offset<<8, d.width<<8
	if len(d.in) > 0 {
		d.offset, d.in = d.offset|uint64(d.in[0]), d.in[1:]
	}
}

// Decode returns the next symbol, which was encoded with dist.
func (d *Decoder) Decode(dist Distribution) int {
	// Comparing products saves a division, and the first few tries nearly always hit.
	const tries = 8
	unit, symbol, last := d.width>>totalBits, 0, len(dist)-1
	for symbol < last && d.offset >= unit*uint64(dist[symbol]) {
		if symbol++; symbol == tries {
			symbol = dist.search(symbol, d.offset/unit)
			break
		}
	}
	start, width := dist.Share(symbol).of(d.width)
	for d.offset, d.width = d.offset-start, width; d.width < minWidth; {
		d.shift()
	}
	return symbol
}

// search returns the symbol, lo or later, whose share holds x.
func (d Distribution) search(lo int, x uint64) int {
	for hi := len(d) - 1; lo < hi; {
		if mid := (lo + hi) >> 1; x >= uint64(d[mid]) {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// Package coding has the entropy coders of the succinct tree: a range coder for
// the tokens of clusters, Huffman codes for their names, and Elias gamma codes
// for the tables of both.
package coding

import "github.com/copse/copse/internal/rangecode"

// total is the sum of the shares in a Distribution.
const total = 1 << rangecode.TotalBits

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

// An Encoder is a range coder made for short messages. A message of b bits of
// information takes at most b/8 + 1 bytes, because its length is stored
// elsewhere and the Decoder supplies trailing zeros itself.
type Encoder struct{ message rangecode.Encoder }

// NewEncoder returns an Encoder that appends one message to dst.
func NewEncoder(dst []byte) Encoder { return Encoder{rangecode.NewEncoder(dst)} }

// Encode adds a symbol of d to the message.
func (e *Encoder) Encode(d Distribution, symbol int) { e.message.Encode(rangecode.ShareOf(d, symbol)) }

// Finish ends the message and returns dst with it.
func (e *Encoder) Finish() []byte { return e.message.Finish() }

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
	unit, symbol, last := d.width>>rangecode.TotalBits, 0, len(dist)-1
	for symbol < last && d.offset >= unit*uint64(dist[symbol]) {
		if symbol++; symbol == tries {
			symbol = dist.search(symbol, d.offset/unit)
			break
		}
	}
	start, width := rangecode.ShareOf(dist, symbol).In(d.width)
	for d.offset, d.width = d.offset-start, width; d.width < rangecode.MinWidth; {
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

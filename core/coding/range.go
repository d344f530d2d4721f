// Package coding has the entropy coders of the succinct tree: a range coder for
// the tokens of clusters, Huffman codes for their names, and Elias gamma codes
// for the tables of both.
package coding

import "math/bits"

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

// share returns the part of an interval of the given width that belongs to a
// symbol. The last symbol gets what rounding leaves over.
func (d Distribution) share(symbol int, width uint64) (start, end uint64) {
	unit := width >> totalBits
	if symbol > 0 {
		start = unit * uint64(d[symbol-1])
	}
	if symbol == len(d)-1 {
		return start, width
	}
	return start, unit * uint64(d[symbol])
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
func (e *Encoder) Encode(d Distribution, symbol int) {
	start, end := d.share(symbol, e.width)
	e.advance(start)
	for e.width = end - start; e.width < minWidth; e.width <<= 8 {
		e.out = append(e.out, byte(e.low>>56))
		e.low <<= 8
	}
}

// advance moves the interval's low end, carrying into the bytes already written.
func (e *Encoder) advance(by uint64) {
	var carry uint64
	if e.low, carry = bits.Add64(e.low, by, 0); carry == 0 {
		return
	}
	for i := len(e.out) - 1; ; i-- {
		if e.out[i]++; e.out[i] != 0 {
			return
		}
	}
}

// Finish ends the message and returns dst with it.
func (e *Encoder) Finish() []byte {
	// Any number in the interval will do: take the one with the fewest digits.
	if -e.low < e.width {
		e.advance(-e.low)
	} else {
		e.out = append(e.out, byte((e.low+minWidth-1)>>56))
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
	start, end := dist.share(symbol, d.width)
	for d.offset, d.width = d.offset-start, end-start; d.width < minWidth; {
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

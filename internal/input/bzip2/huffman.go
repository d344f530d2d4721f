package bzip2

import "encoding/binary"

const (
	maxCodeBits  = 20
	quickBits    = 10
	maxSymbols   = 258
	symbolShift  = 5 // in an entry of quick, above the code's length
	lengthMask   = 1<<symbolShift - 1
	noSuchSymbol = maxSymbols
)

// A bitReader reads the highest bit of each byte first, and zeros past the end.
type bitReader struct {
	data []byte
	at   int // in bits
}

// peek returns at least the next 57 bits, the first highest.
func (r *bitReader) peek() uint64 {
	if i := r.at >> 3; i+8 <= len(r.data) {
		return binary.BigEndian.Uint64(r.data[i:]) << (r.at & 7)
	}
	return r.peekAtEnd()
}

func (r *bitReader) peekAtEnd() uint64 {
	var last [8]byte
	copy(last[:], r.data[min(r.at>>3, len(r.data)):])
	return binary.BigEndian.Uint64(last[:]) << (r.at & 7)
}

func (r *bitReader) read(bits int) int {
	value := r.peek() >> (64 - bits)
	r.at += bits
	return int(value)
}

// A code is a canonical Huffman code.
type code struct {
	quick   [1 << quickBits]uint16 // by the next bits: a symbol and its length, or 0 if it is longer
	symbols [maxSymbols]uint16     // in the order of their codes

	// By length: the first code that is too high for it, and what to add to a code for its place in symbols.
	limit, offset [maxCodeBits + 1]int
}

// init makes the code whose symbols have these lengths, and reports whether there is one.
func (c *code) init(lengths []uint8) bool {
	clear(c.quick[:])
	next, placed := 0, 0
	for length := 1; length <= maxCodeBits; length++ {
		next *= 2
		c.offset[length] = placed - next
		for symbol, l := range lengths {
			if int(l) != length {
				continue
			}
			if next == 1<<length {
				return false
			}
			for spare, i := quickBits-length, 0; spare >= 0 && i < 1<<spare; i++ {
				c.quick[next<<spare+i] = uint16(symbol<<symbolShift | length)
			}
			c.symbols[placed] = uint16(symbol)
			next, placed = next+1, placed+1
		}
		c.limit[length] = next
	}
	return true
}

// long returns what quick would, for the bits of a code that is too long for it.
func (c *code) long(bits uint64) uint16 {
	for length := quickBits + 1; length <= maxCodeBits; length++ {
		if value := int(bits >> (64 - length)); value < c.limit[length] {
			return c.symbols[value+c.offset[length]]<<symbolShift | uint16(length)
		}
	}
	return noSuchSymbol<<symbolShift | maxCodeBits
}

package bitvec

import (
	"math/bits"
	"slices"
)

// A Count is a type of nonnegative integers. Values must be below 2^56.
type Count interface {
	~uint16 | ~uint32 | ~int
}

// Packed is a fixed array of integers, each in as many bits as the largest needs.
type Packed struct {
	bits  Bits
	width int // at least 1, so that the length follows from that of the bits
}

// NewPacked packs the values.
func NewPacked[T Count](values []T) Packed {
	p := Packed{width: 1}
	if len(values) > 0 {
		p.width = bits.Len64(uint64(slices.Max(values)) | 1)
	}
	p.bits.words = make([]uint64, 0, (len(values)*p.width+63)/64)
	for _, x := range values {
		p.bits.AppendUint(uint64(x), p.width)
	}
	return p
}

// Len returns the number of values.
func (p *Packed) Len() int { return p.bits.n / p.width }

// Get returns value i.
func (p *Packed) Get(i int) int { return int(p.bits.Uint(i*p.width, p.width)) }

// Bytes returns the size of the values in memory.
func (p *Packed) Bytes() int { return 8 * len(p.bits.words) }

// AppendBinary appends the width as a byte, and then the values as [Bits].
func (p *Packed) AppendBinary(dst []byte) ([]byte, error) {
	return p.bits.AppendBinary(append(dst, byte(p.width)))
}

// UnmarshalBinary reads what AppendBinary wrote.
func (p *Packed) UnmarshalBinary(data []byte) error {
	if len(data) == 0 || data[0] == 0 || int(data[0]) >= bits.Len(maxInt) {
		return ErrCorrupt
	}
	p.width = int(data[0])
	if p.bits.UnmarshalBinary(data[1:]) != nil || p.bits.n%p.width != 0 {
		return ErrCorrupt
	}
	return nil
}

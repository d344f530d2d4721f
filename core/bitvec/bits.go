// Package bitvec has the static building blocks of succinct structures: bit
// vectors with rank and select, packed integers, and partial sums.
//
// Each type marshals only its contents. Directories are rebuilt, in one pass
// over the words, when it is read back; IndexBytes reports their size.
package bitvec

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

// ErrCorrupt reports bytes that no type of this package could have written.
var ErrCorrupt = errors.New("bitvec: malformed data")

// Bits is a growable string of bits. The zero value is empty.
type Bits struct {
	words []uint64 // bit i is words[i/64]>>(i%64); those past n are 0
	n     int
}

// Zeros returns n zero bits.
func Zeros(n int) Bits { return Bits{make([]uint64, (n+63)/64), n} }

// Len returns the number of bits.
func (b *Bits) Len() int { return b.n }

// Get reports whether bit i is 1.
func (b *Bits) Get(i int) bool { return b.words[i>>6]>>(i&63)&1 != 0 }

// Set makes bit i a 1.
func (b *Bits) Set(i int) { b.words[i>>6] |= 1 << (i & 63) }

// Append adds one bit.
func (b *Bits) Append(bit bool) {
	b.Grow(1)
	if bit {
		b.Set(b.n - 1)
	}
}

// Grow adds n zero bits.
func (b *Bits) Grow(n int) {
	for b.n += n; len(b.words)*64 < b.n; {
		b.words = append(b.words, 0)
	}
}

// AppendUint adds the low width bits of x, least significant first.
func (b *Bits) AppendUint(x uint64, width int) {
	if width == 0 {
		return
	}
	word, shift := b.n>>6, b.n&63
	b.Grow(width)
	x &= math.MaxUint64 >> (64 - width)
	b.words[word] |= x << shift
	if shift+width > 64 {
		b.words[word+1] = x >> (64 - shift)
	}
}

// Uint returns the width bits from position i on, as AppendUint wrote them.
func (b *Bits) Uint(i, width int) uint64 {
	if width == 0 {
		return 0
	}
	word, shift := i>>6, i&63
	x := b.words[word] >> shift
	if shift+width > 64 {
		x |= b.words[word+1] << ((64 - shift) & 63)
	}
	return x & (math.MaxUint64 >> ((64 - width) & 63))
}

// Byte returns the eight bits from position 8*i on.
func (b *Bits) Byte(i int) byte { return byte(b.words[i>>3] >> (i & 7 * 8)) }

// AppendBinary appends the number of bits as a uvarint, and then the bits,
// least significant first, padded with zeros to a whole byte.
func (b *Bits) AppendBinary(dst []byte) ([]byte, error) { return b.appendTo(dst), nil }

func (b *Bits) appendTo(dst []byte) []byte {
	dst = binary.AppendUvarint(dst, uint64(b.n))
	end := len(dst) + (b.n+7)/8
	dst = slices.Grow(dst, 8*len(b.words))
	for _, w := range b.words {
		dst = binary.LittleEndian.AppendUint64(dst, w)
	}
	return dst[:end]
}

// UnmarshalBinary reads what AppendBinary wrote.
func (b *Bits) UnmarshalBinary(data []byte) error {
	if rest, ok := b.parse(data); !ok || len(rest) > 0 {
		return ErrCorrupt
	}
	return nil
}

// parse reads Bits from the front of data.
func (b *Bits) parse(data []byte) (rest []byte, ok bool) {
	n, data, ok := parseInt(data)
	size := (n + 7) / 8
	if !ok || size > len(data) || n%8 != 0 && data[size-1]>>(n%8) != 0 {
		return nil, false
	}
	*b = Zeros(n)
	for i := range size / 8 {
		b.words[i] = binary.LittleEndian.Uint64(data[8*i:])
	}
	for i := size &^ 7; i < size; i++ {
		b.words[i/8] |= uint64(data[i]) << (i % 8 * 8)
	}
	return data[size:], true
}

// maxInt bounds every count that is read, so that a product with a width cannot overflow.
const maxInt = 1 << 56

// parseInt reads a uvarint of at most maxInt from the front of data.
func parseInt(data []byte) (n int, rest []byte, ok bool) {
	x, size := binary.Uvarint(data)
	if size <= 0 || x > maxInt {
		return 0, nil, false
	}
	return int(x), data[size:], true
}

package coding

import (
	"math/bits"

	"github.com/copse/copse/core/bitvec"
)

// maxGammaBits is the length of the largest number in a gamma code.
const maxGammaBits = 32

// AppendGamma appends x, for 0 <= x < 2^32 - 1, as the Elias gamma code of
// x + 1: if that has k bits after its leading one, then k zeros, a one, and
// those k bits.
func AppendGamma(b *bitvec.Bits, x int) {
	k := bits.Len(uint(x+1)) - 1
	b.AppendUint(1<<k, k+1)
	b.AppendUint(uint64(x+1), k)
}

// A Reader reads numbers from a string of bits. Once a read has failed, it and
// all later ones return 0.
type Reader struct {
	bits   *bitvec.Bits
	pos    int
	failed bool
}

// NewReader returns a Reader at the start of b.
func NewReader(b *bitvec.Bits) *Reader { return &Reader{bits: b} }

// Uint reads a number that [bitvec.Bits.AppendUint] wrote.
func (r *Reader) Uint(width int) int {
	if r.failed = r.failed || r.pos+width > r.bits.Len(); r.failed {
		return 0
	}
	r.pos += width
	return int(r.bits.Uint(r.pos-width, width))
}

// Gamma reads a number that AppendGamma wrote.
func (r *Reader) Gamma() int {
	k := bits.TrailingZeros64(r.bits.Uint(r.pos, min(maxGammaBits, r.bits.Len()-r.pos)))
	r.failed = r.failed || k >= maxGammaBits
	r.Uint(k + 1)
	if x := r.Uint(k); !r.failed {
		return 1<<k + x - 1
	}
	return 0
}

// Count reads, as Gamma does, the number of items that follow. It fails if
// there is not even a bit left for each, so the result is safe to allocate.
func (r *Reader) Count() int {
	n := r.Gamma()
	if r.failed = r.failed || n > r.bits.Len()-r.pos; r.failed {
		return 0
	}
	return n
}

// Done reports whether all bits have been read, and no read failed.
func (r *Reader) Done() bool { return !r.failed && r.pos == r.bits.Len() }

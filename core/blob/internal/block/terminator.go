package block

import (
	"encoding/binary"
	"math/bits"
)

// Terminator ends each value. No UTF-8 text holds it.
const Terminator = 0xFF

// These look at a word at a time. Package bytes has only byte loops for
// WebAssembly, and natively its vector code does not pay on short values.

// terminators returns the top bit of each byte of b[:8] that is a Terminator.
func terminators(b []byte) uint64 {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	w := binary.LittleEndian.Uint64(b)
	return (w&^tops + ones) & w & tops
}

// indexTerminator returns the index of the first Terminator in b, or -1.
func indexTerminator(b []byte) int {
	i := 0
	for ; i+8 <= len(b); i += 8 {
		if found := terminators(b[i : i+8]); found != 0 {
			return i + bits.TrailingZeros64(found)/8
		}
	}
	for ; i < len(b); i++ {
		if b[i] == Terminator {
			return i
		}
	}
	return -1
}

func countTerminators(b []byte) (n int) {
	for ; len(b) >= 8; b = b[8:] {
		n += bits.OnesCount64(terminators(b))
	}
	for _, c := range b {
		if c == Terminator {
			n++
		}
	}
	return n
}

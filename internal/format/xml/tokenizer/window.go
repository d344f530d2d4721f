package tokenizer

import (
	"encoding/binary"
	"math/bits"
)

// windowSize is the most input that a window holds.
const windowSize = 1<<16 - 1

// A window is a buffer that is read and written eight bytes at a time. Its
// methods cut an index to 16 bits and it has slack beyond that, so the compiler
// drops their bounds checks.
//
// A zero byte follows the input in a window. Every scan stops at it, as at any
// control character, so none needs to compare its index with a length.
type window [windowSize + 1 + 16]byte

func (w *window) at(i int) byte     { return w[uint16(i)] }
func (w *window) set(i int, c byte) { w[uint16(i)] = c }

func (w *window) word(i int) uint64 { return le.Uint64(w[uint16(i):]) }

// from returns the place for le.PutUint64 to write a word. A method that did
// both would be too big to be inlined for WebAssembly.
func (w *window) from(i int) []byte { return w[uint16(i):] }

var le = binary.LittleEndian

// Multiplying a byte by ones repeats it through a word.
//
// The scans flag a byte of a word by setting its high bit. In a word x of
// ASCII, x-ones*c flags the bytes below c, and (x^ones*c)-ones those equal to
// c. A borrow may flag later bytes wrongly, but the first flag is always right.
const (
	ones  = 0x0101010101010101
	highs = 0x8080808080808080
)

// firstByte returns the index of the first byte of x that is not zero, or 8.
func firstByte(x uint64) int { return bits.TrailingZeros64(x) >> 3 }

// before returns a mask of the bytes that come before the first flag.
func before(flags uint64) uint64 { return (flags&-flags)>>7 - 1 }

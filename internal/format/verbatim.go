package format

import (
	"encoding/binary"
	"math/bits"
)

// NoneAt reports whether matches is false of the rest of text at each of three ASCII
// bytes, which may be the same. It is for [Resumer.Verbatim], and takes eight bytes at a
// time, as package bytes does not in WebAssembly.
func NoneAt(text []byte, a, b, c byte, matches func(rest []byte) bool) bool {
	for i := 0; ; i++ {
		if i += indexOfAny(text[i:], a, b, c); i == len(text) {
			return true
		}
		if matches(text[i:]) {
			return false
		}
	}
}

// indexOfAny returns the length of text if it has none of the bytes.
func indexOfAny(text []byte, a, b, c byte) (i int) {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	as, bs, cs := ones*uint64(a), ones*uint64(b), ones*uint64(c)
	for ; i+8 <= len(text); i += 8 {
		x := binary.LittleEndian.Uint64(text[i:])
		if flags := ((x ^ as - ones) | (x ^ bs - ones) | (x ^ cs - ones)) &^ x & highs; flags != 0 {
			return i + bits.TrailingZeros64(flags)/8
		}
	}
	for i < len(text) && text[i] != a && text[i] != b && text[i] != c {
		i++
	}
	return i
}

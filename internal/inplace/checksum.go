package inplace

import (
	"encoding/binary"
	"math/bits"
)

// checksum tells a stretch from an edited one. It is no defence against forgery.
// CRC-32 has no help from the processor in WebAssembly, and would add a quarter
// to the cost of reading.
func checksum(data []byte) uint64 {
	le := binary.LittleEndian
	a, b, c, d := uint64(len(data)), uint64(1), uint64(2), uint64(3)
	for ; len(data) >= 32; data = data[32:] {
		words := (*[32]byte)(data)
		a, b = mix(a, le.Uint64(words[:])), mix(b, le.Uint64(words[8:]))
		c, d = mix(c, le.Uint64(words[16:])), mix(d, le.Uint64(words[24:]))
	}
	for _, x := range data {
		a = mix(a, uint64(x))
	}
	return mix(mix(mix(a, b), c), d)
}

// mix is one to one in each argument, so a change to a single word always shows.
func mix(sum, word uint64) uint64 { return bits.RotateLeft64((sum^word)*0x9E3779B97F4A7C15, 29) }

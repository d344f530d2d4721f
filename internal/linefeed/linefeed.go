// Package linefeed counts line feeds quickly, in WebAssembly too, which lacks the
// vector code that package bytes has elsewhere.
package linefeed

import (
	"bytes"
	"encoding/binary"
	"runtime"
)

var le = binary.LittleEndian

// Multiplying a byte by ones repeats it through a word.
const (
	ones  = 0x0101010101010101
	highs = 0x8080808080808080
)

// Count counts the line feeds in text.
func Count(text []byte) (feeds int) {
	for ; runtime.GOARCH == "wasm" && len(text) >= 32; text = text[32:] {
		block := (*[32]byte)(text)
		a, b, c, d := le.Uint64(block[:]), le.Uint64(block[8:]), le.Uint64(block[16:]), le.Uint64(block[24:])
		feeds += sum(equal(a, '\n') + equal(b, '\n') + equal(c, '\n') + equal(d, '\n'))
	}
	return feeds + bytes.Count(text, []byte{'\n'})
}

// Scan is Count that also reports, in the same pass, whether there is a carriage return.
func Scan(text []byte) (feeds int, hasCR bool) {
	var crs uint64
	for ; runtime.GOARCH == "wasm" && len(text) >= 32; text = text[32:] {
		block := (*[32]byte)(text)
		a, b, c, d := le.Uint64(block[:]), le.Uint64(block[8:]), le.Uint64(block[16:]), le.Uint64(block[24:])
		feeds += sum(equal(a, '\n') + equal(b, '\n') + equal(c, '\n') + equal(d, '\n'))
		crs |= flagCR(a) | flagCR(b) | flagCR(c) | flagCR(d)
	}
	return feeds + Count(text), crs&highs != 0 || bytes.IndexByte(text, '\r') >= 0
}

// CountLoneCRs counts the carriage returns that no line feed follows.
func CountLoneCRs(text []byte) int {
	n := 0
	for ; len(text) > 8; text = text[8:] {
		here, next := le.Uint64(text), le.Uint64(text[1:])
		n += sum(equal(here, '\r') &^ equal(next, '\n'))
	}
	return n + bytes.Count(text, []byte("\r")) - bytes.Count(text, []byte("\r\n"))
}

// equal returns a word with 1 in each byte where x has c, and 0 in the others.
func equal(x, c uint64) uint64 {
	x ^= ones * c
	return ^(x&^highs + ones*0x7F | x) >> 7 & ones
}

// flagCR returns a word in which some byte has its high bit set, exactly if x has a carriage return.
func flagCR(x uint64) uint64 { return (x ^ ones*'\r' - ones) &^ x }

// sum adds up the bytes of x.
func sum(x uint64) int { return int(x * ones >> 56) }

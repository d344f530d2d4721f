package format

import (
	"bytes"
	"encoding/binary"
	"runtime"
	"unicode/utf8"
)

// A Position counts the lines and characters of the text that it has passed.
// A reader keeps no count: a position catches up when a message needs it,
// or when the window moves on.
type Position struct {
	Lines   int  // line ends passed
	Columns int  // characters passed since the last of them
	afterCR bool // so a line feed now would end no further line
}

// Pass moves p over text, which ends at a character boundary.
func (p *Position) Pass(text []byte) {
	if len(text) == 0 {
		return
	}
	feeds, hasCR := countFeeds(text)
	p.Lines += feeds
	if p.afterCR && text[0] == '\n' {
		p.Lines--
	}
	if hasCR {
		p.Lines += countLoneCRs(text)
	}
	p.afterCR = text[len(text)-1] == '\r'
	if hasCR {
		p.Columns, text = 0, text[bytes.LastIndexAny(text, "\r\n")+1:]
	} else if feeds > 0 {
		p.Columns, text = 0, text[bytes.LastIndexByte(text, '\n')+1:]
	}
	p.Columns += countChars(text)
}

var le = binary.LittleEndian

// Multiplying a byte by ones repeats it through a word.
const (
	ones  = 0x0101010101010101
	highs = 0x8080808080808080
)

// countFeeds counts line feeds, and reports whether there is a carriage return.
func countFeeds(text []byte) (feeds int, hasCR bool) {
	var crs uint64
	// WebAssembly lacks the vector code that package bytes has elsewhere.
	for runtime.GOARCH == "wasm" && len(text) >= 32 {
		block := (*[32]byte)(text)
		a, b, c, d := le.Uint64(block[:]), le.Uint64(block[8:]), le.Uint64(block[16:]), le.Uint64(block[24:])
		feeds += int((equal(a, '\n') + equal(b, '\n') + equal(c, '\n') + equal(d, '\n')) * ones >> 56)
		crs |= equal(a, '\r') | equal(b, '\r') | equal(c, '\r') | equal(d, '\r')
		text = text[32:]
	}
	return feeds + bytes.Count(text, []byte{'\n'}), crs != 0 || bytes.IndexByte(text, '\r') >= 0
}

// countLoneCRs counts the carriage returns that no line feed follows.
func countLoneCRs(text []byte) int {
	n := 0
	for ; len(text) > 8; text = text[8:] {
		here, next := le.Uint64(text), le.Uint64(text[1:])
		n += int((equal(here, '\r') &^ equal(next, '\n')) * ones >> 56)
	}
	return n + bytes.Count(text, []byte("\r")) - bytes.Count(text, []byte("\r\n"))
}

// equal returns a word with 1 in each byte where x has c, and 0 in the others.
func equal(x, c uint64) uint64 {
	x ^= ones * c
	return ^(x&^highs + ones*0x7F | x) >> 7 & ones
}

// countChars counts characters, and each stray byte as one.
func countChars(text []byte) int {
	n := 0
	for len(text) > 0 {
		if len(text) >= 8 && le.Uint64(text)&highs == 0 {
			n, text = n+8, text[8:]
			continue
		}
		_, size := utf8.DecodeRune(text)
		n, text = n+1, text[size:]
	}
	return n
}

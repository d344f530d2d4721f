package charset

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/copse/copse/internal/format"
)

// A marker is a decoder that puts [format.Undecodable] where it would put
// U+FFFD, so that a reader can warn of it with a line and a column.
type marker struct{ transform.Transformer }

func (m marker) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	nDst, nSrc, err = m.Transformer.Transform(dst, src, atEOF)
	if replacement := []byte("\uFFFD"); bytes.Contains(dst[:nDst], replacement) {
		nDst = copy(dst, bytes.ReplaceAll(dst[:nDst], replacement, []byte{format.Undecodable}))
	}
	return nDst, nSrc, err
}

// asciiPrefix returns how many bytes at the start of p are ASCII.
func asciiPrefix(p []byte) int {
	n := 0
	for ; n+8 <= len(p); n += 8 {
		if high := binary.LittleEndian.Uint64(p[n:]) & 0x8080808080808080; high != 0 {
			return n + bits.TrailingZeros64(high)/8
		}
	}
	for n < len(p) && p[n] < utf8.RuneSelf {
		n++
	}
	return n
}

// A codePage decodes a superset of ASCII that has a byte for each character.
// Unlike the library's decoders, it copies runs of ASCII whole.
type codePage struct {
	transform.NopResetter
	decode func(b byte) rune // utf8.RuneError if b is unassigned
}

func (p codePage) Transform(dst, src []byte, _ bool) (nDst, nSrc int, err error) {
	for {
		n := copy(dst[nDst:], src[nSrc:nSrc+asciiPrefix(src[nSrc:])])
		nDst, nSrc = nDst+n, nSrc+n
		for ; nSrc < len(src) && src[nSrc] >= utf8.RuneSelf && len(dst)-nDst >= utf8.UTFMax; nSrc++ {
			c := p.decode(src[nSrc])
			nDst += put(dst[nDst:], c, c != utf8.RuneError)
		}
		if nSrc == len(src) {
			return nDst, nSrc, nil
		} else if len(dst)-nDst < utf8.UTFMax {
			return nDst, nSrc, transform.ErrShortDst
		}
	}
}

// put writes c, or [format.Undecodable], and returns its size.
func put(dst []byte, c rune, valid bool) int {
	if !valid {
		dst[0] = format.Undecodable
		return 1
	}
	return utf8.EncodeRune(dst, c)
}

// wide decodes UTF-16 or UTF-32. Unlike the library's decoders, it can tell a
// real U+FFFD from an undecodable unit.
type wide struct {
	transform.NopResetter
	size      int // of a unit, in bytes
	bigEndian bool
}

func (w wide) unit(p []byte) rune {
	switch {
	case w.size == 2 && w.bigEndian:
		return rune(p[0])<<8 | rune(p[1])
	case w.size == 2:
		return rune(p[1])<<8 | rune(p[0])
	case w.bigEndian:
		return rune(p[0])<<24 | rune(p[1])<<16 | rune(p[2])<<8 | rune(p[3])
	}
	return rune(p[3])<<24 | rune(p[2])<<16 | rune(p[1])<<8 | rune(p[0])
}

// char returns the first character of p, which holds a unit, and its size.
func (w wide) char(p []byte) (c rune, size int) {
	c = w.unit(p)
	if w.size == 2 && utf16.IsSurrogate(c) && len(p) >= 4 {
		if pair := utf16.DecodeRune(c, w.unit(p[2:])); pair != utf8.RuneError {
			return pair, 4
		}
	}
	return c, w.size
}

// narrow copies ASCII from UTF-16 four characters at a time, and returns how many.
func (w wide) narrow(dst, src []byte) int {
	mask, shift := uint64(0xFF80FF80FF80FF80), 0
	if w.bigEndian {
		mask, shift = 0x80FF80FF80FF80FF, 8
	}
	n := 0
	for ; w.size == 2 && n+4 <= min(len(dst), len(src)/2); n += 4 {
		x := binary.LittleEndian.Uint64(src[2*n:])
		if x&mask != 0 {
			break
		}
		x = x>>shift | x>>shift>>8
		binary.LittleEndian.PutUint32(dst[n:], uint32(x&0xFFFF|x>>16&0xFFFF0000))
	}
	return n
}

func (w wide) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	const longest = 4 // a character, in either
	for nSrc < len(src) {
		if n := w.narrow(dst[nDst:], src[nSrc:]); n > 0 {
			nDst, nSrc = nDst+n, nSrc+2*n
			continue
		}
		c, size := rune(-1), len(src)-nSrc // part of a unit, unless there is more
		switch {
		case len(dst)-nDst < longest:
			return nDst, nSrc, transform.ErrShortDst
		case size < longest && !atEOF:
			return nDst, nSrc, transform.ErrShortSrc
		case size >= w.size:
			c, size = w.char(src[nSrc:])
		}
		nDst += put(dst[nDst:], c, utf8.ValidRune(c))
		nSrc += size
	}
	return nDst, nSrc, nil
}

package charset

import (
	"bytes"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/copse/copse/core/xmlread/internal/xmlchar"
)

// A marker is a decoder that puts the byte undecodable where it would put
// U+FFFD, so that the tokenizer can warn of it with a line and a column.
type marker struct{ transform.Transformer }

func (m marker) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	nDst, nSrc, err = m.Transformer.Transform(dst, src, atEOF)
	if replacement := []byte("\uFFFD"); bytes.Contains(dst[:nDst], replacement) {
		nDst = copy(dst, bytes.ReplaceAll(dst[:nDst], replacement, []byte{undecodable}))
	}
	return nDst, nSrc, err
}

// ascii decodes US-ASCII.
type ascii struct{ transform.NopResetter }

func (ascii) Transform(dst, src []byte, _ bool) (nDst, nSrc int, err error) {
	n := copy(dst, src)
	for i, c := range dst[:n] {
		if c >= utf8.RuneSelf {
			dst[i] = undecodable
		}
	}
	if n < len(src) {
		err = transform.ErrShortDst
	}
	return n, n, err
}

// latin1 decodes what claims to be ISO-8859-1. That has only control characters
// where windows-1252 has quotes, dashes and the euro sign; it reads those as
// the latter, and calls found.
type latin1 struct {
	transform.NopResetter
	found func()
}

func (l latin1) Transform(dst, src []byte, _ bool) (nDst, nSrc int, err error) {
	for i, b := range src {
		switch {
		case len(dst)-nDst < utf8.UTFMax:
			return nDst, i, transform.ErrShortDst
		case b < utf8.RuneSelf:
			dst[nDst] = b
			nDst++
		default:
			c, _, _ := xmlchar.Decode(src[i : i+1])
			if c != rune(b) {
				l.found()
			}
			nDst += utf8.EncodeRune(dst[nDst:], c)
		}
	}
	return nDst, len(src), nil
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

func (w wide) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	for len(src)-nSrc >= w.size {
		if len(dst)-nDst < utf8.UTFMax {
			return nDst, nSrc, transform.ErrShortDst
		}
		c := w.unit(src[nSrc:])
		if 0 <= c && c < utf8.RuneSelf {
			dst[nDst] = byte(c)
			nDst, nSrc = nDst+1, nSrc+w.size
			continue
		}
		if w.size == 2 && utf16.IsSurrogate(c) {
			if len(src)-nSrc < 4 && !atEOF {
				return nDst, nSrc, transform.ErrShortSrc
			} else if len(src)-nSrc >= 4 {
				if pair := utf16.DecodeRune(c, w.unit(src[nSrc+2:])); pair != utf8.RuneError {
					c, nSrc = pair, nSrc+2
				}
			}
		}
		nSrc += w.size
		if utf8.ValidRune(c) {
			nDst += utf8.EncodeRune(dst[nDst:], c)
		} else {
			dst[nDst] = undecodable
			nDst++
		}
	}
	switch {
	case nSrc == len(src):
		return nDst, nSrc, nil
	case !atEOF:
		return nDst, nSrc, transform.ErrShortSrc
	case nDst == len(dst):
		return nDst, nSrc, transform.ErrShortDst
	}
	dst[nDst] = undecodable // part of a unit
	return nDst + 1, len(src), nil
}

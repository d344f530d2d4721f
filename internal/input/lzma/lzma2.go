package lzma

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
)

// A chunk of LZMA2 begins with a byte that says what it is, and what it resets.
const (
	endChunk        = 0x00
	firstPlainChunk = 0x01 // which resets the dictionary
	plainChunk      = 0x02
	packedChunk     = 0x80
	newState        = 0xA0
	newProperties   = 0xC0
	newDictionary   = 0xE0
)

// NewReader2 returns a reader of the LZMA2 in r, whose text is known to have some size.
// The code is that of its dictionary's size.
func NewReader2(r io.Reader, code byte, size uint64) (io.Reader, error) {
	z := new(chunks)
	return &pieces{next: z.next}, z.begin(r, code, size)
}

type chunks struct {
	decoder
	src                         io.Reader
	begun, hasProperties, plain bool

	left    int   // of the chunk's text
	size    int   // of as much of its input as there is
	failure error // that cut that short
}

// begin starts a stream, and keeps the storage of the last.
func (z *chunks) begin(r io.Reader, code byte, size uint64) error {
	if code > 40 {
		return errCorrupt
	}
	dictionary := min(uint64(2|code&1)<<(code/2+11), size)
	if dictionary > MaxDictionary {
		return ErrDictionary
	}
	if z.in == nil {
		z.in = new(input)
	}
	z.src, z.begun, z.dictionary = r, false, max(int(dictionary), minDictionary)
	return nil
}

func (z *chunks) next() ([]byte, error) {
	if z.left == 0 {
		return nil, z.beginChunk()
	}
	end := z.room(z.left)
	start := z.at
	var err error
	if z.plain {
		var n int
		n, err = readFull(z.src, z.text[start:end])
		z.at += n
	} else if err = z.decode(end, z.size, z.size); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = cmp.Or(z.failure, errCorrupt)
	}
	if z.left -= z.at - start; z.left == 0 && err == nil && !z.plain {
		if c := z.coder.filled(z.in); z.failure != nil || c.at != z.size || c.code != 0 || z.pending > 0 {
			err = cmp.Or(z.failure, errCorrupt)
		}
	}
	return z.text[start:z.at], err
}

func (z *chunks) beginChunk() error {
	header := z.in[:6]
	if _, err := readFull(z.src, header[:1]); err != nil {
		return err
	}
	kind, size := header[0], 5
	switch z.plain = kind < packedChunk; {
	case kind == endChunk:
		return io.EOF
	case kind == firstPlainChunk || kind >= newDictionary:
		z.begun, z.hasProperties = true, false
		z.reset()
	case !z.begun || z.plain && kind != plainChunk:
		return errCorrupt
	}
	if z.plain {
		size = 3
	} else if kind >= newProperties {
		size = 6
	}
	if _, err := readFull(z.src, header[1:size]); err != nil {
		return err
	}
	if z.left = int(binary.BigEndian.Uint16(header[1:])) + 1; z.plain {
		return nil
	}
	z.left += int(kind&0x1F) << 16
	return z.beginPacked(kind, header[5], int(binary.BigEndian.Uint16(header[3:]))+1)
}

func (z *chunks) beginPacked(kind, properties byte, size int) error {
	if kind >= newProperties {
		z.hasProperties = properties%9+properties/9%5 <= 4 && z.setProperties(properties) == nil
	}
	if !z.hasProperties {
		return errCorrupt
	}
	if kind >= newState {
		z.resetState()
	}
	if z.size, z.failure = readFull(z.src, z.in[:size]); z.size < 5 {
		return cmp.Or(z.failure, errCorrupt)
	}
	return z.startCoder()
}

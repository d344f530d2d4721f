package lzma

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
)

const minDictionary = 4 << 10

// NewReader returns a reader of the .lzma stream that comes next in r, and takes nothing after it.
func NewReader(r *bufio.Reader) (io.Reader, error) {
	var header [13]byte
	if _, err := readFull(r, header[:]); err != nil {
		return nil, err
	}
	dictionary, size := uint64(binary.LittleEndian.Uint32(header[1:])), binary.LittleEndian.Uint64(header[5:])
	if dictionary = min(dictionary, size); dictionary > MaxDictionary {
		return nil, ErrDictionary
	}
	z := &stream{src: r, left: size}
	z.in, z.dictionary = new(input), max(int(dictionary), minDictionary)
	if _, err := readFull(r, z.in[:5]); err != nil {
		return nil, err
	}
	if err := cmp.Or(z.setProperties(header[0]), z.startCoder()); err != nil {
		return nil, err
	}
	z.resetState()
	return &pieces{next: z.next}, nil
}

type stream struct {
	decoder
	src  *bufio.Reader
	left uint64 // of the text; all ones if only a mark ends it
}

func (z *stream) next() ([]byte, error) {
	ahead, failure := z.src.Peek(min(z.src.Size(), inputSize/2))
	size := copy(z.in[:], ahead)
	stop := size
	if z.coder.at = 0; failure == nil {
		stop -= maxSymbolIn
	}
	if z.left == 0 && z.coder.filled(z.in).code == 0 { // or else a mark follows, although the size is known
		return nil, z.finish(size)
	}
	end := z.room(int(min(max(z.left, 1), step)))
	start := z.at
	err := z.decode(end, stop, size)
	switch text := z.text[start:z.at]; {
	case uint64(len(text)) > z.left:
		return nil, errCorrupt
	case errors.Is(err, io.EOF) && z.left != uint64(len(text)) && z.left < 1<<63:
		return text, errCorrupt
	case errors.Is(err, io.EOF):
		return text, z.finish(size)
	default:
		z.left -= uint64(len(text))
		_, _ = z.src.Discard(min(z.coder.at, size)) // cannot fail, as they are buffered
		return text, err
	}
}

// finish passes the end of the stream, of which size bytes are at hand.
func (z *stream) finish(size int) error {
	c := z.coder.filled(z.in)
	if c.at > size {
		return io.ErrUnexpectedEOF
	} else if c.code != 0 || z.pending > 0 {
		return errCorrupt
	}
	_, _ = z.src.Discard(c.at)
	return io.EOF
}

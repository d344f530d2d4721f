package container

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/copse/copse/internal/input/filetype"
)

var errTrailingData = errors.New("other data follows its end")

// A series reads compressed streams that follow one another, as in files that
// were joined. Zeros after a stream are padding, which tar, dd and tapes add to
// fill a block.
type series struct {
	src    *bufio.Reader
	kind   filetype.Wrapping
	open   func(*bufio.Reader) (io.Reader, error)
	stream io.Reader
}

// inSeries turns open, whose reader must take nothing but zeros from beyond the
// end of its stream, into the reader of a codec.
func inSeries(kind filetype.Wrapping, open func(*bufio.Reader) (io.Reader, error)) func(*bufio.Reader) (io.Reader, error) {
	return func(r *bufio.Reader) (io.Reader, error) {
		stream, err := open(r)
		return &series{r, kind, open, stream}, err
	}
}

func (s *series) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if n, err = s.stream.Read(p); errors.Is(err, io.EOF) {
			err = s.openNext()
		}
	}
	return n, err
}

func (s *series) openNext() error {
	const magicSize = 16
	head, err := s.src.Peek(magicSize)
	for len(head) > 0 && head[0] == 0 {
		buffered, _ := s.src.Peek(s.src.Buffered())
		_, _ = s.src.Discard(len(buffered) - len(bytes.TrimLeft(buffered, "\x00"))) // cannot fail, as they are buffered
		head, err = s.src.Peek(magicSize)
	}
	switch {
	case len(head) == 0:
		return err
	case filetype.WrappingOf(head) != s.kind:
		return errTrailingData
	}
	s.stream, err = s.open(s.src)
	return unexpected(err)
}

// A lookback remembers the last bytes read. It is for a decompressor that goes on to
// the next stream by itself, and fails only after taking what is not its magic.
type lookback struct {
	io.Reader
	last uint32 // the latest byte is the lowest
}

func (l *lookback) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	for _, c := range p[max(n-4, 0):n] {
		l.last = l.last<<8 | uint32(c)
	}
	return n, err
}

// endOfStream returns [io.EOF] if the bytes that were taken for a magic are padding.
func (l *lookback) endOfStream() error {
	if l.last != 0 {
		return errTrailingData
	}
	return io.EOF
}

package container

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/mikelolasagasti/xz"

	"github.com/copse/copse/internal/input/bzip2"
	"github.com/copse/copse/internal/input/filetype"
	"github.com/copse/copse/internal/input/lzma"
)

// maxHistory is the largest dictionary or window that a decompressor is given.
const maxHistory = lzma.MaxDictionary

// An unsupportedError is why data that may well be sound cannot be decompressed.
type unsupportedError string

func (e unsupportedError) Error() string { return string(e) + "; decompress it first" }

var (
	errHistory  = unsupportedError(fmt.Sprintf("the file needs more than %d MB of memory to decompress, which is the limit", maxHistory>>20))
	errXZOption = unsupportedError("the xz data has a filter or a kind of checksum that is not supported")
)

// A codec is a kind of compression.
type codec struct {
	name   string
	reader func(*bufio.Reader) (io.Reader, error)
}

var codecs = map[filetype.Wrapping]*codec{
	filetype.Gzip:  {"gzip", newGzipReader},
	filetype.Bzip2: bzip2Codec(nil),
	filetype.Zstd:  {"zstd", inSeries(filetype.Zstd, newZstdStream)},
	filetype.LZMA:  {"lzma", inSeries(filetype.LZMA, newLZMAStream)},
	filetype.XZ:    {"xz", inSeries(filetype.XZ, newXZStream)},
}

func bzip2Codec(pool bzip2.Pool) *codec {
	return &codec{"bzip2", func(r *bufio.Reader) (io.Reader, error) { return bzip2.NewReader(r, pool) }}
}

func has(head []byte, offset int, magic string) bool {
	return len(head) >= offset && bytes.HasPrefix(head[offset:], []byte(magic))
}

// A readerFunc is a reader, given its Read method.
type readerFunc func(p []byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// newGzipReader keeps one decompressor, since bgzip writes a stream for every 64 KB.
func newGzipReader(r *bufio.Reader) (io.Reader, error) {
	z := new(gzip.Reader)
	return inSeries(filetype.Gzip, func(r *bufio.Reader) (io.Reader, error) {
		err := z.Reset(r)
		z.Multistream(false)
		return z, err
	})(r)
}

// newZstdStream returns a reader that ends where zeros follow a frame.
func newZstdStream(r *bufio.Reader) (io.Reader, error) {
	src := &lookback{Reader: r}
	// With a concurrency of 1 it starts no goroutine, and so needs no closing.
	z, err := zstd.NewReader(src, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxHistory))
	return readerFunc(func(p []byte) (int, error) {
		n, err := z.Read(p)
		switch {
		case errors.Is(err, zstd.ErrMagicMismatch):
			err = src.endOfStream()
		case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
			err = errHistory
		}
		return n, err
	}), err
}

func newLZMAStream(r *bufio.Reader) (io.Reader, error) { return explained(lzma.NewReader(r)) }

// newXZStream leaves a stream with filters, and any after it, to the library, which is slower.
func newXZStream(r *bufio.Reader) (io.Reader, error) {
	if head, _ := r.Peek(filetype.MagicSize); lzma.HasFilters(head) {
		return explained(xz.NewReader(r, maxHistory))
	}
	return explained(lzma.NewXZReader(r))
}

// explained gives the failures of a reader of LZMA their usual causes.
func explained(z io.Reader, err error) (io.Reader, error) {
	return readerFunc(func(p []byte) (int, error) {
		n, err := z.Read(p)
		return n, xzCause(err)
	}), xzCause(err)
}

func xzCause(err error) error {
	switch {
	case errors.Is(err, xz.ErrMemlimit), errors.Is(err, lzma.ErrDictionary):
		return errHistory
	case errors.Is(err, xz.ErrOptions), errors.Is(err, xz.ErrUnsupportedCheck), errors.Is(err, lzma.ErrUnsupported):
		return errXZOption
	case errors.Is(err, xz.ErrFormat):
		return errTrailingData
	case errors.Is(err, xz.ErrBuf):
		return io.ErrUnexpectedEOF
	}
	return err
}

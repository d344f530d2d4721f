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
	"github.com/ulikunitz/xz/lzma"

	"github.com/copse/copse/internal/input/bzip2"
	"github.com/copse/copse/internal/input/filetype"
)

// maxHistory is the largest dictionary or window that a decompressor is given.
const maxHistory = 256 << 20

// An UnsupportedError is why data that may well be sound cannot be decompressed.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) + "; decompress it first" }

var (
	errHistory  = UnsupportedError(fmt.Sprintf("the file needs more than %d MB of memory to decompress, which is the limit", maxHistory>>20))
	errXZOption = UnsupportedError("the xz data has a filter or a kind of checksum that is not supported")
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
	filetype.XZ:    {"xz", newXZReader},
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

func newLZMAStream(r *bufio.Reader) (io.Reader, error) {
	z, err := lzma.ReaderConfig{DictCap: maxHistory}.NewReader(r)
	if _, tooLarge := errors.AsType[*lzma.ErrDictSize](err); tooLarge {
		return nil, errHistory
	}
	// The library decodes a dictionary's worth ahead, and so meets a cut early. It
	// still gives what comes before, and then ends as if all were well.
	end := io.EOF
	return readerFunc(func(p []byte) (int, error) {
		n, err := z.Read(p)
		switch {
		case errors.Is(err, io.ErrUnexpectedEOF):
			end, err = err, nil
		case errors.Is(err, io.EOF):
			err = end
		}
		return n, err
	}), err
}

// newXZReader needs no series: joined streams and padding are part of xz itself.
func newXZReader(r *bufio.Reader) (io.Reader, error) {
	z, err := xz.NewReader(r, maxHistory)
	return readerFunc(func(p []byte) (int, error) {
		n, err := z.Read(p)
		return n, xzCause(err)
	}), xzCause(err)
}

func xzCause(err error) error {
	switch {
	case errors.Is(err, xz.ErrMemlimit):
		return errHistory
	case errors.Is(err, xz.ErrOptions), errors.Is(err, xz.ErrUnsupportedCheck):
		return errXZOption
	case errors.Is(err, xz.ErrFormat):
		return errTrailingData
	case errors.Is(err, xz.ErrBuf):
		return io.ErrUnexpectedEOF
	}
	return err
}

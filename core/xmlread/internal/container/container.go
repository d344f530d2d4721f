// Package container takes a file out of its layers of compression, which it
// tells by their bytes.
package container

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/copse/copse/core/xmlread/internal/filetype"
)

const (
	maxLayers  = 4         // as in a gzipped file in a zip, gzipped again by a server
	maxHistory = 256 << 20 // an xz dictionary or a zstd window
	bufferSize = 16 << 10  // small enough that the tokenizer's reads bypass it
)

var errHistory = fmt.Errorf("the file needs more than %d MB of memory to decompress, which is the limit; decompress it first", maxHistory>>20)

// A Stream is the content of a file. Reading it ends with [io.EOF], a
// [*DamageError], or an error of the file's own reader.
type Stream struct {
	io.Reader
	Member  Member   // the one being read, if the file is a zip
	Members []Member // its XML members, largest first
}

// A DamageError is a fault in compressed data. What was read before it is of use.
type DamageError struct {
	Format string
	Cut    bool // the data ends early, and is otherwise sound
	Err    error
}

func (d *DamageError) Error() string {
	if d.Cut {
		return "the " + d.Format + " data is cut off"
	}
	return fmt.Sprintf("the %s data is damaged (%v)", d.Format, d.Err)
}

// Open returns the content of r. If r is or holds a zip, that is the named
// member or, for "", the largest XML member.
func Open(r io.Reader, member string) (*Stream, error) {
	s := new(Stream)
	file := sizedFile(r)
	source := &layer{src: r}
	for range maxLayers + 1 {
		buffered := bufio.NewReaderSize(source, bufferSize)
		head, _ := buffered.Peek(filetype.MagicSize) // a layer repeats its error
		var err error
		switch f := formatOf(head); {
		case f != nil:
			source = f.open(buffered, source)
		case isZip(head) && s.Members == nil:
			source, err = s.openZip(file, buffered, member)
		case isZip(head):
			err = filetype.Refuse("a zip inside a zip; take it out first")
		case member != "" && s.Members == nil:
			err = errors.New("a member was named, but the file is not a zip")
		default:
			s.Reader = buffered
			return s, filetype.CheckMagic(head)
		}
		if err != nil {
			return nil, err
		}
		file = nil
	}
	return nil, fmt.Errorf("the file has more than %d layers of compression, which is the limit", maxLayers)
}

// A format is a kind of compressed stream.
type format struct {
	name   string
	reader func(*bufio.Reader) (io.Reader, error)
}

var (
	gzipFormat  = format{"gzip", func(r *bufio.Reader) (io.Reader, error) { return gzip.NewReader(r) }}
	bzip2Format = format{"bzip2", func(r *bufio.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }}
	xzFormat    = format{"xz", newXZReader}
	zstdFormat  = format{"zstd", newZstdReader}
)

// formatOf returns the format of the stream that begins with head, or nil.
func formatOf(head []byte) *format {
	has := func(offset int, magic string) bool {
		return len(head) >= offset && bytes.HasPrefix(head[offset:], []byte(magic))
	}
	switch {
	case has(0, "\x1F\x8B"):
		return &gzipFormat
	case has(0, "BZh") && (has(4, "1AY&SY") || has(4, "\x17rE8P\x90")):
		return &bzip2Format
	case has(0, "\xFD7zXZ\x00"):
		return &xzFormat
	case has(0, "\x28\xB5\x2F\xFD"), has(1, "\x2A\x4D\x18") && head[0]>>4 == 5: // or a skippable frame, as from pzstd
		return &zstdFormat
	}
	return nil
}

// open returns the layer that decompresses r, which buffers below.
func (f *format) open(r *bufio.Reader, below *layer) *layer {
	l := &layer{format: f.name, below: below}
	var err error
	if l.src, err = f.reader(r); err != nil {
		l.stop(unexpected(err))
	}
	return l
}

// unexpected turns io.EOF into io.ErrUnexpectedEOF.
func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func newZstdReader(r *bufio.Reader) (io.Reader, error) {
	// With a concurrency of 1 it starts no goroutine, and so needs no closing.
	return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxHistory))
}

// newXZReader first checks the size of the dictionary, since the library
// allocates whatever the header asks for.
func newXZReader(r *bufio.Reader) (io.Reader, error) {
	const streamHeader, lzma2Filter = 12, "\x21\x01"
	if head, _ := r.Peek(streamHeader + 32); len(head) > streamHeader+2 {
		flags, fields := head[streamHeader+1], head[streamHeader+2:]
		for _, hasSize := range []byte{flags & 0x40, flags & 0x80} {
			if _, n := binary.Uvarint(fields); hasSize != 0 && n > 0 {
				fields = fields[n:]
			}
		}
		if code, ok := bytes.CutPrefix(fields, []byte(lzma2Filter)); ok && len(code) > 0 {
			if size, err := lzma.DecodeDictCap(code[0]); err == nil && size > maxHistory {
				return nil, errHistory
			}
		}
	}
	return xz.ReaderConfig{DictCap: lzma.MinDictCap}.NewReader(r)
}

// A layer reads a file, or the output of one decompressor. It tells damage in
// its own data from a failure below it, and repeats its first error for ever.
type layer struct {
	src    io.Reader
	format string // "" for the file itself
	below  *layer
	err    error
}

func (l *layer) Read(p []byte) (int, error) {
	if l.err != nil {
		return 0, l.err
	}
	n, err := l.src.Read(p)
	if err != nil {
		l.stop(err)
	}
	return n, l.err
}

func (l *layer) stop(err error) {
	var damage *DamageError
	switch {
	case l.below != nil && l.below.err != nil && !errors.Is(l.below.err, io.EOF):
		l.err = l.below.err
	case errors.Is(err, io.EOF), errors.As(err, &damage):
		l.err = err
	case errors.Is(err, errHistory), errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		l.err = errHistory
	case l.format != "":
		l.err = &DamageError{Format: l.format, Cut: errors.Is(err, io.ErrUnexpectedEOF), Err: err}
	case errors.Is(err, io.ErrUnexpectedEOF): // the caller has decompressed it, or a download broke off
		l.err = &DamageError{Format: "input", Cut: true, Err: err}
	default:
		l.err = err
	}
}

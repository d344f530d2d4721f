// Package container takes a file out of its layers of compression, which it
// tells by their bytes.
package container

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/input/bzip2"
	"github.com/copse/copse/internal/input/filetype"
)

const (
	maxLayers  = 4        // as in a gzipped file in a zip, gzipped again by a server
	bufferSize = 16 << 10 // small enough that a reader's reads bypass it
)

// A Stream is the content of a file. Reading it ends with [io.EOF], a
// [*format.DamageError], or an error of the file's own reader.
type Stream struct {
	io.Reader
	Member  Member   // the one being read, if the file is a zip
	Members []Member // its documents, largest first

	// Archive is what the content is if it holds many files: a tar, a 7z, or with
	// [Options.All] a zip.
	Archive filetype.Wrapping

	file *io.SectionReader // the content, if it can be read at any place
}

// Options say how a file is read, and which member if it is a zip.
type Options struct {
	// Member names it. If that is empty, the largest document is taken.
	Member string

	// All chooses no member, and leaves a zip as it is.
	All bool

	// Choose, if set, is asked when a zip holds more than one thing to read. It gets the
	// documents that are offered, largest first, and the number of files. It returns a
	// name, or "" for all.
	Choose func(documents []Member, files int) (string, error)

	// Rank is negative for a member that is no document. Of the others, only those of
	// the lowest rank are offered, so that a manifest in one format does not hide data in
	// another. Calling head costs a read, and gives the member's first bytes, decompressed.
	Rank func(name string, head func() []byte) int

	// Title is what messages call such a member, such as "XML".
	Title string

	// Ahead decompresses on another goroutine, which may read the file for a moment
	// after the caller has stopped.
	Ahead bool

	// Bzip2, if set, decodes the blocks of a file whose outermost layer is bzip2.
	Bzip2 bzip2.Pool

	// Meter, if set, is put on the output of each decompressor.
	Meter func(io.Reader) io.Reader
}

// Open returns the content of r or, if r is or holds a zip, of one member.
func Open(r io.Reader, o Options) (*Stream, error) {
	s := &Stream{file: Sized(r)}
	if s.file != nil && isLastPart(s.file) {
		return nil, errSplitZip
	}
	source := &layer{src: r}
	for depth := range maxLayers + 1 {
		if depth > 0 && o.Meter != nil {
			source = &layer{src: o.Meter(source)}
		}
		buffered := bufio.NewReaderSize(source, bufferSize)
		head, _ := buffered.Peek(filetype.MagicSize) // a layer repeats its error
		s.Reader = buffered
		var err error
		switch wrapping := filetype.WrappingOf(head); {
		case wrapping == filetype.Bzip2 && depth == 0:
			source = bzip2Codec(o.Bzip2).open(buffered, source)
		case codecs[wrapping] != nil:
			source = codecs[wrapping].open(buffered, source)
		case wrapping == filetype.Zip && s.Members != nil:
			err = filetype.Refuse("a zip inside a zip; take it out first")
		case wrapping == filetype.Zip && !o.All:
			if source, err = s.openZip(o); s.Archive == filetype.Zip {
				return s, nil
			}
		case o.Member != "" && s.Members == nil:
			err = errors.New("a member was named, but the file is not a zip")
		default:
			if s.Archive = wrapping; wrapping == filetype.Bare {
				err = filetype.CheckMagic(head)
			}
			if err == nil && o.Ahead && depth > 0 {
				s.Reader = readAhead(buffered)
			}
			return s, err
		}
		if err != nil {
			return nil, err
		}
		s.file = nil
	}
	return nil, fmt.Errorf("the file has more than %d layers of compression, which is the limit", maxLayers)
}

// File returns the content as a file that can be read at any place. If it is not
// one already, it is read into memory.
func (s *Stream) File() (*io.SectionReader, error) {
	if s.file != nil {
		return s.file, nil
	}
	return hold(s.Reader)
}

// open returns the layer that decompresses r, which buffers below.
func (c *codec) open(r *bufio.Reader, below *layer) *layer {
	l := &layer{name: c.name, below: below}
	var err error
	if l.src, err = c.reader(r); err != nil {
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

// A layer reads a file, or the output of one decompressor. It tells damage in
// its own data from a failure below it, and repeats its first error for ever.
type layer struct {
	src   io.Reader
	name  string // "" for the file itself
	below *layer
	err   error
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
	var damage *format.DamageError
	switch {
	case l.below != nil && l.below.err != nil && !errors.Is(l.below.err, io.EOF):
		l.err = l.below.err
	case errors.Is(err, io.EOF), errors.As(err, &damage), errors.As(err, new(unsupportedError)):
		l.err = err
	case l.name != "":
		l.err = &format.DamageError{Layer: l.name, Cut: errors.Is(err, io.ErrUnexpectedEOF), Err: err}
	case errors.Is(err, io.ErrUnexpectedEOF): // the caller has decompressed it, or a download broke off
		l.err = &format.DamageError{Layer: "input", Cut: true, Err: err}
	default:
		l.err = err
	}
}

// Package inplace reads a plain file where it lies, a stretch at a time.
//
// The first pass shares the stretches among workers. Each begins at a guessed
// boundary, which the stretch before it confirms; one that was guessed wrongly is
// read again. So the events are those of a stream, whatever the number of workers
// and wherever the cuts fall.
//
// That pass can feed a blob, or write an index: the tree, and for each stretch
// what is needed to read it again. An index and its file open as a document
// that behaves as the blob would.
package inplace

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/copse/copse/internal/format"
)

// A Text is a file that can be read in place.
type Text struct {
	File   io.ReaderAt // safe for concurrent use, if goroutines share it
	Size   int64
	Start  int64 // the size of its byte order mark
	Format format.Format
	Strict bool

	// StretchSize is how far apart cuts are sought. Zero means the default, and
	// only tests want another.
	StretchSize int64
}

const (
	defaultStretchSize = 256 << 10

	// boundaryReach is how far a boundary is looked for.
	boundaryReach = 32 << 10

	// readSlack covers what a reader looks at past the end of its stretch.
	readSlack = 72 << 10
)

func (t Text) stretchSize() int64 { return cmp.Or(t.StretchSize, defaultStretchSize) }

// stretches returns how many stretches the text has.
func (t Text) stretches() int { return int((t.Size-t.Start)/t.stretchSize()) + 1 }

// A window holds a part of a text, so that the bytes which are checksummed are
// the very ones that are read. Its offsets are those of the text, not the file.
type window struct {
	text   Text
	offset int64 // of data
	data   []byte
}

// moveTo makes the window begin at from, and hold at least the text before to.
func (w *window) moveTo(from, to int64) error {
	if kept := w.end() - from; from >= w.offset && kept > 0 {
		w.data = w.data[:copy(w.data, w.data[from-w.offset:])]
	} else {
		w.data = w.data[:0]
	}
	w.offset = from
	return w.extend(to)
}

// hold is moveTo unless the window has that text already. It then reads so much more.
func (w *window) hold(from, to, ahead int64) error {
	if w.offset <= from && min(to, w.text.Size-w.text.Start) <= w.end() {
		return nil
	}
	return w.moveTo(from, to+ahead)
}

func (w *window) end() int64 { return w.offset + int64(len(w.data)) }

// extend reads on as far as to, or the end of the text.
func (w *window) extend(to int64) error {
	have, want := len(w.data), int(min(to, w.text.Size-w.text.Start)-w.end())
	if want <= 0 {
		return nil
	}
	w.data = slices.Grow(w.data, want)
	n, err := w.text.File.ReadAt(w.data[have:have+want], w.text.Start+w.end())
	switch {
	case n == want:
		w.data = w.data[:have+want]
		return nil
	case errors.Is(err, io.EOF):
		return format.ErrChanged
	}
	return err
}

// slice returns what the window holds of [from, to).
func (w *window) slice(from, to int64) []byte {
	return w.data[min(from, w.end())-w.offset : min(to, w.end())-w.offset]
}

// ReadAt extends the window if need be. What lies before it comes from the file.
func (w *window) ReadAt(p []byte, offset int64) (int, error) {
	if offset < w.offset {
		return w.text.File.ReadAt(p, w.text.Start+offset)
	}
	end := offset + int64(len(p))
	if end > w.end() {
		if err := w.extend(end + w.text.stretchSize()); err != nil {
			return 0, err
		}
	}
	if n := copy(p, w.slice(offset, end)); n < len(p) {
		return n, io.EOF
	}
	return len(p), nil
}

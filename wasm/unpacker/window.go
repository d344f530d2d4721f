//go:build js && wasm

package main

import (
	"errors"
	"io"
	"slices"
	"syscall/js"

	"github.com/copse/copse/internal/input/members"
	"github.com/copse/copse/wasm/internal/host"
)

const (
	smallestRead = 16 << 10
	largestRead  = 1 << 20
)

// A window reads one of the host's files at a time. Each of the host's reads is slow, so it
// fetches more than is asked for, and ever more while the file is read in order.
type window struct {
	file   *io.SectionReader
	offset int64 // of data
	data   []byte
}

// onto moves the window to a Readable, and returns that as a file.
func (w *window) onto(readable js.Value) *io.SectionReader {
	w.file, w.offset, w.data = host.File(readable), 0, w.data[:0]
	return io.NewSectionReader(w, 0, w.file.Size())
}

func (w *window) open(readable js.Value) (members.Content, error) {
	if cause := readable.Get("error"); !cause.IsUndefined() {
		return nil, errors.New(cause.String())
	}
	return unclosed{w.onto(readable)}, nil
}

type unclosed struct{ *io.SectionReader }

func (unclosed) Close() error { return nil }

// ReadAt relies on a SectionReader to keep p within the file.
func (w *window) ReadAt(p []byte, offset int64) (int, error) {
	if end := w.offset + int64(len(w.data)); offset < w.offset || offset+int64(len(p)) > end {
		size := smallestRead
		if w.offset <= offset && offset <= end+smallestRead {
			size = min(max(4*len(w.data), size), largestRead)
		}
		size = int(min(int64(max(size, len(p))), w.file.Size()-offset))
		w.offset, w.data = offset, slices.Grow(w.data[:0], size)[:size]
		if _, err := w.file.ReadAt(w.data, offset); err != nil {
			w.data = w.data[:0]
			return 0, err
		}
	}
	return copy(p, w.data[offset-w.offset:]), nil
}

package blob

import (
	"errors"
	"io"
	"slices"
)

const (
	headSize  = 64 << 10 // the first read: the header and, most often, the first block
	readAhead = 2 << 20  // the most that a scan reads at once

	// A size that a file claims is believed only this far, or as far again as has been
	// read, so that neither a short file nor a lying host can ask for a huge allocation.
	trustedSize = 16 << 20
	probedSize  = 64 << 20 // once its last byte has been read, which spares a large skeleton a copy
)

// A file reads extents, and keeps the bytes of its last read so that one read
// can serve many.
type file struct {
	r      io.ReaderAt
	offset int64 // of window
	window []byte
}

// fill reads up to size bytes at offset into the window. An early end of the
// file is no error.
func (f *file) fill(offset int64, size int) error {
	f.offset, f.window = offset, f.window[:0]
	if size > trustedSize {
		if n, err := f.r.ReadAt(make([]byte, 1), offset+int64(size)-1); n == 0 {
			return unlessEOF(err)
		}
	}
	for have := 0; have < size; have = len(f.window) {
		want := min(size-have, max(have, probedSize))
		buf := slices.Grow(f.window, want)[:have+want]
		n, err := f.r.ReadAt(buf[have:], offset+int64(have))
		if f.window = buf[:have+n]; n < want {
			return unlessEOF(err)
		}
	}
	return nil
}

func unlessEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (f *file) holds(e extent) bool { return e.within(f.offset, f.offset+int64(len(f.window))) }

// read returns the verified bytes of e, which are valid until the next read. If
// it has to fetch them, it fetches the file as far as until.
func (f *file) read(e extent, until int64) ([]byte, error) {
	if !f.holds(e) {
		err := f.fill(e.offset, int(max(until, e.end())-e.offset))
		if !f.holds(e) { // a failure further on is left to whoever needs those bytes
			if err == nil {
				err = ErrTruncated
			}
			return nil, err
		}
	}
	data := f.window[e.offset-f.offset:][:e.size:e.size]
	if checksum(data) != e.sum {
		f.window = f.window[:0] // the fault may have been the transfer's: let a retry fetch again
		return nil, ErrChecksum
	}
	return data, nil
}

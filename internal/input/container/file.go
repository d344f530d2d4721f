package container

import (
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/copse/copse/internal/format"
)

// maxHeld is the largest zip or 7z that is taken from a stream. Their directories
// are at their ends, so all must be held.
const maxHeld = 1 << 30

// Sized returns r as a file with random access, or nil if it has none.
func Sized(r io.Reader) *io.SectionReader {
	at, ok := r.(io.ReaderAt)
	if !ok {
		return nil
	}
	switch f := r.(type) {
	case interface{ Size() int64 }:
		return io.NewSectionReader(at, 0, f.Size())
	case interface{ Stat() (fs.FileInfo, error) }:
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(at, 0, info.Size())
		}
	}
	return nil
}

// heldFile is a file in memory. It is kept in pieces, so it grows with no copying.
type heldFile [][]byte

const pieceSize = 1 << 20

// hold reads all of r into memory.
func hold(r io.Reader) (*io.SectionReader, error) {
	var file heldFile
	for size := int64(0); size <= maxHeld; {
		piece, err := io.ReadAll(io.LimitReader(r, pieceSize))
		if damage := new(format.DamageError); err != nil && !errors.As(err, &damage) {
			return nil, err
		}
		file, size = append(file, piece), size+int64(len(piece))
		if len(piece) < pieceSize {
			return io.NewSectionReader(file, 0, size), nil
		}
	}
	return nil, fmt.Errorf("a zip or 7z from a pipe, or inside another file, is limited to %d MB; give it as a file of its own", maxHeld>>20)
}

// ReadAt relies on a SectionReader to keep p within the file.
func (f heldFile) ReadAt(p []byte, offset int64) (int, error) {
	for n := 0; n < len(p); {
		at := offset + int64(n)
		n += copy(p[n:], f[at/pieceSize][at%pieceSize:])
	}
	return len(p), nil
}

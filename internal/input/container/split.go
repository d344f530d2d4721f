package container

import (
	"encoding/binary"
	"io"

	"github.com/copse/copse/internal/input/filetype"
)

// A zip that was to be split into parts begins with one of these. The second
// says that it came to only one part, but Info-ZIP writes the first even then.
const (
	splitMagic   = "PK\x07\x08"
	onePartMagic = "PK00"
)

var errSplitZip = filetype.Refuse("one part of a zip that is split into several files; join them with zip -s 0 NAME.zip --out WHOLE.zip")

// isLastPart reports whether file is the last of several parts of a zip. That is
// the one named .zip, and it begins in the middle of anything.
func isLastPart(file *io.SectionReader) bool {
	var end [22]byte // the record that ends a directory, if the zip has no comment
	n, _ := file.ReadAt(end[:], max(file.Size()-int64(len(end)), 0))
	return n == len(end) && has(end[:], 0, directoryEndMagic) && partsBefore(end[:]) > 0
}

// partsBefore returns the number of the part that holds the end of a directory.
// Zip64 may put all ones there, and the true number elsewhere.
func partsBefore(end []byte) uint16 {
	if n := binary.LittleEndian.Uint16(end[len(directoryEndMagic):]); n != 0xFFFF {
		return n
	}
	return 0
}

package container

import (
	"archive/zip"
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/klauspost/compress/flate"

	"github.com/copse/copse/internal/format"
)

const (
	localHeaderMagic  = "PK\x03\x04"
	directoryEndMagic = "PK\x05\x06"

	flagEncrypted   = 1 << 0
	flagSizesFollow = 1 << 3 // the sizes come after the data, not in the header
)

// A localHeader comes before each file of a zip.
type localHeader struct {
	Magic               [4]byte
	_, Flags, Method    uint16
	_, _, Stored, Size  uint32
	NameSize, ExtraSize uint16
}

// salvage lists the files of a zip that has lost its directory, as a cut-off
// one has, by walking from each local header to the next.
func salvage(file *io.SectionReader) ([]entry, error) {
	var first [len(splitMagic)]byte
	if n, _ := file.ReadAt(first[:], 0); string(first[:n]) == splitMagic {
		return nil, errSplitZip // its directory is in the last part
	}
	var entries []entry
	at := int64(0)
	if string(first[:]) == onePartMagic {
		at = int64(len(onePartMagic))
	}
	for at >= 0 {
		e, end, err := readLocalEntry(file, at)
		if errors.Is(unexpected(err), io.ErrUnexpectedEOF) {
			break
		} else if err != nil {
			return nil, err
		}
		entries = append(entries, e)
		at = nextLocalHeader(file, end)
	}
	if len(entries) == 0 {
		return nil, &format.DamageError{Layer: "zip", Cut: true, Err: io.ErrUnexpectedEOF}
	}
	return entries, nil
}

// readLocalEntry returns the entry whose header is at the given offset, and the
// offset at which its data ends.
func readLocalEntry(file *io.SectionReader, at int64) (entry, int64, error) {
	r := io.NewSectionReader(file, at, file.Size()-at)
	var h localHeader
	if err := binary.Read(r, binary.LittleEndian, &h); err != nil {
		return entry{}, 0, err
	}
	name := make([]byte, h.NameSize)
	if _, err := io.ReadFull(r, name); err != nil {
		return entry{}, 0, err
	}
	start := min(at+int64(binary.Size(h))+int64(h.NameSize)+int64(h.ExtraSize), file.Size())
	e := entry{
		Member:    Member{memberName(string(name)), int64(h.Size)},
		method:    h.Method,
		encrypted: h.Flags&flagEncrypted != 0,
		offset:    func() (int64, error) { return start, nil },
		stored:    int64(h.Stored),
		salvaged:  true,
	}
	if h.Flags&flagSizesFollow != 0 || h.Stored == math.MaxUint32 {
		e.stored = file.Size() - start
		e.Size = e.stored
		if e.method == zip.Deflate && !e.encrypted {
			e.stored, e.Size = measureDeflate(io.NewSectionReader(file, start, e.stored))
		}
	}
	e.cut = start+e.stored > file.Size()
	return e, start + e.stored, nil
}

// measureDeflate returns the sizes, compressed and not, of the deflate stream
// with which data begins, as far as it is sound.
func measureDeflate(data *io.SectionReader) (stored, size int64) {
	buffered := bufio.NewReaderSize(data, bufferSize)
	size, err := io.Copy(io.Discard, flate.NewReader(buffered))
	if err != nil {
		return data.Size(), size // the fault is met again, and reported, on reading
	}
	read, _ := data.Seek(0, io.SeekCurrent)
	return read - int64(buffered.Buffered()), size
}

// nextLocalHeader returns the offset of the header that follows data which ends
// at the given offset, or -1. A record of sizes may lie between them.
func nextLocalHeader(file *io.SectionReader, end int64) int64 {
	for _, gap := range []int64{0, 12, 16, 20, 24} {
		var magic [len(localHeaderMagic)]byte
		if n, _ := file.ReadAt(magic[:], end+gap); string(magic[:n]) == localHeaderMagic {
			return end + gap
		}
	}
	return -1
}

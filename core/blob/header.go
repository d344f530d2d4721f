package blob

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
)

const (
	// The high bit and the line end show a transfer that took the file for text.
	magic      = "\x89COPSE\r\n"
	version    = 1
	headerSize = 56

	maxFileSize = 1 << 56 // keeps sums of offsets from overflowing
)

// A header is the fixed start of a blob.
type header struct {
	size  int64  // of the whole file
	tail  int64  // from here on is what Open reads in one piece
	table extent // the section table, which ends the file
	id    [16]byte
}

// An extent is a checksummed stretch of the file.
type extent struct {
	offset int64
	size   int
	sum    uint32
}

func (e extent) end() int64 { return e.offset + int64(e.size) }

// within reports whether the extent lies between from and to.
func (e extent) within(from, to int64) bool {
	return from <= e.offset && e.offset <= to && int64(e.size) <= to-e.offset
}

func checksum(data []byte) uint32 { return crc32.ChecksumIEEE(data) }

// Is reports whether a file that begins with prefix is a blob. It needs eight bytes.
func Is(prefix []byte) bool { return bytes.HasPrefix(prefix, []byte(magic)) }

func (h *header) marshal() []byte {
	le := binary.LittleEndian
	b := le.AppendUint32([]byte(magic), version)
	b = le.AppendUint32(b, uint32(h.table.size))
	b = le.AppendUint64(b, uint64(h.size))
	b = le.AppendUint64(b, uint64(h.tail))
	b = append(b, h.id[:]...)
	b = le.AppendUint32(b, h.table.sum)
	return le.AppendUint32(b, checksum(b))
}

// parseHeader reads the header from the first bytes of a file.
func parseHeader(b []byte) (header, error) {
	le := binary.LittleEndian
	fail := func(err error) (header, error) { return header{}, &Error{"header", 0, err} }
	switch {
	case len(b) == 0 || !bytes.HasPrefix([]byte(magic), b[:min(len(b), len(magic))]):
		return header{}, notBlob(b)
	case len(b) < headerSize:
		return fail(ErrTruncated)
	case checksum(b[:52]) != le.Uint32(b[52:]): // every version keeps this, so damage never passes for one
		return fail(ErrChecksum)
	case le.Uint32(b[8:]) > version:
		return fail(fmt.Errorf("%w: its format is version %d, and this program reads version %d",
			ErrVersion, le.Uint32(b[8:]), version))
	}
	h := header{size: int64(le.Uint64(b[16:])), tail: int64(le.Uint64(b[24:])), id: [16]byte(b[32:48])}
	h.table = extent{size: int(le.Uint32(b[12:])), sum: le.Uint32(b[48:])}
	h.table.offset = h.size - int64(h.table.size)
	if le.Uint32(b[8:]) != version || h.size > maxFileSize || h.tail < headerSize || !h.table.within(h.tail, h.size) {
		return fail(corrupt("its fields contradict each other"))
	}
	return h, nil
}

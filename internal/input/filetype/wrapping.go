package filetype

import (
	"encoding/binary"
	"math/bits"
)

// A Wrapping is a kind of compression or archive that Copse can undo.
type Wrapping uint8

// The wrappings.
const (
	Bare Wrapping = iota
	Gzip
	Bzip2
	Zstd
	LZMA
	XZ
	Zip
	Tar
	SevenZip
)

func (w Wrapping) String() string {
	return [...]string{"bare", "gzip", "bzip2", "zstd", "lzma", "xz", "zip", "tar", "7z"}[w]
}

// WrappingOf tells a file's outermost wrapping from its first [MagicSize] bytes.
func WrappingOf(head []byte) Wrapping {
	switch {
	case has(head, 257, "ustar\x00"), has(head, 257, "ustar  \x00"): // first, as a tar begins with any name
		return Tar
	case has(head, 0, "\x1F\x8B"):
		return Gzip
	case has(head, 0, "BZh?1AY&SY"), has(head, 0, "BZh?\x17rE8P\x90"):
		return Bzip2
	case has(head, 0, "\x28\xB5\x2F\xFD"), has(head, 0, "?\x2A\x4D\x18") && head[0]>>4 == 5: // pzstd begins with a skippable frame
		return Zstd
	case has(head, 0, "\xFD7zXZ\x00"):
		return XZ
	case has(head, 0, "7z\xBC\xAF\x27\x1C"):
		return SevenZip
	case has(head, 0, "PK\x03\x04"), has(head, 0, "PK\x05\x06"), has(head, 0, "PK\x07\x08PK\x03\x04"), has(head, 0, "PK00PK\x03\x04"):
		return Zip
	case isLZMA(head):
		return LZMA
	}
	return Bare
}

// isLZMA has no magic to go by, only a header whose fields are likely and the
// zero with which a range coder's output begins.
func isLZMA(head []byte) bool {
	if !has(head, 13, "\x00") {
		return false
	}
	dictionary, size := binary.LittleEndian.Uint32(head[1:]), int64(binary.LittleEndian.Uint64(head[5:]))
	leading := dictionary >> bits.TrailingZeros32(dictionary)
	round := dictionary >= 1<<10 && (leading == 0b1 || leading == 0b11) || dictionary == 1<<32-1
	return head[0] < 9*5*5 && round && -1 <= size && size <= 1<<38
}

package members

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math/bits"

	"github.com/bodgit/sevenzip"

	"github.com/copse/copse/internal/input/container"
	"github.com/copse/copse/internal/input/filetype"
)

// The usual methods of a 7z go to the decompressors that files of their own get. Those
// keep to the limit on memory, and two are several times as fast as the library's.
func init() {
	sevenzip.RegisterDecompressor([]byte{0x21}, method(filetype.XZ, 1, xzHeader))
	sevenzip.RegisterDecompressor([]byte{0x03, 0x01, 0x01}, method(filetype.LZMA, 5, lzmaHeader))
	sevenzip.RegisterDecompressor([]byte{0x04, 0x02, 0x02}, method(filetype.Bzip2, 0, func([]byte, uint64) []byte { return nil }))
}

// method returns a decompressor that makes a file of a stream, by putting a header before it.
func method(w filetype.Wrapping, propertiesSize int, header func(properties []byte, size uint64) []byte) sevenzip.Decompressor {
	return func(properties []byte, size uint64, streams []io.ReadCloser) (io.ReadCloser, error) {
		if len(streams) != 1 || len(properties) < propertiesSize {
			return nil, errors.New("a method is malformed")
		}
		file := io.MultiReader(bytes.NewReader(header(properties[:propertiesSize], size)), streams[0])
		return io.NopCloser(&sized{container.Decompress(w, file), size}), nil
	}
}

func lzmaHeader(properties []byte, size uint64) []byte {
	return binary.LittleEndian.AppendUint64(bytes.Clone(properties), size)
}

// xzHeader begins a stream with no checksum, and in it a block of LZMA2.
func xzHeader(properties []byte, size uint64) []byte {
	checked := func(dst []byte, fields ...byte) []byte {
		return binary.LittleEndian.AppendUint32(append(dst, fields...), crc32.ChecksumIEEE(fields))
	}
	dictionary := min(properties[0], byte(2*max(bits.Len64(size)-12, 0))) // code 2n is 4 KB × 2ⁿ, and more than size is of no use
	return checked(checked([]byte("\xFD7zXZ\x00"), 0, 0), 2, 0, 0x21, 1, dictionary, 0, 0, 0)
}

// A sized reader ends after so many bytes, and so before it is found to lack a trailer.
type sized struct {
	src  io.Reader
	left uint64
}

func (s *sized) Read(p []byte) (int, error) {
	if s.left == 0 {
		return 0, io.EOF
	}
	n, err := s.src.Read(p[:min(uint64(len(p)), s.left)])
	if s.left -= uint64(n); s.left == 0 {
		err = nil
	}
	return n, err
}

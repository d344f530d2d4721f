package members

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/bodgit/sevenzip"

	"github.com/copse/copse/internal/input/bzip2"
	"github.com/copse/copse/internal/input/lzma"
)

// The usual methods of a 7z go to Copse's own decompressors, which keep to the limit on
// memory and are faster than the library's.
func init() {
	register("\x21", 1, func(r io.Reader, properties []byte, size uint64) (io.Reader, error) {
		return lzma.NewReader2(r, properties[0], size)
	})
	register("\x03\x01\x01", 5, func(r io.Reader, properties []byte, size uint64) (io.Reader, error) {
		header := binary.LittleEndian.AppendUint64(bytes.Clone(properties), size)
		return lzma.NewReader(bufio.NewReader(io.MultiReader(bytes.NewReader(header), r)))
	})
	register("\x04\x02\x02", 0, func(r io.Reader, _ []byte, _ uint64) (io.Reader, error) {
		return bzip2.NewReader(bufio.NewReader(r), nil)
	})
	// The library would try an empty password, and might give what that makes as the text.
	sevenzip.RegisterDecompressor([]byte("\x06\xF1\x07\x01"), func([]byte, uint64, []io.ReadCloser) (io.ReadCloser, error) {
		return nil, errSevenZipEncrypted
	})
}

func register(method string, propertiesSize int, open func(r io.Reader, properties []byte, size uint64) (io.Reader, error)) {
	sevenzip.RegisterDecompressor([]byte(method), func(properties []byte, size uint64, streams []io.ReadCloser) (io.ReadCloser, error) {
		if len(streams) != 1 || len(properties) != propertiesSize {
			return nil, errors.New("a method is malformed")
		}
		r, err := open(streams[0], properties, size)
		return io.NopCloser(r), err
	})
}

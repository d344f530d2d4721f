package members

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"strings"

	"github.com/bodgit/sevenzip"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/input/container"
	"github.com/copse/copse/internal/input/lzma"
)

var (
	errSevenZipCut       = errors.New("the 7z archive is cut off, or is the first of several parts, and its list of files was at its end")
	errSevenZipEncrypted = errors.New("the 7z archive is encrypted; take its files out first")
	errSevenZipMemory    = fmt.Errorf("the 7z archive needs more than %d MB of memory to decompress, which is the limit", lzma.MaxDictionary>>20)
	errChecksum          = errors.New("checksum error")
)

// A sevenZipReader reads the files of a 7z in order, and is the content of the one in hand.
// Many may be compressed as one stream, which must then be read from its start.
type sevenZipReader struct {
	files  []*sevenzip.File // that are yet to come
	budget *budget

	file    *sevenzip.File
	content io.ReadCloser
	left    uint64 // of its bytes
	crc     uint32

	broken map[int]error // why a stream can be read no further
}

func sevenZipEntries(file *io.SectionReader, b *budget) (container.Entries, error) {
	var header [32]byte
	n, err := file.ReadAt(header[:], 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	offset, size := binary.LittleEndian.Uint64(header[12:]), binary.LittleEndian.Uint64(header[20:])
	if rest := uint64(file.Size()) - uint64(n); n < len(header) || offset > rest || size > rest-offset {
		return nil, errSevenZipCut
	}
	z := &sevenZipReader{budget: b, broken: map[int]error{}}
	if size == 0 { // it has no files, and no list of them
		return z.next, nil
	}
	err = guard(func() error {
		archive, err := sevenzip.NewReader(file, file.Size())
		if err == nil {
			z.files = archive.File
		}
		return err
	})
	return z.next, err
}

func (z *sevenZipReader) next() (container.Entry, error) {
	if z.content != nil {
		// The library would skip the rest itself, but at no cost to the budget.
		if len(z.files) > 0 && z.files[0].Stream == z.file.Stream || z.left == 0 {
			if _, err := io.Copy(io.Discard, z.budget.spending(z)); errors.Is(err, errExpansion) {
				return container.Entry{}, err
			}
			_ = z.content.Close() // it is only read; this keeps its stream for the next file
		}
		z.content = nil
	}
	for len(z.files) > 0 && z.files[0].Mode().IsDir() {
		z.files = z.files[1:]
	}
	if len(z.files) == 0 {
		return container.Entry{}, io.EOF
	}
	f := z.files[0]
	z.files, z.file, z.left, z.crc = z.files[1:], f, f.UncompressedSize, 0
	e := container.Entry{Member: container.Member{Name: strings.ReplaceAll(f.Name, `\`, "/"), Size: int64(f.UncompressedSize)}, Content: z}
	if f.UncompressedSize > 0 {
		e.Err = z.inStream(func() (err error) {
			z.content, err = f.Open()
			return err
		})
	}
	if f.Mode()&fs.ModeSymlink != 0 {
		e.Err = container.ErrLink
	}
	return e, nil
}

func (z *sevenZipReader) Read(p []byte) (n int, err error) {
	if z.left == 0 {
		if z.file.CRC32 != 0 && z.crc != z.file.CRC32 { // an archive need not have checksums
			return 0, &format.DamageError{Layer: "7z", Err: errChecksum}
		}
		return 0, io.EOF
	}
	err = z.inStream(func() (err error) {
		n, err = z.content.Read(p)
		z.left, z.crc = z.left-uint64(n), crc32.Update(z.crc, crc32.IEEETable, p[:n])
		if errors.Is(err, io.EOF) && z.left == 0 {
			return nil
		}
		return err
	})
	return n, err
}

// inStream works on the stream of the file in hand. After a failure, the later files
// in that stream fail at once, and do not each decompress all that comes before them.
func (z *sevenZipReader) inStream(work func() error) error {
	err := z.broken[z.file.Stream]
	if err == nil {
		if err = guard(work); err != nil {
			z.broken[z.file.Stream] = err
		}
	}
	return err
}

// guard calls the library, and tells its failures as Copse's other readers do. It
// trusts an archive's list of files, and may panic at one that contradicts itself.
func guard(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &format.DamageError{Layer: "7z", Err: fmt.Errorf("%v", cause)}
		}
	}()
	if err = call(); err == nil {
		return nil
	}
	if errors.Is(err, errSevenZipEncrypted) {
		return errSevenZipEncrypted
	}
	for errors.Unwrap(err) != nil { // each of its layers adds "error reading"
		err = errors.Unwrap(err)
	}
	if errors.Is(err, lzma.ErrDictionary) {
		return errSevenZipMemory
	}
	return &format.DamageError{Layer: "7z", Err: err}
}

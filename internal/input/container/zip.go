package container

import (
	"archive/zip"
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/flate"
	"golang.org/x/text/encoding/charmap"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/input/filetype"
)

// maxHeldZip is the largest zip that is taken from a pipe. A zip's directory
// is at its end, so all of it must be held.
const maxHeldZip = 1 << 30

// A Member is a file in a zip.
type Member struct {
	Name string // as the zip has it, so not safe to print as it is
	Size int64  // in bytes, once taken out
}

// An entry is a member, and what is needed to read it.
type entry struct {
	Member
	method    uint16
	encrypted bool
	offset    func() (int64, error) // of its data
	stored    int64                 // the size of its data
	crc       uint32
	salvaged  bool // found without the zip's directory, and so without a checksum
}

var zipMethods = map[uint16]*codec{
	zip.Store:   {"zip", func(r *bufio.Reader) (io.Reader, error) { return r, nil }},
	zip.Deflate: {"zip", func(r *bufio.Reader) (io.Reader, error) { return flate.NewReader(r), nil }},
	12:          &bzip2Codec,
	93:          &zstdCodec,
	95:          &xzCodec,
}

func isZip(head []byte) bool {
	return has(head, 0, localHeaderMagic) || has(head, 0, directoryEndMagic) ||
		has(head, 0, splitMagic+localHeaderMagic) || has(head, 0, onePartMagic+localHeaderMagic)
}

// sizedFile returns r as a file with random access, or nil if it has none.
func sizedFile(r io.Reader) *io.SectionReader {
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

// openZip chooses a member of the zip in file or, if that is nil, in r.
func (s *Stream) openZip(file *io.SectionReader, r io.Reader, o Options) (*layer, error) {
	if file == nil {
		var err error
		if file, err = hold(r); err != nil {
			return nil, err
		}
	}
	entries, err := listZip(file)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(b.Size, a.Size) })
	s.Members = []Member{}
	lowest := math.MaxInt
	for _, e := range entries {
		if e.Size == 0 {
			continue
		}
		switch rank := o.Rank(e.Name, func() []byte { return e.head(file) }); {
		case rank == lowest:
			s.Members = append(s.Members, e.Member)
		case rank >= 0 && rank < lowest:
			s.Members, lowest = []Member{e.Member}, rank
		}
	}
	name := o.Member
	if name == "" {
		if len(s.Members) == 0 {
			return nil, filetype.Refuse("a zip with no " + o.Title + " file in it")
		}
		name = s.Members[0].Name
	}
	i := slices.IndexFunc(entries, func(e entry) bool { return e.Name == name })
	if i < 0 {
		return nil, fmt.Errorf("the zip has no member named %q; its %s members are: %s", name, o.Title, listNames(s.Members))
	}
	s.Member = entries[i].Member
	return entries[i].open(file)
}

func listNames(members []Member) string {
	const most = 10
	var names []string
	for _, m := range members[:min(len(members), most)] {
		names = append(names, format.Excerpt(m.Name).String())
	}
	if len(members) > most {
		names = append(names, fmt.Sprintf("and %d more", len(members)-most))
	}
	return cmp.Or(strings.Join(names, ", "), "none")
}

// listZip returns the files of a zip, from its directory if it has one.
func listZip(file *io.SectionReader) ([]entry, error) {
	archive, err := zip.NewReader(file, file.Size())
	if archive == nil { // and not err != nil: unsafe paths do no harm here
		if errors.Is(err, zip.ErrFormat) || errors.Is(unexpected(err), io.ErrUnexpectedEOF) {
			return salvage(file)
		}
		return nil, err
	}
	var entries []entry
	for _, f := range archive.File {
		entries = append(entries, entry{
			Member:    Member{memberName(f.Name), int64(f.UncompressedSize64)},
			method:    f.Method,
			encrypted: f.Flags&flagEncrypted != 0,
			offset:    f.DataOffset,
			stored:    int64(f.CompressedSize64),
			crc:       f.CRC32,
		})
	}
	return entries, nil
}

// memberName decodes a name, which is in the zip format's own code page unless
// it is UTF-8.
func memberName(raw string) string {
	if utf8.ValidString(raw) {
		return raw
	}
	var name []rune
	for _, c := range []byte(raw) {
		name = append(name, charmap.CodePage437.DecodeByte(c))
	}
	return string(name)
}

// head returns the first bytes of e's content, out of one more layer of
// compression if it has one. It returns nothing if they cannot be read.
func (e entry) head(file *io.SectionReader) []byte {
	l, err := e.open(file)
	if err != nil {
		return nil
	}
	r := bufio.NewReaderSize(l, filetype.MagicSize)
	head, _ := r.Peek(filetype.MagicSize)
	if c := codecOf(head); c != nil {
		head, _ = bufio.NewReaderSize(c.open(r, l), filetype.MagicSize).Peek(filetype.MagicSize)
	}
	return head
}

// open returns the layer that reads e's content.
func (e entry) open(file *io.SectionReader) (*layer, error) {
	method := zipMethods[e.method]
	if e.encrypted {
		return nil, fmt.Errorf("the zip's member %s is encrypted; take it out first", format.Excerpt(e.Name))
	} else if method == nil {
		return nil, fmt.Errorf("the zip's member %s is compressed by method %d, which is not supported; take it out first", format.Excerpt(e.Name), e.method)
	}
	offset, err := e.offset()
	if err != nil {
		return nil, &format.DamageError{Layer: "zip", Err: err}
	}
	data := &layer{src: io.NewSectionReader(file, offset, max(e.stored, 0))}
	content := method.open(bufio.NewReaderSize(data, int(min(max(e.stored, 4096), 4*bufferSize))), data)
	return &layer{src: &verifier{src: content, entry: e}, name: "zip", below: content}, nil
}

// A verifier compares an entry's content with its checksum.
type verifier struct {
	src   io.Reader
	entry entry
	crc   uint32
}

func (v *verifier) Read(p []byte) (int, error) {
	n, err := v.src.Read(p)
	v.crc = crc32.Update(v.crc, crc32.IEEETable, p[:n])
	switch {
	case !errors.Is(err, io.EOF):
	case v.entry.salvaged:
		err = io.ErrUnexpectedEOF // even if this member is whole, others may be lost
	case v.crc != v.entry.crc:
		err = zip.ErrChecksum
	}
	return n, err
}

// heldFile is a file in memory. It is kept in pieces, so it grows with no copying.
type heldFile [][]byte

const pieceSize = 1 << 20

// hold reads all of r into memory.
func hold(r io.Reader) (*io.SectionReader, error) {
	var file heldFile
	for size := int64(0); size <= maxHeldZip; {
		piece, err := io.ReadAll(io.LimitReader(r, pieceSize))
		if damage := new(format.DamageError); err != nil && !errors.As(err, &damage) {
			return nil, err
		}
		file, size = append(file, piece), size+int64(len(piece))
		if len(piece) < pieceSize {
			return io.NewSectionReader(file, 0, size), nil
		}
	}
	return nil, fmt.Errorf("a zip from a pipe is limited to %d MB; give it as a file", maxHeldZip>>20)
}

// ReadAt relies on a SectionReader to keep p within the file.
func (f heldFile) ReadAt(p []byte, offset int64) (int, error) {
	for n := 0; n < len(p); {
		at := offset + int64(n)
		n += copy(p[n:], f[at/pieceSize][at%pieceSize:])
	}
	return len(p), nil
}

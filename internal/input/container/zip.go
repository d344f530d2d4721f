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
	link      bool
	salvaged  bool // found without the zip's directory, and so without a checksum
	cut       bool // it ends with a warning that the zip is cut off
}

func (e entry) isFolder() bool {
	return strings.HasSuffix(e.Name, "/") || strings.HasSuffix(e.Name, `\`)
}

// openZip chooses a member of the zip that s is so far. If all are chosen, it makes s an archive.
func (s *Stream) openZip(o Options) (*layer, error) {
	file, err := s.File()
	if err != nil {
		return nil, err
	}
	entries, err := listZip(file)
	if err != nil {
		return nil, err
	}
	entries = slices.DeleteFunc(entries, entry.isFolder)
	z := &zipReader{file: file}
	var others bool
	s.Members, others = z.documents(entries, o)
	name := o.Member
	switch {
	case name != "":
	case o.Choose != nil && (others || len(s.Members) > 1):
		if name, err = o.Choose(s.Members, len(entries)); err != nil {
			return nil, err
		} else if name == "" {
			s.Archive, s.file = filetype.Zip, file
			return nil, nil
		}
	case len(s.Members) > 0:
		name = s.Members[0].Name
	case others:
		return nil, filetype.Refuse("a zip of other archives, which can only be read whole")
	default:
		return nil, filetype.Refuse("a zip with no " + o.Title + " file in it")
	}
	i := slices.IndexFunc(entries, func(e entry) bool { return e.Name == name })
	if i < 0 {
		return nil, fmt.Errorf("the zip has no member named %q; its %s members are: %s", name, o.Title, listNames(s.Members))
	}
	s.Member = entries[i].Member
	entries[i].cut = entries[i].salvaged // even if this member is whole, others may be lost
	return z.open(entries[i])
}

// documents returns those of the lowest rank, largest first, and whether the zip
// has other documents or archives.
func (z *zipReader) documents(entries []entry, o Options) (documents []Member, others bool) {
	documents = []Member{}
	lowest := math.MaxInt
	for _, e := range entries {
		if e.Size == 0 {
			continue
		}
		head := func() []byte {
			head := z.head(e)
			others = others || filetype.WrappingOf(head) != filetype.Bare
			return head
		}
		switch rank := o.Rank(e.Name, head); {
		case rank == lowest:
			documents = append(documents, e.Member)
		case rank > lowest:
			others = true
		case rank >= 0:
			documents, lowest, others = []Member{e.Member}, rank, others || len(documents) > 0
		}
	}
	slices.SortStableFunc(documents, func(a, b Member) int { return cmp.Compare(b.Size, a.Size) })
	return documents, others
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
			link:      f.Mode()&fs.ModeSymlink != 0,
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

// A zipReader reads one entry of a zip at a time. It keeps its buffers, which would
// cost more than a small entry does.
type zipReader struct {
	file     *io.SectionReader
	buffered *bufio.Reader
	inflater io.Reader
}

func (z *zipReader) inflate(r *bufio.Reader) (io.Reader, error) {
	if used, ok := z.inflater.(flate.Resetter); ok {
		return z.inflater, used.Reset(r, nil)
	}
	z.inflater = flate.NewReader(r)
	return z.inflater, nil
}

// codec returns the codec of a zip's method, or nil.
func (z *zipReader) codec(method uint16) *codec {
	switch method {
	case zip.Store:
		return &codec{"zip", func(r *bufio.Reader) (io.Reader, error) { return r, nil }}
	case zip.Deflate:
		return &codec{"zip", z.inflate}
	case 12:
		return codecs[filetype.Bzip2]
	case 93:
		return codecs[filetype.Zstd]
	case 95:
		return codecs[filetype.XZ]
	}
	return nil
}

// head returns the first bytes of e's content, out of one more layer of
// compression if it has one. It returns nothing if they cannot be read.
func (z *zipReader) head(e entry) []byte {
	l, err := z.open(e)
	if err != nil {
		return nil
	}
	r := bufio.NewReaderSize(l, filetype.MagicSize)
	head, _ := r.Peek(filetype.MagicSize)
	if c := codecs[filetype.WrappingOf(head)]; c != nil {
		head, _ = bufio.NewReaderSize(c.open(r, l), filetype.MagicSize).Peek(filetype.MagicSize)
	}
	return head
}

// open returns the layer that reads e's content.
func (z *zipReader) open(e entry) (*layer, error) {
	method := z.codec(e.method)
	if e.encrypted {
		return nil, fmt.Errorf("the zip's member %s is encrypted; take it out first", format.Excerpt(e.Name))
	} else if method == nil {
		return nil, fmt.Errorf("the zip's member %s is compressed by method %d, which is not supported; take it out first", format.Excerpt(e.Name), e.method)
	}
	offset, err := e.offset()
	if err != nil {
		return nil, &format.DamageError{Layer: "zip", Err: err}
	}
	if z.buffered == nil {
		z.buffered = bufio.NewReaderSize(nil, bufferSize)
	}
	data := &layer{src: io.NewSectionReader(z.file, offset, max(e.stored, 0))}
	z.buffered.Reset(data)
	content := method.open(z.buffered, data)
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
	case v.entry.cut:
		err = io.ErrUnexpectedEOF
	case v.crc != v.entry.crc && !v.entry.salvaged:
		err = zip.ErrChecksum
	}
	return n, err
}

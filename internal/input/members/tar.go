package members

import (
	"archive/tar"
	"errors"
	"io"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/input/container"
)

// A tarReader reads the entry in hand, and tells the tar's own faults as damage.
type tarReader struct {
	*tar.Reader
	stream *tarStream
}

// A tarStream remembers whether it has ended.
type tarStream struct {
	io.Reader
	dry bool
}

func (s *tarStream) Read(p []byte) (int, error) {
	n, err := s.Reader.Read(p)
	s.dry = n == 0 && errors.Is(err, io.EOF)
	return n, err
}

func tarEntries(stream io.Reader) container.Entries {
	s := &tarStream{Reader: stream}
	return (&tarReader{tar.NewReader(s), s}).next
}

func (t *tarReader) next() (container.Entry, error) {
	for {
		h, err := t.Next()
		switch {
		case errors.Is(err, io.EOF):
			return container.Entry{}, t.end()
		case err != nil && !errors.Is(err, tar.ErrInsecurePath):
			return container.Entry{}, tarFault(err)
		}
		e := container.Entry{Member: container.Member{Name: h.Name, Size: h.Size}}
		switch h.Typeflag {
		case tar.TypeDir, tar.TypeXGlobalHeader, 'D', 'V': // GNU's listing of a folder, and its label of a volume
			continue
		case tar.TypeLink, tar.TypeSymlink:
			e.Err = container.ErrLink
		case tar.TypeChar, tar.TypeBlock, tar.TypeFifo:
			e.Err = errSpecial
		default:
			e.Content = t
		}
		return e, nil
	}
}

// end checks what follows the last entry. The library takes a cut between two entries
// for the end, and stops before the checksum of any compression.
func (t *tarReader) end() error {
	if t.stream.dry {
		return tarFault(io.ErrUnexpectedEOF)
	}
	if _, err := io.Copy(zeros{}, t.stream); err != nil {
		return tarFault(err)
	}
	return io.EOF
}

var errAfterEnd = errors.New("other data follows its end")

// zeros is a writer that takes nothing else.
type zeros struct{}

func (zeros) Write(p []byte) (int, error) {
	for i, c := range p {
		if c != 0 {
			return i, errAfterEnd
		}
	}
	return len(p), nil
}

func (t *tarReader) Read(p []byte) (int, error) {
	n, err := t.Reader.Read(p)
	return n, tarFault(err)
}

func tarFault(err error) error {
	if cut := errors.Is(err, io.ErrUnexpectedEOF); cut || errors.Is(err, tar.ErrHeader) || errors.Is(err, tar.ErrFieldTooLong) || errors.Is(err, errAfterEnd) {
		return &format.DamageError{Layer: "tar", Cut: cut, Err: err}
	}
	return err
}

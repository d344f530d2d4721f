//go:build js && wasm

package host

import (
	"io"
	"slices"
	"syscall/js"
)

// File returns a Readable of web/pack/worker/input.js as a file.
func File(readable js.Value) *io.SectionReader {
	return io.NewSectionReader(file{readable}, 0, int64(readable.Get("size").Float()))
}

type file struct{ js.Value }

func (f file) ReadAt(p []byte, offset int64) (int, error) {
	array, err := await(f.Call("readAt", offset, len(p)))
	if err != nil {
		return 0, err
	}
	if n := js.CopyBytesToGo(p, array); n < len(p) {
		return n, io.EOF
	}
	return len(p), nil
}

// Input returns a reader of all that the host's read method gives.
func (h *Host) Input() io.Reader { return &stream{host: h} }

type stream struct {
	host      *Host
	buf, rest []byte
}

func (s *stream) Read(p []byte) (int, error) {
	for len(s.rest) == 0 {
		array, err := s.host.Wait("read")
		if err != nil {
			return 0, err
		}
		if array.IsUndefined() {
			return 0, io.EOF
		}
		s.buf = Bytes(s.buf, array)
		s.rest = s.buf
	}
	n := copy(p, s.rest)
	s.rest = s.rest[n:]
	return n, nil
}

// maxWrite is the size of the host's usual buffers. A skeleton may be many times that.
const maxWrite = 1 << 20

// WriteAt implements [io.WriterAt] with the host's write method.
func (h *Host) WriteAt(data []byte, offset int64) (n int, err error) {
	for part := range slices.Chunk(data, maxWrite) {
		if _, err := h.Wait("write", h.Lend(part), offset+int64(n)); err != nil {
			return n, err
		}
		n += len(part)
	}
	return n, nil
}

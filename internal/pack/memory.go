package pack

import (
	"bytes"
	"errors"
)

// A Memory is a file in memory. The zero value is empty and ready to use.
type Memory struct {
	data []byte
}

// WriteAt implements [io.WriterAt].
func (m *Memory) WriteAt(p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, errors.New("negative offset")
	}
	if grow := int(offset) + len(p) - len(m.data); grow > 0 {
		m.data = append(m.data, make([]byte, grow)...)
	}
	return copy(m.data[offset:], p), nil
}

// ReadAt implements [io.ReaderAt].
func (m *Memory) ReadAt(p []byte, offset int64) (int, error) {
	return bytes.NewReader(m.data).ReadAt(p, offset)
}

// Bytes returns the contents, which are valid until the next write.
func (m *Memory) Bytes() []byte { return m.data }

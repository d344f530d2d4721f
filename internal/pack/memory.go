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
	end := int(offset) + len(p)
	if end > cap(m.data) { // append alone grows by a quarter, and so copies far more
		m.data = append(make([]byte, 0, max(end, 2*cap(m.data))), m.data...)
	}
	m.data = m.data[:max(end, len(m.data))]
	return copy(m.data[offset:], p), nil
}

// ReadAt implements [io.ReaderAt].
func (m *Memory) ReadAt(p []byte, offset int64) (int, error) {
	return bytes.NewReader(m.data).ReadAt(p, offset)
}

// Bytes returns the contents, which are valid until the next write.
func (m *Memory) Bytes() []byte { return m.data }

package main

import (
	"io"
	"sync/atomic"
)

// metered returns the input's bytes, and shows on bar how many have been read.
// A file can still be read at random, as a zip needs to be.
func (in *inputFile) metered(bar *progress) io.Reader {
	if in.random == nil {
		return meteredStream{in.stream, &meter{bar: bar}}
	}
	return in.meteredAtRandom(bar)
}

func (in *inputFile) meteredAtRandom(bar *progress) *io.SectionReader {
	total := in.random.Size()
	return io.NewSectionReader(meteredFile{in.random, &meter{bar: bar, total: total}}, 0, total)
}

type meter struct {
	bar   *progress
	total int64
	done  atomic.Int64
}

func (m *meter) count(n int, err error) (int, error) {
	_ = m.bar.set(m.done.Add(int64(n)), m.total)
	return n, err
}

type meteredStream struct {
	r io.Reader
	*meter
}

func (m meteredStream) Read(p []byte) (int, error) { return m.count(m.r.Read(p)) }

type meteredFile struct {
	r io.ReaderAt
	*meter
}

func (m meteredFile) ReadAt(p []byte, offset int64) (int, error) {
	return m.count(m.r.ReadAt(p, offset))
}

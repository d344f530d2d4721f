package container

import (
	"io"
	"sync/atomic"
)

// Decompression is often the slowest stage, and should not wait while the others take turns.
const (
	aheadBuffers = 8
	aheadSize    = 256 << 10
)

// An aheadReader fills buffers on another goroutine while its caller empties them. That
// goroutine ends whenever all are full, so the reader needs no closing.
type aheadReader struct {
	src     io.Reader
	empty   chan []byte
	waiting atomic.Int32 // the buffers that are empty or being filled; the goroutine runs while there are any
	full    chan chunk

	current chunk
	unread  []byte
}

type chunk struct {
	data []byte
	err  error // that came after it
}

func readAhead(src io.Reader) *aheadReader {
	r := &aheadReader{src: src, empty: make(chan []byte, aheadBuffers), full: make(chan chunk, aheadBuffers)}
	for range aheadBuffers - 1 { // current is the other
		r.recycle(nil)
	}
	return r
}

func (r *aheadReader) recycle(buffer []byte) {
	if r.empty <- buffer; r.waiting.Add(1) == 1 {
		go r.fill()
	}
}

func (r *aheadReader) fill() {
	for {
		c := chunk{data: (<-r.empty)[:0]}
		if c.data == nil {
			c.data = make([]byte, 0, aheadSize)
		}
		for len(c.data) < cap(c.data) && c.err == nil {
			var n int
			n, c.err = r.src.Read(c.data[len(c.data):cap(c.data)])
			c.data = c.data[:len(c.data)+n]
		}
		// After an error its buffer stays counted, so that no other goroutine starts.
		if r.full <- c; c.err != nil || r.waiting.Add(-1) == 0 {
			return
		}
	}
}

func (r *aheadReader) Read(p []byte) (int, error) {
	for len(r.unread) == 0 {
		if r.current.err != nil {
			return 0, r.current.err
		}
		r.recycle(r.current.data)
		r.current = <-r.full
		r.unread = r.current.data
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

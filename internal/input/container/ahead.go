package container

import "io"

const aheadSize = 1 << 20

// An aheadReader fills one buffer on another goroutine while its caller empties
// the other. Each goroutine ends with its buffer, so the reader needs no closing.
type aheadReader struct {
	src     io.Reader
	filled  chan chunk
	current chunk
	unread  []byte
}

type chunk struct {
	data []byte
	err  error // that came after it
}

func readAhead(src io.Reader) *aheadReader {
	r := &aheadReader{src: src, filled: make(chan chunk, 1), current: chunk{data: make([]byte, 0, aheadSize)}}
	go r.fill(make([]byte, 0, aheadSize))
	return r
}

func (r *aheadReader) fill(buffer []byte) {
	c := chunk{data: buffer}
	for len(c.data) < cap(c.data) && c.err == nil {
		var n int
		n, c.err = r.src.Read(c.data[len(c.data):cap(c.data)])
		c.data = c.data[:len(c.data)+n]
	}
	r.filled <- c
}

func (r *aheadReader) Read(p []byte) (int, error) {
	for len(r.unread) == 0 {
		if r.current.err != nil {
			return 0, r.current.err
		}
		spent := r.current.data[:0]
		if r.current = <-r.filled; r.current.err == nil {
			go r.fill(spent)
		}
		r.unread = r.current.data
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

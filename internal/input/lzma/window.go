package lzma

import (
	"encoding/binary"
	"errors"
	"io"
)

const (
	step  = 64 << 10 // of text that is decoded before it is read
	slack = 16       // past a match's end, which copying by words may overwrite
)

// A window is the text so far. It grows up to the dictionary's size, and is then a ring.
type window struct {
	text       []byte // with slack beyond its length
	dictionary int
	at         int // where the next byte goes
	base       int // the offset of text[0] since the dictionary was last reset
}

func (w *window) reset() { w.at, w.base = 0, 0 }

// room returns how far to decode next. That is past at, by no more than most.
func (w *window) room(most int) (end int) {
	// With slack to spare, what a copy overwrites is out of any match's reach.
	if full := w.dictionary + slack; w.at == len(w.text) && len(w.text) < full {
		size := min(max(8*len(w.text), step), full)
		w.text = append(make([]byte, 0, size+slack), w.text...)[:size]
	} else if w.at == len(w.text) {
		w.at, w.base = 0, w.base+w.at
	}
	return w.at + min(most, step, len(w.text)-w.at)
}

// reaches reports whether a match may begin so far back, where 0 is the last byte.
func (w *window) reaches(distance uint32) bool {
	return int64(distance) < int64(min(w.base+w.at, w.dictionary))
}

// back returns a byte that is in reach, or 0 if there is none yet.
func (w *window) back(distance int) byte {
	i := w.at - distance - 1
	if i < 0 {
		if w.base == 0 {
			return 0
		}
		i += len(w.text)
	}
	return w.text[i]
}

// repeat copies a match as far as end, and returns how much of it is left.
func (w *window) repeat(distance, length, end int) (left int) {
	n, from := min(length, end-w.at), w.at-distance-1
	if from >= 0 && distance >= 7 {
		for text, i := w.text[:cap(w.text)], 0; i < n; i += 8 {
			binary.LittleEndian.PutUint64(text[w.at+i:], binary.LittleEndian.Uint64(text[from+i:]))
		}
		w.at += n
		return length - n
	}
	for range n {
		w.text[w.at] = w.back(distance)
		w.at++
	}
	return length - n
}

// A pieces is a reader of what a function gives, a piece at a time.
type pieces struct {
	next   func() ([]byte, error)
	unread []byte
	err    error // that follows it
}

func (r *pieces) Read(p []byte) (int, error) {
	for len(r.unread) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.unread, r.err = r.next()
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}

// readFull is [io.ReadFull] for data that must be there.
func readFull(r io.Reader, p []byte) (int, error) {
	n, err := io.ReadFull(r, p)
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

package relay

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"strconv"

	"github.com/copse/copse/internal/input/decoded"
)

// WriteSize is how much is written at once, but for the last time.
const WriteSize = 512 << 10

// WriteOne writes a lone document.
func WriteOne(dst io.Writer, t decoded.Text) error {
	w := newWriter(dst, oneFrame)
	w.text(t)
	return w.out.Flush()
}

// WriteMany writes members. An error that ends them is returned, and not written.
func WriteMany(dst io.Writer, members decoded.Members) error {
	w := newWriter(dst, manyFrame)
	for w.err == nil {
		m, err := members.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if w.fields(memberFrame, m.Name, strconv.FormatInt(m.Size, 10)); m.Err != nil {
			w.fields(endFrame, errorFields(m.Err)...)
		} else {
			w.text(m.Text)
		}
	}
	w.fields(lastFrame)
	return w.out.Flush()
}

type writer struct {
	out           *bufio.Writer
	err           error // of out, which repeats it
	data, scratch []byte
}

func newWriter(dst io.Writer, kind byte) *writer {
	w := &writer{out: bufio.NewWriterSize(dst, WriteSize), data: make([]byte, 64<<10)}
	w.fields(kind)
	return w
}

func (w *writer) frame(kind byte, p []byte) {
	_, _ = w.out.Write(binary.LittleEndian.AppendUint32(append(w.out.AvailableBuffer(), kind), uint32(len(p))))
	_, w.err = w.out.Write(p)
}

func (w *writer) fields(kind byte, fields ...string) {
	w.scratch = appendFields(w.scratch[:0], fields...)
	w.frame(kind, w.scratch)
}

func (w *writer) text(t decoded.Text) {
	w.fields(beginFrame, t.Format.Name())
	var sent state
	for w.err == nil {
		n, err := t.Source.Read(w.data)
		cause, remedy := t.Source.Conflict()
		if now := (state{t.Source.TranscodedFrom(), cause, remedy}); now != sent {
			sent = now
			w.fields(stateFrame, now[:]...)
		}
		if n > 0 {
			w.frame(dataFrame, w.data[:n])
		}
		if err != nil {
			w.fields(endFrame, errorFields(err)...)
			return
		}
	}
}

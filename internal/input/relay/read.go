package relay

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/input/decoded"
)

var errBroken = errors.New("the text from the decompressor broke off")

// Read returns what [WriteOne] wrote to src, or else what [WriteMany] did. If src ends
// with [format.ErrTruncated], so does the text in hand, and that is the last.
func Read(src io.Reader) (one decoded.Text, many decoded.Members, err error) {
	r := &reader{in: bufio.NewReader(src), end: io.EOF}
	if kind, _ := r.frame(); kind == manyFrame {
		return one, r, nil
	}
	one, err = r.text()
	return one, nil, err
}

// A reader is the members, and the source of the text in hand.
type reader struct {
	in      *bufio.Reader
	err     error // of in
	scratch []byte

	state state
	left  int   // of the data frame in hand
	end   error // of the text, once that has come
}

// frame reads the next frame, or only the header of one with data. After a failure it
// gives lastFrame.
func (r *reader) frame() (kind byte, fields [4]string) {
	header := r.take(headerSize)
	if r.err != nil {
		return lastFrame, fields
	}
	kind, size := header[0], int(binary.LittleEndian.Uint32(header[1:]))
	if kind == dataFrame {
		r.left = size
		return kind, fields
	}
	if payload := r.take(size); r.err == nil {
		return kind, parseFields(payload)
	}
	return lastFrame, fields
}

func (r *reader) take(size int) []byte {
	if r.err == nil {
		r.scratch = slices.Grow(r.scratch[:0], size)[:size]
		_, err := io.ReadFull(r.in, r.scratch)
		r.fail(err)
	}
	return r.scratch
}

func (r *reader) fail(err error) {
	if r.err = err; errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		r.err = errBroken
	}
}

// text begins the next text, or returns the error that stands for it.
func (r *reader) text() (decoded.Text, error) {
	kind, fields := r.frame()
	if r.err != nil {
		return decoded.Text{}, r.err
	} else if kind == endFrame {
		return decoded.Text{}, parseError(fields)
	}
	f, _ := formats.Named(fields[0])
	r.state, r.end = state{}, nil
	return decoded.Text{Format: f, Source: r}, nil
}

func (r *reader) Next() (m decoded.Member, err error) {
	if r.end == nil {
		_, _ = io.Copy(io.Discard, r) // how it ends is of no more interest
	}
	kind, fields := r.frame()
	if kind == memberFrame {
		m.Name = fields[0]
		m.Size, _ = strconv.ParseInt(fields[1], 10, 64)
		m.Text, m.Err = r.text()
	}
	switch {
	case r.err != nil && !errors.Is(r.err, format.ErrTruncated):
		return decoded.Member{}, r.err
	case r.err != nil, kind == lastFrame:
		r.err = io.EOF
		return decoded.Member{}, io.EOF
	}
	return m, nil
}

func (r *reader) Read(p []byte) (int, error) {
	for r.end == nil && (r.left == 0 || r.err != nil) {
		switch kind, fields := r.frame(); kind {
		case stateFrame:
			r.state = state(fields[:])
		case endFrame:
			r.end = parseError(fields)
		case lastFrame:
			r.end = r.err
		}
	}
	if r.end != nil {
		return 0, r.end
	}
	n, err := r.in.Read(p[:min(len(p), r.left)])
	r.left -= n
	r.fail(err)
	return n, r.err
}

func (r *reader) TranscodedFrom() string           { return r.state[0] }
func (r *reader) Conflict() (cause, remedy string) { return r.state[1], r.state[2] }

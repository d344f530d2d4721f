package decoded

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/inplace"
	"github.com/copse/copse/internal/input/filetype"
)

const (
	byteOrderMark = "\uFEFF"
	headSize      = SampleSize + len(byteOrderMark)
)

// plain returns the format of a file that begins with head, and the offset of its
// text, if it is plainly a document in UTF-8. Otherwise the format is nil.
func (t Table) plain(head []byte) (f format.Format, start int) {
	wide := bytes.IndexByte(head[:min(len(head), 4)], 0) >= 0 // UTF-16 or UTF-32, with a mark or without
	if wide || filetype.WrappingOf(head) != filetype.Bare || filetype.CheckMagic(head) != nil {
		return nil, 0
	}
	body := bytes.TrimPrefix(head, []byte(byteOrderMark))
	sample := format.Sample{Text: body[:min(len(body), SampleSize)], Whole: len(body) < SampleSize}
	f, verdict := t.best(sample)
	if verdict.Match != format.Likely {
		return nil, 0
	}
	if declared := f.DeclaredEncoding(sample); declared != "" && !strings.EqualFold(declared, "UTF-8") {
		return nil, 0
	}
	return f, len(head) - len(body)
}

// InPlace returns the text of a file that can be read in place: one that is plainly
// UTF-8, in a format that is [format.Resumable].
func (t Table) InPlace(file *io.SectionReader) (text inplace.Text, ok bool) {
	head := make([]byte, min(file.Size(), int64(headSize)))
	if n, _ := file.ReadAt(head, 0); n < len(head) {
		return text, false
	}
	f, start := t.plain(head)
	if _, resumable := f.(format.Resumable); !resumable {
		return text, false
	}
	return inplace.Text{File: file, Size: file.Size(), Start: int64(start), Format: f}, true
}

// A Peeker looks at the start of one file after another, with one buffer for them
// all. It then reads the file from its start. The zero value is ready to use.
type Peeker struct {
	buf, unread []byte
	rest        io.Reader
	err         error // that came after the buffer's bytes
}

// Peek reads the start of file, and returns its text if it is plainly a document in
// UTF-8. That text is valid until the next call.
func (p *Peeker) Peek(file io.Reader, t Table) (text Text, ok bool) {
	if p.buf == nil {
		p.buf = make([]byte, headSize)
	}
	p.unread, p.rest, p.err = p.buf[:0], file, nil
	for len(p.unread) < headSize && p.err == nil {
		var n int
		n, p.err = file.Read(p.buf[len(p.unread):])
		p.unread = p.buf[:len(p.unread)+n]
	}
	f, start := t.plain(p.unread)
	if f == nil || p.err != nil && !errors.Is(p.err, io.EOF) {
		return text, false
	}
	p.unread = p.unread[start:]
	return Text{f, asIs{p}}, true
}

func (p *Peeker) Read(b []byte) (n int, err error) {
	if len(p.unread) > 0 {
		n = copy(b, p.unread)
		p.unread = p.unread[n:]
		return n, nil
	}
	if p.err == nil {
		n, p.err = p.rest.Read(b)
	}
	return n, p.err
}

// asIs is the source of bytes that need no decoding.
type asIs struct{ *Peeker }

func (asIs) TranscodedFrom() string           { return "" }
func (asIs) Conflict() (cause, remedy string) { return "", "" }

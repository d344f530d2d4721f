// Package input opens a file, as people really have it, as a stream of events.
//
// It does what is the same for every format: it takes the file out of its
// compression or archive, decodes it to UTF-8, and tells its format from the
// start of the text. That format's own reader does the rest.
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/input/charset"
	"github.com/copse/copse/internal/input/container"
	"github.com/copse/copse/internal/input/filetype"
)

// Options say how to read. The zero value reads all of a document, leniently.
type Options struct {
	// Strict stops at the first breach of the format's standard, with a
	// [*format.SyntaxError].
	Strict bool

	// Member names the member of a zip to read. If it is empty, the largest
	// document is taken.
	Member string

	// Limit, if positive, ends the document after that many bytes of text, and
	// closes what is open without a warning. It is for previews.
	Limit int64

	// Formats are those that the file may be in. Nil means [formats.All].
	Formats []format.Format

	// From, if set, is the file's format, whatever its text looks like.
	From format.Format

	// Encoding, if set, names the file's encoding, whatever its bytes or its declaration say.
	Encoding string

	// Ahead decompresses on another core. The file may then be read for a moment
	// after the caller has stopped.
	Ahead bool
}

func (o Options) table() candidates {
	if o.From != nil {
		return candidates{o.From}
	}
	if o.Formats == nil {
		return formats.All
	}
	return o.Formats
}

// A Member is a document in a zip.
type Member = container.Member

// A RefusalError says what a file is when it is in none of the formats.
type RefusalError = filetype.RefusalError

// A Reader is an [event.Reader] of one document. It needs no closing, and is not
// safe for concurrent use.
type Reader struct {
	stream *container.Stream
	source *source
	format format.Format
	events event.Reader
	strict bool
	err    error // found before the format's reader began
}

// Open returns a reader of the document in r, which may be compressed or be in a
// zip. If r holds something else, the error wraps a [*RefusalError].
//
// A zip is read in place if r is an [io.ReaderAt] with a Size or Stat method,
// as an [os.File] and an [io.SectionReader] are. Otherwise it is held in memory.
func Open(r io.Reader, o Options) (*Reader, error) {
	if err := CheckEncoding(o.Encoding); err != nil {
		return nil, err
	}
	table := o.table()
	reader, err := open(r, table, o)
	if _, refused := errors.AsType[*RefusalError](err); refused {
		return nil, fmt.Errorf("not %s: %w", table.title(), err)
	}
	return reader, err
}

// CheckEncoding returns an error unless name can be [Options.Encoding].
func CheckEncoding(name string) error {
	if name != "" && !charset.Known(name) {
		return fmt.Errorf("no encoding is called %q; names are such as UTF-16, windows-1251, ISO-8859-2 and Shift_JIS", name)
	}
	return nil
}

func open(r io.Reader, table candidates, o Options) (*Reader, error) {
	stream, err := container.Open(r, container.Options{Member: o.Member, Rank: table.rank, Title: table.title(), Ahead: o.Ahead})
	if err != nil {
		return nil, err
	}
	decoder := charset.NewDecoder(stream, charset.Options{Declared: table.declaredEncoding, Strict: o.Strict, Encoding: o.Encoding})
	sample, err := readSample(decoder)
	if err != nil {
		return nil, err
	}
	f, err := table.choose(sample)
	if o.From != nil {
		f, err = o.From, filetype.CheckText(sample)
	}
	if err != nil {
		return nil, err
	}
	src := &source{Decoder: decoder, text: io.MultiReader(bytes.NewReader(sample.Text), decoder), limit: o.Limit}
	reader := &Reader{stream: stream, source: src, format: f, strict: o.Strict}
	reader.events = f.NewReader(src, format.ReadOptions{Strict: o.Strict})
	if cause, _ := decoder.Conflict(); cause != "" && o.Strict {
		reader.err = &format.SyntaxError{Line: 1, Column: 1, Message: cause}
	}
	return reader, nil
}

// Next replaces the contents of b with the next events. After the last batch
// it leaves b empty and returns [io.EOF].
func (r *Reader) Next(b *event.Batch) error {
	if r.err != nil {
		b.Reset()
		return r.err
	}
	return r.events.Next(b)
}

// Report returns the warnings about the input read so far.
func (r *Reader) Report() event.Report {
	report := r.events.Report()
	// The decoder may find this out late, but the fault is the declaration's.
	if cause, remedy := r.source.Conflict(); cause != "" && !r.strict {
		w := event.Warning{Kind: format.WrongEncoding, Message: cause + "; " + remedy, Line: 1, Column: 1}
		report.Warnings = slices.Insert(report.Warnings, 0, w)
		if report.Counts == nil {
			report.Counts = map[string]int{}
		}
		report.Counts[w.Kind]++
	}
	return report
}

// Format returns the name of the document's format, which its blob must be given.
func (r *Reader) Format() string { return r.format.Name() }

// Offset returns how many bytes have been read, after decompression and before decoding.
func (r *Reader) Offset() int64 { return r.source.Offset() }

// Truncated reports whether [Options.Limit] has left part of the input unread.
func (r *Reader) Truncated() bool { return r.source.truncated }

// Members returns the documents in a zip, largest first, and none if the input is
// no zip. To read another, open the input again with [Options.Member].
func (r *Reader) Members() []Member { return r.stream.Members }

// Member returns the member being read, or the zero Member if the input is no zip.
func (r *Reader) Member() Member { return r.stream.Member }

// A source is the [format.Source] of a decoder's text, from its start and as far
// as [Options.Limit].
type source struct {
	*charset.Decoder
	text        io.Reader
	read, limit int64
	truncated   bool
}

func (s *source) Read(p []byte) (int, error) {
	if s.truncated {
		return 0, format.ErrTruncated
	}
	n, err := s.text.Read(p)
	if left := s.limit - s.read; s.limit > 0 && int64(n) > left {
		n, err, s.truncated = int(left), format.ErrTruncated, true
	}
	s.read += int64(n)
	return n, err
}

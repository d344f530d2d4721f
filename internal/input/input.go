// Package input opens a file, as people really have it, as a stream of events.
//
// It does what is the same for every format: it takes the file out of its
// compression or archive, decodes it to UTF-8, and tells its format from the
// start of the text. That format's own reader does the rest.
package input

import (
	"errors"
	"fmt"
	"io"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/inplace"
	"github.com/copse/copse/internal/input/charset"
	"github.com/copse/copse/internal/input/container"
	"github.com/copse/copse/internal/input/decoded"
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

	// All reads every member of a zip. It is for package members: [Open] reads one document.
	All bool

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

// Table returns the formats that the file may be in.
func (o Options) Table() decoded.Table {
	if o.From != nil {
		return decoded.Table{o.From}
	}
	if o.Formats == nil {
		return formats.All
	}
	return o.Formats
}

// Container returns the options for taking the file out of its compression.
func (o Options) Container() container.Options {
	table := o.Table()
	return container.Options{Member: o.Member, All: o.All, Rank: ranking(table), Title: table.Title(), Ahead: o.Ahead}
}

// Explain adds to a refusal which formats the file is not in.
func (o Options) Explain(err error) error {
	if _, refused := errors.AsType[*RefusalError](err); refused {
		return fmt.Errorf("not %s: %w", o.Table().Title(), err)
	}
	return err
}

// A Member is a document in a zip.
type Member = container.Member

// A RefusalError says what a file is when it is in none of the formats.
type RefusalError = filetype.RefusalError

// A Reader is an [event.Reader] of one document. It needs no closing, and is not
// safe for concurrent use.
type Reader struct {
	*decoded.Reader
	stream *container.Stream
	source *source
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
	stream, err := container.Open(r, o.Container())
	if err != nil {
		return nil, o.Explain(err)
	}
	return NewReader(stream, o)
}

// NewReader is [Open] for a file that is out of its compression.
func NewReader(stream *container.Stream, o Options) (*Reader, error) {
	if stream.Archive != filetype.Bare {
		return nil, o.Explain(filetype.Refuse("a " + stream.Archive.String() + " archive; take the file out of it first"))
	}
	f, src, err := decode(stream, "", o)
	if err != nil {
		return nil, o.Explain(err)
	}
	text := decoded.Text{Format: f, Source: src}
	return &Reader{decoded.NewReader(text, decoded.Options{Strict: o.Strict, Limit: o.Limit}), stream, src}, nil
}

// Plain returns the text of a file that can be read in place. Any other file is for
// [Open], which also says what is wrong with it.
func Plain(file *io.SectionReader, o Options) (text inplace.Text, ok bool) {
	if o.Member != "" || o.Encoding != "" {
		return text, false
	}
	text, ok = o.Table().InPlace(file)
	text.Strict = o.Strict
	return text, ok
}

// CheckEncoding returns an error unless name can be [Options.Encoding].
func CheckEncoding(name string) error {
	if name != "" && !charset.Known(name) {
		return fmt.Errorf("no encoding is called %q; names are such as UTF-16, windows-1251, ISO-8859-2 and Shift_JIS", name)
	}
	return nil
}

// Offset returns how many bytes have been read, after decompression and before decoding.
func (r *Reader) Offset() int64 { return r.source.Offset() }

// Members returns the documents in a zip, largest first, and none if the input is
// no zip. To read another, open the input again with [Options.Member].
func (r *Reader) Members() []Member { return r.stream.Members }

// Member returns the member being read, or the zero Member if the input is no zip.
func (r *Reader) Member() Member { return r.stream.Member }

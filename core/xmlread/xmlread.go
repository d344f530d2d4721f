// Package xmlread reads XML, as people really have it, into a stream of events.
//
// A [Reader] undoes compression, decodes the text and tokenizes it, in bounded
// memory and linear time. It works round what is not well-formed and says so in
// its report, unless it is told to be strict. It never fetches anything.
//
// The events describe this tree:
//
//	#document   the root, which is label 0
//	name        an element, named as written
//	@name       an attribute: a leaf, before its element's other children
//	#text       adjacent text, CDATA sections and references
//	#comment    a comment
//	?target     a processing instruction
//	#doctype    the DOCTYPE, with its source text as the value
//
// Text that is all white space is no node, and comes as [event.Space].
package xmlread

import (
	"errors"
	"fmt"
	"io"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/input"
)

// ErrNotXML is wrapped by the error for input that is something else. That
// error's message says what.
var ErrNotXML = errors.New("not XML")

// A SyntaxError tells where and why reading stopped: at a breach of
// well-formedness in strict mode, at a limit, or for want of a root element.
type SyntaxError struct {
	Line    int // from 1
	Column  int // from 1, in characters
	Message string
}

func (e *SyntaxError) Error() string { return (*format.SyntaxError)(e).Error() }

// Options say how to read. The zero value reads all of a document, leniently.
type Options struct {
	// Strict stops at the first breach of XML 1.0 well-formedness, with a
	// [*SyntaxError].
	Strict bool

	// Member names the member of a zip to read. If it is empty, the largest
	// XML member is taken.
	Member string

	// Limit, if positive, ends the document after that many bytes of XML, and
	// closes what is open without a warning. It is for previews.
	Limit int64
}

// A Member is an XML file in a zip.
type Member struct {
	Name string // as the zip has it, so not safe to print as it is
	Size int64  // in bytes, once taken out
}

// A Reader is an [event.Reader] of one XML document. It needs no closing, and
// is not safe for concurrent use.
type Reader struct{ in *input.Reader }

// NewReader returns a reader of the XML in r, which may be compressed with
// gzip, bzip2, xz, lzma or zstd, or be in a zip. If r holds something else, the error
// wraps [ErrNotXML].
//
// A zip is read in place if r is an [io.ReaderAt] with a Size or Stat method,
// as an [os.File] and an [io.SectionReader] are. Otherwise it is held in memory.
func NewReader(r io.Reader, o Options) (*Reader, error) {
	in, err := input.Open(r, input.Options{Strict: o.Strict, Member: o.Member, Limit: o.Limit, Formats: []format.Format{xml.Format{}}})
	if refusal, ok := errors.AsType[*input.RefusalError](err); ok {
		return nil, fmt.Errorf("%w: %w", ErrNotXML, refusal)
	} else if err != nil {
		return nil, err
	}
	return &Reader{in}, nil
}

// Next replaces the contents of b with the next events. After the last batch
// it leaves b empty and returns [io.EOF]. Long values are cut between
// characters. After an error, every call returns that error.
func (r *Reader) Next(b *event.Batch) error {
	err := r.in.Next(b)
	if syntax, ok := errors.AsType[*format.SyntaxError](err); ok {
		return (*SyntaxError)(syntax)
	}
	return err
}

// Report returns the warnings about the input read so far.
func (r *Reader) Report() event.Report { return r.in.Report() }

// Offset returns how many bytes of XML have been read, after decompression and
// before decoding.
func (r *Reader) Offset() int64 { return r.in.Offset() }

// Truncated reports whether [Options.Limit] has left part of the input unread.
func (r *Reader) Truncated() bool { return r.in.Truncated() }

// Members returns the XML members of a zip, largest first, or nil if the input
// is no zip. To read another, make a new reader with [Options.Member].
func (r *Reader) Members() []Member {
	var members []Member
	for _, m := range r.in.Members() {
		members = append(members, Member(m))
	}
	return members
}

// Member returns the member being read, or the zero Member if the input is no zip.
func (r *Reader) Member() Member { return Member(r.in.Member()) }

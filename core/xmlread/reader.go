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
	"io"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/xmlread/internal/charset"
	"github.com/copse/copse/core/xmlread/internal/container"
	"github.com/copse/copse/core/xmlread/internal/dtd"
)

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
type Reader struct {
	in  input
	out event.Batch

	tape    tape
	guesses [256]guess

	state   state
	value   value
	tag     tag      // in the states inTag and inAttribute
	section *section // in the state inSection
	open    []*name  // the open elements, outermost first

	nodes int // begun so far
	tags  int // numbers the attempts to read a start tag
	roots int

	elements, attributes, targets         nameTable
	textEvent, commentEvent, doctypeEvent event.Event // 0 until first used
	labels, labelBytes                    int
	scratch                               []byte

	doctype      *dtd.Doctype
	htmlEntities map[string]string // those met so far
	standalone   bool
	version11    bool
	expanded     int64 // bytes that entities have yielded
	lookedAhead  int64 // bytes parsed in finding the ends of DOCTYPEs

	decoder *charset.Decoder
	member  Member
	members []Member

	strict   bool
	warnings []event.Warning
	counts   map[kind]int
	cut      bool // the document ends inside markup
	done     bool
	err      error
}

// NewReader returns a reader of the XML in r, which may be compressed with
// gzip, bzip2, xz or zstd, or be in a zip. If r holds something else, the error
// wraps [ErrNotXML].
//
// A zip is read in place if r is an [io.ReaderAt] with a Size or Stat method,
// as an [os.File] and an [io.SectionReader] are. Otherwise it is held in memory.
func NewReader(r io.Reader, o Options) (*Reader, error) {
	stream, err := container.Open(r, o.Member)
	if err != nil {
		return nil, err
	}
	decoder := charset.NewDecoder(stream, o.Strict)
	text, err := checkIsXML(decoder)
	if err != nil {
		return nil, err
	}
	reader := newTokenizer(text, decoder, o)
	reader.member = Member(stream.Member)
	for _, m := range stream.Members {
		reader.members = append(reader.members, Member(m))
	}
	if cause, _ := decoder.Conflict(); cause != "" && o.Strict {
		reader.fail("%s", cause)
	}
	return reader, nil
}

// newTokenizer returns a reader of text, which comes from decoder.
func newTokenizer(text io.Reader, decoder *charset.Decoder, o Options) *Reader {
	if o.Limit > 0 {
		text = &prefixReader{text, o.Limit}
	}
	return &Reader{
		in:           input{win: new(window), src: text},
		value:        value{event: spaceEvent, blank: true},
		elements:     nameTable{op: event.Open},
		attributes:   nameTable{op: event.Leaf, prefix: "@"},
		targets:      nameTable{op: event.Leaf, prefix: "?"},
		doctype:      new(dtd.Doctype),
		htmlEntities: map[string]string{},
		decoder:      decoder,
		strict:       o.Strict,
		counts:       map[kind]int{},
	}
}

// A batch ends at the first chance after it has this much.
const (
	batchEvents = 16 << 10
	batchText   = 128 << 10
)

// Next replaces the contents of b with the next events. After the last batch
// it leaves b empty and returns [io.EOF]. Long values are cut between
// characters. After an error, every call returns that error.
func (r *Reader) Next(b *event.Batch) error {
	b.Reset()
	if r.err == nil && r.done {
		r.err = io.EOF
	}
	if r.err != nil {
		return r.err
	}
	r.out, r.value.start = *b, 0
	if r.nodes == 0 {
		r.emit(r.newLabel(event.Open, "#document"))
		r.nodes++
	}
	for r.err == nil && !r.done && !r.batchIsFull() {
		r.step()
	}
	r.flushValue()
	*b, r.out = r.out, event.Batch{}
	if r.err != nil {
		b.Reset()
	}
	return r.err
}

func (r *Reader) batchIsFull() bool {
	return (len(r.out.Events) >= batchEvents || len(r.out.Text) >= batchText) && !r.holdsBlank() && !r.holdsTag()
}

// Offset returns how many bytes of XML have been read, after decompression and
// before decoding.
func (r *Reader) Offset() int64 { return r.decoder.Offset() }

// Truncated reports whether [Options.Limit] has left part of the input unread.
func (r *Reader) Truncated() bool { return errors.Is(r.in.err, errTruncated) }

// Members returns the XML members of a zip, largest first, or nil if the input
// is no zip. To read another, make a new reader with [Options.Member].
func (r *Reader) Members() []Member { return r.members }

// Member returns the member being read, or the zero Member if the input is no zip.
func (r *Reader) Member() Member { return r.member }

package format

import (
	"errors"
	"fmt"
	"io"

	"github.com/copse/copse/core/event"
)

// Reading is the half of a format that turns text into events. It never sees a
// file: package input has undone the compression and the encoding first.
type Reading interface {
	// Sniff says whether the text that begins with a sample is in this format.
	Sniff(Sample) Verdict

	// DeclaredEncoding returns the name of the encoding that the text claims to
	// be in, or "". Only the sample's ASCII can be relied on.
	DeclaredEncoding(Sample) string

	// NewReader returns a reader of the events in src. A fault that stops it is a
	// [*SyntaxError]; a [Log] keeps that and the warnings.
	NewReader(src Source, o ReadOptions) event.Reader
}

// A Restarter is a format's reader that can go on with another text, which costs far
// less than a new reader. A folder may have millions of small files.
type Restarter interface {
	// Restart begins a document, once the last has been read to its end. The
	// labels keep their numbers, and the report starts afresh.
	Restart(src Source)
}

// ReadOptions say how text is read.
type ReadOptions struct {
	// Strict stops at the first breach of the format's standard, where a reader
	// would otherwise work round it and warn.
	Strict bool
}

// A Sample is the start of a file's text. It is never empty.
type Sample struct {
	Text  []byte
	Whole bool // the file has no more
}

// IsBinary reports whether control characters and undecodable bytes are far more
// common in the sample than in any document. Of random bytes they are a ninth.
func (s Sample) IsBinary() bool {
	odd := 0
	for _, c := range s.Text {
		if c < ' ' && c != '\t' && c != '\n' && c != '\r' || c == Undecodable {
			odd++
		}
	}
	return odd > 2 && odd*20 > len(s.Text)
}

// A Verdict is what a format makes of a [Sample].
type Verdict struct {
	Match Match

	// Instead may say what text that does not match is, such as "an HTML page".
	// The user is told so if no other format takes the file.
	Instead string
}

// A Match says how well text fits a format. The best match is read, and of
// equal ones the first in the table.
type Match uint8

// The matches, from worst to best.
const (
	NoMatch  Match = iota
	Possible       // it does not begin as the format does, but some of it can be read
	Likely         // it begins as the format does
)

// A Source is a file's text, as UTF-8 without a byte order mark. That is not
// checked, since a reader can do so in a pass that it makes anyway.
//
// The text ends with [io.EOF], [ErrTruncated], a [*DamageError], or the failure
// of the file's own reader. [Log.End] tells them apart.
type Source interface {
	io.Reader

	// TranscodedFrom returns the encoding that the text so far was converted
	// from, or "" if the bytes are the file's own.
	TranscodedFrom() string
}

// Undecodable stands in a transcoded [Source] for bytes that the file's encoding
// does not allow. UTF-8 never has this byte.
const Undecodable = 0xFF

// ErrTruncated ends a [Source] of which only the start was asked for. The reader
// closes what is open, and does not warn.
var ErrTruncated = errors.New("truncated")

// A DamageError ends a [Source] at a fault in compressed data. What was read
// before it is of use.
type DamageError struct {
	Layer string // such as "gzip"
	Cut   bool   // the data ends early, and is otherwise sound
	Err   error
}

func (d *DamageError) Error() string {
	if d.Cut {
		return "the " + d.Layer + " data is cut off"
	}
	return fmt.Sprintf("the %s data is damaged (%v)", d.Layer, d.Err)
}

package format

import (
	"errors"
	"io"

	"github.com/copse/copse/core/event"
)

// Resumable is an optional part of a format's reading half. A format that has it
// can be read a stretch at a time: by many workers at once, and again whenever
// some values are wanted. Package inplace does both.
type Resumable interface {
	// NewResumer returns a reader of text, which is UTF-8 without a byte order mark.
	NewResumer(text io.ReaderAt, o ReadOptions) Resumer
}

// A Resumer reads stretches of one text, in any order. The events of adjacent
// stretches add up to those of [Reading.NewReader], and so do their warnings.
//
// It numbers labels for itself, and keeps the numbers from call to call. Each
// call replaces the contents of a batch, whose Names are those newly numbered,
// even if the call fails. A label need not be used.
type Resumer interface {
	// Read reads from a cut to the first cut at or after the offset to, or else to
	// the end of the text. Given the offset of that cut as to, it stops there again.
	//
	// The batch begins with a More only to continue a value, and that More is not
	// empty. No value shorter than [MinCutValue] is cut.
	Read(b *event.Batch, from Cut, open Path, to int64) (Stretch, error)

	// Trace is a slower Read that also tells where in the text each event begins.
	Trace(b *event.Batch, from Cut, open Path, to int64) (Stretch, error)

	// Boundary returns the index in text, which begins anywhere, of the first place
	// that is likely to be a cut. It returns -1 if it sees none.
	Boundary(text []byte) int

	// Guess is Read from a boundary, without knowing what comes before. It takes
	// like, the State of some earlier cut, for what holds all through a document.
	// It counts lines and columns from the boundary. An error only means that the
	// stretch is left to Read.
	Guess(b *event.Batch, from int64, like []byte, to int64) (Stretch, error)

	// Confirms reports whether a guess, which began at the offset of from and
	// assumed this, gave what Read would.
	Confirms(assumed []byte, from Cut, open Path) bool

	// Verbatim reports whether, if a stretch with this text gives no warning, every run
	// of letters, digits and marks in its values stands as it is in the text. It may err towards no.
	Verbatim(text []byte) bool

	// MaxLabels returns how many labels a document may have and be read in stretches.
	MaxLabels() int
}

// MinCutValue is the size below which a value is never cut, as blobs promise too.
const MinCutValue = 64_000

// A Cut is a place in a text at which reading can stop, and later resume. The
// zero Cut is the start.
type Cut struct {
	Offset int64
	Line   int    // the line ends before it
	Column int    // the characters since the last of those
	State  []byte // whatever else the format needs to resume, apart from the open nodes
}

// A Stretch is what a [Resumer] found besides events.
type Stretch struct {
	End     Cut
	Last    bool         // the document ends here, and its root is closed
	Report  event.Report // nodes count from the first that begins in the stretch, so one may be -1
	Assumed []byte       // by a guess

	// Starts has, after a Trace, an offset for each event. That of a node is of the
	// first byte that stands for it, or of the reference that it came from. That of
	// layout means nothing.
	Starts []int64
}

// A Path is the nodes that are open at a cut. It may leave out the outermost
// ones, but has two more than the stretch closes if there are so many.
type Path struct {
	Labels []event.Label // outermost first, in the document's numbering
	Name   func(event.Label) event.Name
}

var (
	// ErrNotResumable says that a text has something which cannot be read in
	// stretches, or not in bounded memory. It is then read as a stream.
	ErrNotResumable = errors.New("the text cannot be read in stretches")

	// ErrChanged says that a text is not what it was when first read.
	ErrChanged = errors.New("the file has changed since it was opened; open it again")
)

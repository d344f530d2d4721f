// Package format is the seam between a file format and the rest of Copse.
//
// A format turns text into events, and says what the labels in those events
// mean. Everything above it (rows, search, tables, the page) sees a label only
// as a [Role] and a name. The formats themselves are packages below this one,
// and package formats lists them.
package format

import (
	"io"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// A Format is all that Copse knows about one kind of file.
type Format interface {
	Reading
	Showing
}

// Showing is the half of a format that presents a document once it is read. The
// format of a folder has only this half.
//
// The methods that take a [tree.Node] may panic with a [*tree.Fault], as the
// tree's own do.
type Showing interface {
	// Name returns the word by which blobs and flags know the format. It never changes.
	Name() string

	// Terms returns the words that the format's users know it by.
	Terms() Terms

	// Classify says what a label stands for. It is called for many nodes, so it
	// should not allocate.
	Classify(event.Name) Label

	// AppendRow appends the pieces that draw a row of the Tree view.
	AppendRow(dst []Piece, row Row) []Piece

	// AppendPreview appends the pieces of a line that stands for v in a list of
	// hits. The caller cuts the line short, so a few dozen pieces are enough.
	AppendPreview(dst []Piece, doc Document, v tree.Node) []Piece

	// AppendStep appends the step of a path that leads from v's parent to v and
	// to no other node. A whole path is an expression for Compile.
	AppendStep(dst []byte, doc Document, v tree.Node) []byte

	// Compile compiles an expression in the format's query language. A fault in
	// it is a [*QueryError].
	Compile(expr string) (Expr, error)

	// Write writes a node and all below it in the format's own syntax, as UTF-8.
	Write(w io.Writer, doc Document, node int, o WriteOptions) error
}

// Terms are a format's own words, for messages, buttons and file names.
type Terms struct {
	Title     string `json:"title"`     // such as "XML"
	Extension string `json:"extension"` // without the dot
	MediaType string `json:"mediaType"`

	Language    string `json:"language"`    // of queries, such as "XPath"
	ExamplePath string `json:"examplePath"` // an expression to show in an empty field

	// QueryPattern matches text that was more likely typed as an expression than
	// as words to look for. It means the same to Go's regexp and to JavaScript's.
	QueryPattern string `json:"queryPattern"`

	// Notations name the other ways in which the format, a [Notator], can spell a path.
	Notations []string `json:"notations,omitempty"`

	// Folder says that the document holds many files.
	Folder bool `json:"folder,omitempty"`

	// RowMarks are the signs by which words are known to be copied from a row
	// with its punctuation, as name="doom" is.
	RowMarks []string `json:"-"`

	RootPath   string `json:"-"` // the path of the root
	PathPrefix string `json:"-"` // what comes before the steps of any other path

	// LabelPrefix begins all its labels but the root's. In a folder it tells them from
	// those of other formats, so no two may have the same.
	LabelPrefix string `json:"-"`
}

// A Notator is a [Format] that can spell a path for other programs.
type Notator interface {
	// PathIn returns the path of v in one of [Terms.Notations].
	PathIn(notation string, doc Document, v tree.Node) string
}

// WriteOptions say how a subtree is written.
type WriteOptions struct {
	// Indent lays the subtree out afresh, a child to a line and two spaces to a
	// level, wherever white space is no part of the data.
	Indent bool

	// Compact leaves out the layout, in a format where it is never part of the
	// data, so that a subtree takes one line. Indent overrules it.
	Compact bool

	// Progress, if set, is told now and then which node has been reached.
	Progress func(reached int)

	// Warn, if set, is given a sentence for each way in which the result is not
	// to be relied on. A repaired document may hold what its format forbids.
	Warn func(caveat string)
}

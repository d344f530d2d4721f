package format

// A Piece is a stretch of a row that is drawn in one style. The page draws
// pieces without knowing which format they came from.
type Piece struct {
	Style Style  `json:"style,omitempty"`
	Text  string `json:"text,omitempty"`

	// Node is the node that the piece shows, if that is not the row's own.
	Node int `json:"node,omitempty"`

	// Value says that the piece has no Text, and stands for its node's value.
	// Values are read later, since they may have far to come.
	Value bool `json:"value,omitempty"`

	// Escaped says that the value stands among tags in a preview. That has no styles
	// to tell the two apart, so what could be taken for a tag is written as "&lt;".
	Escaped bool `json:"-"`
}

// A Style says how a piece is drawn. The page has a class for each.
type Style string

// The styles.
const (
	Punctuation    Style = ""
	NameStyle      Style = "name"      // of an element or a member
	AttributeStyle Style = "attribute" // an attribute's name
	ValueStyle     Style = "value"     // a value in which every space counts
	NumberStyle    Style = "number"
	KeywordStyle   Style = "keyword" // such as true or null
	FaintStyle     Style = "faint"   // an item's index, or the key of a glimpse
	TextStyle      Style = "text"    // prose, whose line breaks become spaces
	NoteStyle      Style = "note"    // a remark, likewise
	InlineStyle    Style = "inline"  // a tag in prose, which should not get in the way of the words
	EchoStyle      Style = "echo"    // repeats an earlier piece, as an end tag does, so screen readers skip it
	FolderStyle    Style = "folder"  // the name of a folder
	FileStyle      Style = "file"    // and that of a file
	FaultStyle     Style = "fault"   // why a file could not be read
)

// A Row is a node that has a row in the Tree view, with the children that share
// that row. Those are leaves, so they are numbered on from Node: first the
// attributes, and then the text.
type Row struct {
	Node       int
	Label      Label
	Attributes []Label
	Text       bool // its only other child is a text, or the value of a [Member]
	TextRole   Role // of that child
	Children   int  // the rest, which have rows of their own
	Open       bool // those rows are shown

	Rank  int  // among the rows of its parent, from 0
	Alone bool // it is the only child of the root, or of its file
}

// Last returns the last node that the row shows.
func (r Row) Last() int {
	if r.Text {
		return r.Node + len(r.Attributes) + 1
	}
	return r.Node + len(r.Attributes)
}

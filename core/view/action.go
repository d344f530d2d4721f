package view

// An Action is what a key or a click does to the row that holds Node.
type Action struct {
	Verb   Verb   `json:"verb"`
	Node   int    `json:"node"`
	N      int    `json:"n"`
	Prefix string `json:"prefix"`
}

// A Verb names an action.
type Verb string

// These verbs select a row and bring it into view.
const (
	Move  Verb = "move"  // N rows down, or up if N is negative
	First Verb = "first" // the document's first row
	Last  Verb = "last"  // its last visible row
	In    Verb = "in"    // expands a closed row, or goes to an open one's first child
	Out   Verb = "out"   // collapses an open row, or goes to a closed one's parent
	Find  Verb = "find"  // the nearest row, N or more down, whose name begins with Prefix
)

// These verbs change the expansion. If that hides the selected node, the row
// that hides it is selected instead.
const (
	Toggle   Verb = "toggle"
	Levels   Verb = "levels"   // shows N levels beneath the row, or all if N is negative; node 0 is the whole document
	Siblings Verb = "siblings" // expands the row and its siblings
)

// Reveal expands the ancestors of Node and brings its row into view.
const Reveal Verb = "reveal"

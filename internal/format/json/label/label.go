// Package label spells the labels and the layout of a JSON document's tree, and
// reads them back. Blobs keep these spellings, so they never change.
//
// A label is a slash, which no name in XML begins with, then a [Type], and then
// what the node is to its parent:
//
//	/n       a number that is an item, or a top-level value
//	/n:id    a number that is the member "id"
//	/{*      an object that is a member whose key is stored as a value
//
// The first child of the last kind is its [Key].
package label

import (
	"strconv"
	"strings"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
)

// A Type says what a node holds.
type Type uint8

// The types. Those before Text are the types of JSON's values.
const (
	Object Type = iota
	Array
	String
	Number
	Boolean
	Null
	Text   // a line that is not JSON, among top-level values
	Key    // a key that is stored as a value
	Member // such a key and then its value, if that is no container
	Root
	Types // counts them
)

const letters = "{[snbztkm"

var roles = [Types]format.Role{
	format.Object, format.Array, format.String, format.Number, format.Boolean, format.Null,
	format.Text, format.Attribute, format.Member, format.Root,
}

// Role returns the role of the nodes of this type.
func (t Type) Role() format.Role { return roles[t] }

// A Place says how a node's parent knows it.
type Place uint8

// The places.
const (
	Item    Place = iota // by its index
	Named                // by the key in its label
	Keyed                // by the key in its first child
	OfKeyed              // it is the key or the value of a Keyed node
	Places               // counts them
)

var marks = [Places]string{Named: ":", Keyed: "*", OfKeyed: "="}

// A Label is a label taken apart.
type Label struct {
	Type  Type
	Place Place
	Key   string // if it is Named
}

// Name returns the label as a blob keeps it.
func (l Label) Name() event.Name {
	if l.Type == Root {
		return event.Name{Text: RootTitle}
	}
	return event.Name{Text: "/" + letters[l.Type:l.Type+1] + marks[l.Place] + l.Key, Valued: l.Type.Role().HasValue()}
}

// Parse is the inverse of [Label.Name]. To JSON a file of a folder is a root whose key is
// its name. Any other leaf, which only another program could have written, is text,
// and any other node a root.
func Parse(name event.Name) Label {
	s, t := name.Text, -1
	if len(s) >= 2 && s[0] == '/' {
		t = strings.IndexByte(letters, s[1])
	}
	if t < 0 || roles[t].HasValue() != name.Valued {
		switch inFolder := format.IsFolderLabel(name); {
		case inFolder && name.Valued:
			return Label{Type: Key, Place: OfKeyed}
		case inFolder:
			return Label{Type: Root, Place: Keyed}
		case name.Valued:
			return Label{Type: Text}
		}
		return Label{Type: Root}
	}
	for place := Named; place < Places && len(s) > 2; place++ {
		if s[2] == marks[place][0] {
			return Label{Type(t), place, s[3:]}
		}
	}
	return Label{Type: Type(t)}
}

// The titles of the nodes that have no key in their labels.
const (
	RootTitle  = "#document"
	ItemTitle  = "[]"
	TextTitle  = "(text)"
	KeyTitle   = "(key)"
	ValueTitle = "(value)"
)

// Title returns what stands for the label in lists of names. A key is quoted if
// it could be taken for something else, or would break a line.
func (l Label) Title() string {
	switch {
	case l.Place == Named && !isPlain(l.Key):
		return strconv.Quote(l.Key)
	case l.Place == Named:
		return l.Key
	case l.Place == Keyed:
		return format.AnyKey
	case l.Type == Key:
		return KeyTitle
	case l.Place == OfKeyed:
		return ValueTitle
	case l.Type == Text:
		return TextTitle
	case l.Type == Root:
		return RootTitle
	}
	return ItemTitle
}

func isPlain(key string) bool {
	switch key {
	case "", RootTitle, ItemTitle, TextTitle, KeyTitle, ValueTitle, format.AnyKey:
		return false
	}
	for i := range len(key) {
		if key[i] < ' ' {
			return false
		}
	}
	return key[0] != '"'
}

// The layout before a value is all the text since the last value or bracket, with
// these bytes in place of the comma and the key, which the tree implies. A comma
// that comes first is left out, and so is a key whose colon comes last and
// follows it at once. So compact JSON has no layout at all.
const (
	CommaMark = '\x01'
	KeyMark   = '\x02'
)

package format

// A Label is what a tree's label stands for. Two labels may share a name, as an
// attribute and an element do, or a key that holds a string here and a number there.
type Label struct {
	Role   Role
	Origin Origin
	Name   string // as the document writes it; empty if the node has none, as a text has not

	// Title stands for the label in lists of names, such as the Overview and a
	// table's header. Siblings that share a title are counted as one kind.
	Title string
}

// An Origin says whose a label is. Zero stands for the document's own format, and
// in a folder the formats of its files count from 1.
type Origin uint8

// AnyKey is the title of members whose keys are data, such as ids, and not names.
const AnyKey = "*"

// A Role is the part that a node plays in its document.
type Role uint8

// The roles of nodes that have children and no value.
const (
	Root    Role = iota // node 0, which stands for the whole document
	Element             // holds attributes, and then content in an order that matters
	Object              // holds members, which are known by their names
	Array               // holds items, which are known by their places
	Member              // holds a key that is data, as an attribute, and then that key's value, as a leaf
	Folder              // holds its name, as an attribute, and then folders and files
	File                // holds its name, likewise, and then what its root would
)

// The roles of nodes that have a value and no children.
const (
	Attribute   Role = iota + File + 1 // comes before its siblings of other roles, and shares its parent's row
	Text                               // a nameless part of its parent's content
	String                             // a member or an item
	Number                             // likewise; its value is the number as written
	Boolean                            // likewise; its value is "true" or "false"
	Null                               // likewise; its value is "null"
	Comment                            // this and those below are remarks on the data, and no part of it
	Instruction                        // a remark for a program, which its name tells
	Doctype                            // declares what kind of document this is
	Fault                              // says why a file could not be read to its end
)

var roleNames = [...]string{
	Root: "Document", Element: "Element", Object: "Object", Array: "Array", Member: "Member", Folder: "Folder", File: "File",
	Attribute: "Attribute", Text: "Text", String: "String", Number: "Number", Boolean: "Boolean", Null: "Null",
	Comment: "Comment", Instruction: "Processing instruction", Doctype: "Document type", Fault: "Fault",
}

// String returns what a user calls a node of this role.
func (r Role) String() string { return roleNames[r] }

// HasValue reports whether nodes of this role have a value in place of children.
func (r Role) HasValue() bool { return r >= Attribute }

// IsEntry reports whether nodes of this role are folders or files.
func (r Role) IsEntry() bool { return r == Folder || r == File }

// IsRoot reports whether nodes of this role may stand for a file.
func (r Role) IsRoot() bool { return r == Root || r == File }

// IsData reports whether nodes of this role hold a value that is part of the
// document's data, and so belongs in a table.
func (r Role) IsData() bool { return r.HasValue() && r < Comment }

// NameStyle returns the style in which the name or title of such a node is drawn.
func (r Role) NameStyle() Style {
	switch {
	case r == Attribute:
		return AttributeStyle
	case r == Root, r.IsEntry(), r == Text, r >= Comment:
		return NoteStyle
	}
	return NameStyle
}

package format

import (
	"fmt"
	"unicode/utf8"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/blockref"
	"github.com/copse/copse/internal/gallop"
)

// A Document is an open blob with the format that it was read from.
type Document struct {
	*blob.Document
	Format Showing
}

// Blob returns the blob alone, for code that needs no format.
func (d Document) Blob() *blob.Document { return d.Document }

// Blocks returns a reader of the document's blocks.
func (d Document) Blocks() blockref.Blocks { return d.Events().(blockref.Blocks) }

// IsFolder reports whether the document holds many files.
func (d Document) IsFolder() bool { return d.Document.Format() == FolderFormat }

// Formats returns the formats of the document's files. There is at least one.
func (d Document) Formats() []Showing {
	if folder, ok := d.Format.(interface{ Formats() []Showing }); ok {
		return folder.Formats()
	}
	return []Showing{d.Format}
}

// FormatOf returns the format that a label comes from. A folder's own labels go
// with the first format of its files.
func (d Document) FormatOf(o Origin) Showing { return d.Formats()[max(o, 1)-1] }

// TermsOf returns the terms of the format in which v is written. A folder is written as text.
func (d Document) TermsOf(v tree.Node) Terms {
	origin := d.LabelOf(v).Origin
	if d.IsFolder() && origin == 0 {
		return Terms{Title: "text", Extension: "txt", MediaType: "text/plain"}
	}
	return d.FormatOf(origin).Terms()
}

// Label says what one of the document's labels stands for.
func (d Document) Label(label tree.Label) Label { return d.Format.Classify(d.Name(label)) }

// LabelOf says what v's label stands for.
func (d Document) LabelOf(v tree.Node) Label { return d.Label(d.Tree().Label(v)) }

// TitleOf returns the title of v's label, unless v is a file's only value, which
// goes by the path of the root.
func (d Document) TitleOf(v tree.Node) string {
	label := d.LabelOf(v)
	if d.IsOnlyValue(v) {
		return d.FormatOf(label.Origin).Terms().RootPath
	}
	return label.Title
}

// NameOf is [Document.TitleOf], but reads the name of a folder or a file.
func (d Document) NameOf(v tree.Node) string {
	if d.LabelOf(v).Role.IsEntry() {
		return EntryName(d.Blob(), d.Tree().Preorder(v))
	}
	return d.TitleOf(v)
}

// IsOnlyValue reports whether v is all that its file holds, and so needs no step in a path.
func (d Document) IsOnlyValue(v tree.Node) bool {
	label := d.LabelOf(v)
	if label.Name != "" || d.IsFolder() && label.Origin == 0 || label.Role.IsEntry() {
		return false
	}
	parent, ok := d.Tree().Parent(v)
	return ok && d.LabelOf(parent).Role.IsRoot() && len(d.FormatOf(label.Origin).AppendStep(nil, d, v)) == 0
}

// Body returns the container that is all but the whole of a file: its root element, or its only value.
func (d Document) Body(file tree.Node) (body tree.Node, ok bool) {
	if body, ok = d.Tree().LastChild(file); !ok || d.LabelOf(file).Role != File {
		return body, false
	}
	role := d.LabelOf(body).Role
	return body, role == Element || !role.HasValue() && d.IsOnlyValue(body)
}

// CheckNode returns an error unless the document has a node with this preorder number.
func (d Document) CheckNode(node int) error {
	if n := d.Tree().Len(); node < 0 || node >= n {
		return fmt.Errorf("there is no node %d: the document's nodes are 0 to %d", node, n-1)
	}
	return nil
}

// Select returns the node with a preorder number that came from outside.
func (d Document) Select(node int) (tree.Node, error) {
	if err := d.CheckNode(node); err != nil {
		return tree.Node{}, err
	}
	return d.Tree().Select(node), nil
}

// Attributes returns the number of v's attributes. They are its first children,
// so it searches outwards from v, and reads no further than twice their extent.
func (d Document) Attributes(v tree.Node) int {
	t := d.Tree()
	return gallop.Search(t.Degree(v), func(rank int) bool {
		child, _ := t.Child(v, rank)
		return d.LabelOf(child).Role != Attribute
	})
}

// Head returns the whole characters in the first limit bytes of text.
func Head(text []byte, limit int) []byte {
	if len(text) <= limit {
		return text
	}
	for limit > 0 && !utf8.RuneStart(text[limit]) {
		limit--
	}
	return text[:limit]
}

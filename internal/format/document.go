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
	Format Format
}

// Blob returns the blob alone, for code that needs no format.
func (d Document) Blob() *blob.Document { return d.Document }

// Blocks returns a reader of the document's blocks.
func (d Document) Blocks() blockref.Blocks { return d.Events().(blockref.Blocks) }

// Label says what one of the document's labels stands for.
func (d Document) Label(label tree.Label) Label { return d.Format.Classify(d.Name(label)) }

// LabelOf says what v's label stands for.
func (d Document) LabelOf(v tree.Node) Label { return d.Label(d.Tree().Label(v)) }

// TitleOf returns the title of v's label, unless v is a document's only value, which
// goes by the path of the root.
func (d Document) TitleOf(v tree.Node) string {
	if t := d.Tree(); t.Preorder(v) == 1 && len(d.Format.AppendStep(nil, d, v)) == 0 {
		return d.Format.Terms().RootPath
	}
	return d.LabelOf(v).Title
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

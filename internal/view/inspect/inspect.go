// Package inspect describes one node of a document. Whatever the size of
// the node, each function does a bounded amount of work, and reads only the
// part of the blob near its answer.
package inspect

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// Facts are what the structure alone says about a node.
type Facts struct {
	Name       string `json:"name"` // its title
	Role       string `json:"role"` // in words, such as "Element"
	Leaf       bool   `json:"leaf"` // it has a value, and cannot have children
	Depth      int    `json:"depth"`
	Attributes int    `json:"attributes"`
	Children   int    `json:"children"` // attributes aside
	Siblings   int    `json:"siblings"` // the other children of its parent
	Size       int    `json:"size"`     // the nodes in its subtree: itself and every attribute too

	// Value is the node that holds its value: itself if it is a leaf, or else its
	// text or a member's value if that is its only child. It is 0 if there is none.
	Value int `json:"value"`
}

// Describe returns the facts about a node. It reads no values.
func Describe(doc format.Document, node int) (f Facts, err error) {
	defer tree.Recover(&err)
	t := doc.Tree()
	v, err := doc.Select(node)
	if err != nil {
		return Facts{}, err
	}
	label := doc.LabelOf(v)
	f = Facts{Name: doc.TitleOf(v), Role: label.Role.String(), Leaf: label.Role.HasValue(), Depth: t.Depth(v), Size: t.SubtreeSize(v)}
	f.Attributes = doc.Attributes(v)
	f.Children = t.Degree(v) - f.Attributes
	if parent, ok := t.Parent(v); ok {
		f.Siblings = t.Degree(parent) - 1
	}
	if f.Leaf {
		f.Value = node
	} else if only := node + 1 + f.Attributes; f.Children == 1 && (label.Role == format.Member || doc.LabelOf(t.Select(only)).Role == format.Text) {
		f.Value = only
	}
	return f, nil
}

// An Attribute is a name and the beginning of a value.
type Attribute struct {
	Node  int    `json:"node"`
	Name  string `json:"name"`
	Value string `json:"value"`
	Cut   bool   `json:"cut,omitempty"` // the value goes on
}

// maxAttributeBytes is how much of its value an Attribute holds.
const maxAttributeBytes = 200

// AttributeAt returns the attribute of a node with the given index, from 0.
func AttributeAt(doc format.Document, node, index int) (a Attribute, err error) {
	defer tree.Recover(&err)
	t := doc.Tree()
	v, err := doc.Select(node)
	if err != nil {
		return Attribute{}, err
	}
	child, ok := t.Child(v, index)
	if !ok || doc.LabelOf(child).Role != format.Attribute {
		return Attribute{}, fmt.Errorf("node %d has no attribute %d", node, index)
	}
	a = Attribute{Node: t.Preorder(child), Name: doc.LabelOf(child).Name}
	value, err := doc.ReadValue(nil, a.Node, 0, maxAttributeBytes+1)
	if err != nil {
		return Attribute{}, err
	}
	a.Value, a.Cut = string(format.Head(value, maxAttributeBytes)), len(value) > maxAttributeBytes
	return a, nil
}

// A Page is a part of a value.
type Page struct {
	Text  string `json:"text"`
	Pages int    `json:"pages"` // in the whole value: at least 1
	Bytes int64  `json:"bytes"` // in the whole value
}

// PageAt returns the page with the given index, from 0, of a node's value. A page
// has the characters that end in its share of size bytes, so the pages can be
// read in any order, are each valid UTF-8, and join up to the value.
func PageAt(doc format.Document, node, index, size int) (p Page, err error) {
	defer tree.Recover(&err)
	if size < utf8.UTFMax {
		return Page{}, errors.New("a page must have room for a character")
	}
	if _, err := doc.Select(node); err != nil {
		return Page{}, err
	}
	if p.Bytes, err = doc.ValueSize(node); err != nil {
		return Page{}, err
	}
	p.Pages = int(max(p.Bytes-1, 0)/int64(size)) + 1
	if index < 0 || index >= p.Pages {
		return Page{}, fmt.Errorf("there is no page %d: the last is %d", index, p.Pages-1)
	}
	// Read a little on both sides, to see where the characters at the edges begin.
	start := int64(index) * int64(size)
	lead := int(min(start, utf8.UTFMax-1))
	text, err := doc.ReadValue(nil, node, start-int64(lead), lead+size+1)
	if err != nil {
		return Page{}, err
	}
	p.Text = string(format.Head(text, lead+size)[len(format.Head(text, lead)):])
	return p, nil
}

// Package inspect describes one node of an XML document. Whatever the size of
// the node, each function does a bounded amount of work, and reads only the
// part of the blob near its answer.
package inspect

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/xmlnode"
)

// Facts are what the structure alone says about a node.
type Facts struct {
	Name       string `json:"name"`
	Leaf       bool   `json:"leaf"` // it has a value, and cannot have children
	Depth      int    `json:"depth"`
	Attributes int    `json:"attributes"`
	Children   int    `json:"children"` // attributes aside
	Size       int    `json:"size"`     // the nodes in its subtree: itself and every attribute too

	// Value is the node that holds its value: itself if it is a leaf, or else its
	// text if that is its only child. It is 0 if there is none.
	Value int `json:"value"`
}

// Describe returns the facts about a node. It reads no values.
func Describe(doc *blob.Document, node int) (f Facts, err error) {
	defer tree.Recover(&err)
	t := doc.Tree()
	v, err := xmlnode.Select(t, node)
	if err != nil {
		return Facts{}, err
	}
	name := doc.Name(t.Label(v))
	f = Facts{Name: name.Text, Leaf: name.Valued, Depth: t.Depth(v), Size: t.SubtreeSize(v)}
	f.Attributes = xmlnode.Attributes(doc, v)
	f.Children = t.Degree(v) - f.Attributes
	if f.Leaf {
		f.Value = node
	} else if only := node + 1 + f.Attributes; f.Children == 1 && doc.Name(t.Label(t.Select(only))).Text == xmlnode.Text {
		f.Value = only
	}
	return f, nil
}

// An Attribute is a name and the beginning of a value.
type Attribute struct {
	Node  int    `json:"node"`
	Name  string `json:"name"` // without the @
	Value string `json:"value"`
	Cut   bool   `json:"cut,omitempty"` // the value goes on
}

// maxAttributeBytes is how much of its value an Attribute holds.
const maxAttributeBytes = 200

// AttributeAt returns the attribute of a node with the given index, from 0.
func AttributeAt(doc *blob.Document, node, index int) (a Attribute, err error) {
	defer tree.Recover(&err)
	t := doc.Tree()
	v, err := xmlnode.Select(t, node)
	if err != nil {
		return Attribute{}, err
	}
	child, ok := t.Child(v, index)
	if !ok || !xmlnode.IsAttribute(doc.Name(t.Label(child))) {
		return Attribute{}, fmt.Errorf("node %d has no attribute %d", node, index)
	}
	a = Attribute{Node: t.Preorder(child), Name: strings.TrimPrefix(doc.Name(t.Label(child)).Text, "@")}
	value, err := doc.ReadValue(nil, a.Node, 0, maxAttributeBytes+1)
	if err != nil {
		return Attribute{}, err
	}
	a.Value, a.Cut = string(xmlnode.Head(value, maxAttributeBytes)), len(value) > maxAttributeBytes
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
func PageAt(doc *blob.Document, node, index, size int) (p Page, err error) {
	defer tree.Recover(&err)
	if size < utf8.UTFMax {
		return Page{}, errors.New("a page must have room for a character")
	}
	if _, err := xmlnode.Select(doc.Tree(), node); err != nil {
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
	p.Text = string(xmlnode.Head(text, lead+size)[len(xmlnode.Head(text, lead)):])
	return p, nil
}

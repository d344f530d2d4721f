// Package inspect describes one node of a document. Whatever the size of
// the node, each function but [SeekPage] does a bounded amount of work, and
// reads only the part of the blob near its answer.
package inspect

import (
	"fmt"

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
	f = Facts{Name: doc.NameOf(v), Role: label.Role.String(), Leaf: label.Role.HasValue(), Depth: t.Depth(v), Size: t.SubtreeSize(v)}
	f.Attributes = doc.Attributes(v)
	f.Children = t.Degree(v) - f.Attributes
	if parent, ok := t.Parent(v); ok {
		f.Siblings = t.Degree(parent) - 1
	}
	switch only := node + 1 + f.Attributes; {
	case f.Leaf:
		f.Value = node
	case label.Role.IsEntry(): // its attributes are its name, and perhaps why it could not be read
		if f.Attributes > 1 {
			f.Value = only - 1
		}
		f.Attributes = 0
	case f.Children == 1 && isValueOf(label.Role, doc.LabelOf(t.Select(only)).Role):
		f.Value = only
	}
	return f, nil
}

// isValueOf reports whether a parent's only child, attributes aside, is that parent's value.
func isValueOf(parent, child format.Role) bool {
	return parent == format.Member || child == format.Text
}

// An Attribute is a name and the beginning of a value.
type Attribute struct {
	Node  int    `json:"node"`
	Name  string `json:"name"`
	Value string `json:"value"`
	Cut   bool   `json:"cut,omitempty"` // the value goes on
}

// maxAttributeBytes is how much of its value an Attribute holds.
const maxAttributeBytes = 500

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

// Package table presents the repeated children of an XML element as rows.
//
// A column is a short path from a row: an attribute (@id), a child element
// (price), a child's attribute (price/@currency) or the row's own text (#text).
// Rows need not agree on their columns, and a path may occur many times in one
// row.
package table

import (
	"fmt"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/xmlnode"
)

// A Table has a row for each child of one node that has one name.
type Table struct {
	doc    *blob.Document
	t      *tree.Tree
	parent tree.Node
	label  tree.Label
	rows   int
}

// Open returns the table of a node's child elements with the given name.
func Open(doc *blob.Document, node int, name string) (_ *Table, err error) {
	defer tree.Recover(&err)
	t := &Table{doc: doc, t: doc.Tree()}
	if t.parent, err = xmlnode.Select(t.t, node); err != nil {
		return nil, err
	}
	if a, ok := doc.Lookup(name); ok && !doc.Name(a).Valued {
		t.label, t.rows = a, t.t.LabeledDegree(t.parent, a)
	}
	if t.rows == 0 {
		return nil, fmt.Errorf("node %d has no child element named %q", node, name)
	}
	return t, nil
}

// A Place is where an element stands in the table of its namesake siblings.
type Place struct {
	Parent int `json:"parent"`
	Kind
	Index int `json:"index"`
}

// Locate returns the place of an element.
func Locate(doc *blob.Document, node int) (p Place, err error) {
	defer tree.Recover(&err)
	t := doc.Tree()
	v, err := xmlnode.Select(t, node)
	if err != nil {
		return Place{}, err
	}
	a := t.Label(v)
	parent, ok := t.Parent(v)
	if !ok || doc.Name(a).Valued {
		return Place{}, fmt.Errorf("node %d is not an element", node)
	}
	return Place{t.Preorder(parent), Kind{doc.Name(a).Text, t.LabeledDegree(parent, a)}, t.LabeledChildRank(v, a)}, nil
}

// Len returns the number of rows.
func (t *Table) Len() int { return t.rows }

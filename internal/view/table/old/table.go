// Package old serves the Table dialog until the Table view replaces it. It presents a set of nodes as rows.
//
// A column is a short path from a row: one of its values (@id, #text), a child
// that has children (price), or a named value of such a child (price/@currency).
// Rows need not agree on their columns, and a path may occur many times in one
// row.
package old

import (
	"fmt"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/nodeset"
)

// A Table has a row for each node of a list.
type Table struct {
	doc  format.Document
	t    *tree.Tree
	rows nodeset.List
}

// New returns the table of some nodes.
func New(doc format.Document, rows nodeset.List) *Table {
	return &Table{doc: doc, t: doc.Tree(), rows: rows}
}

// A Place is where a node stands in the table of its namesake siblings.
type Place struct {
	Parent int `json:"parent"`
	Kind
	Index int `json:"index"`
}

// Locate returns the place of a node that may have children.
func Locate(doc format.Document, node int) (p Place, err error) {
	defer tree.Recover(&err)
	t := doc.Tree()
	v, err := doc.Select(node)
	if err != nil {
		return Place{}, err
	}
	a := t.Label(v)
	parent, ok := t.Parent(v)
	if !ok || doc.Label(a).Role.HasValue() {
		return Place{}, fmt.Errorf("node %d is not an element", node)
	}
	return Place{t.Preorder(parent), Kind{doc.Label(a).Title, t.LabeledDegree(parent, a)}, t.LabeledChildRank(v, a)}, nil
}

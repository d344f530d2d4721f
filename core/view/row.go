package view

import (
	"strings"

	"github.com/copse/copse/core/tree"
)

// A Row is what can be said of a row without reading a value.
type Row struct {
	Node  int    `json:"node"`
	Depth int    `json:"depth"`
	Label string `json:"label"`

	// The nodes that share the row are numbered on from Node: first the
	// attributes with these labels, then the text if there is one.
	Attributes []string `json:"attributes,omitempty"`
	Text       bool     `json:"text,omitempty"`

	Children int      `json:"children,omitempty"` // the rows directly beneath it when it is open
	Open     bool     `json:"open,omitempty"`
	Rank     int      `json:"rank"`     // among its parent's Children, from 0
	Siblings int      `json:"siblings"` // its parent's Children
	Cluster  *Cluster `json:"cluster,omitempty"`
}

// A Cluster says where a row's node is stored.
type Cluster struct {
	Number int  `json:"number"`
	Port   bool `json:"port"` // whether the node's children are in other clusters
}

func (o *outline) describe(lines []line, clusters bool) []Row {
	rows := make([]Row, len(lines))
	parents := make(map[int]line) // by depth, the last row seen there
	for i, l := range lines {
		parent, ok := parents[l.depth-1]
		if !ok || !parent.contains(l.node) {
			parent = o.line(o.parent(l.subtree))
		}
		parents[parent.depth], parents[l.depth] = parent, l
		rows[i] = Row{
			Node: l.node, Depth: l.depth, Label: shorten(o.label(l.root)),
			Text: l.text, Children: l.children, Open: o.showsChildren(l),
			Rank: o.t.ChildRank(l.root) - parent.shared(), Siblings: parent.children,
		}
		for j := range l.attributes {
			rows[i].Attributes = append(rows[i].Attributes, shorten(o.label(o.t.Select(l.node+1+j))))
		}
		if clusters {
			rows[i].Cluster = &Cluster{Number: o.t.ClusterOf(l.root), Port: o.t.IsPort(l.root)}
		}
	}
	return rows
}

// maxText is how many bytes of a name or a value a row shows.
const maxText = 256

func shorten(label string) string {
	if len(label) <= maxText {
		return label
	}
	return strings.ToValidUTF8(label[:maxText], "") + "…"
}

// A Value is as much of a node's value as a row shows.
type Value struct {
	Text string `json:"text"`
	Size int64  `json:"size,omitempty"` // of the whole in bytes, if Text is only its beginning
}

// Value returns the beginning of a node's value.
func (v *Viewer) Value(node int) (Value, error) {
	if err := checkNode(v.doc.Tree(), node); err != nil {
		return Value{}, err
	}
	text, err := v.doc.ReadValue(nil, node, 0, maxText+1)
	if err != nil || len(text) <= maxText {
		return Value{Text: string(text)}, err
	}
	size, err := v.doc.ValueSize(node)
	return Value{Text: strings.ToValidUTF8(string(text[:maxText]), ""), Size: size}, err
}

// A Crumb is a step of the path to a node.
type Crumb struct {
	Node  int    `json:"node"`
	Depth int    `json:"depth"`
	Label string `json:"label"`
}

// A long path keeps this many steps at its top and at its bottom.
const topCrumbs, bottomCrumbs = 2, 10

// Breadcrumb returns the path from below the root down to a node. It leaves
// out the middle of a long one.
func (v *Viewer) Breadcrumb(node int) (crumbs []Crumb, err error) {
	defer tree.Recover(&err)
	t := v.doc.Tree()
	if err := checkNode(t, node); err != nil {
		return nil, err
	}
	last := t.Select(node)
	bottom := t.Depth(last)
	for depth := 1; depth <= bottom; depth++ {
		if depth > topCrumbs {
			depth = max(depth, bottom-bottomCrumbs+1)
		}
		step, _ := t.LevelAncestor(last, bottom-depth)
		crumbs = append(crumbs, Crumb{Node: t.Preorder(step), Depth: depth, Label: shorten(v.doc.Name(t.Label(step)).Text)})
	}
	return crumbs, nil
}

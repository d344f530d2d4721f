package view

import "github.com/copse/copse/internal/view/rows"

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

func rowOf(r rows.Row) Row {
	row := Row{
		Node: r.Node, Depth: r.Depth, Label: r.Shown.Label.Title, Text: r.Shown.Text,
		Children: r.Children, Open: r.Open, Rank: r.Rank, Siblings: r.Siblings, Cluster: (*Cluster)(r.Cluster),
	}
	for _, attribute := range r.Shown.Attributes {
		row.Attributes = append(row.Attributes, attribute.Title)
	}
	return row
}

// A Value is as much of a node's value as a row shows.
type Value struct {
	Text string `json:"text"`
	Size int64  `json:"size,omitempty"` // of the whole in bytes, if Text is only its beginning
}

// Value returns the beginning of a node's value.
func (v *Viewer) Value(node int) (Value, error) {
	if v.err != nil {
		return Value{}, v.err
	}
	value, err := v.rows.Value(node)
	return Value{Text: value.Text, Size: value.Size}, err
}

// A Crumb is a step of the path to a node.
type Crumb struct {
	Node  int    `json:"node"`
	Depth int    `json:"depth"`
	Label string `json:"label"`
}

// Breadcrumb returns the path from below the root down to a node. It leaves
// out the middle of a long one.
func (v *Viewer) Breadcrumb(node int) (crumbs []Crumb, err error) {
	if v.err != nil {
		return nil, v.err
	}
	steps, err := v.rows.Breadcrumb(node)
	for _, step := range steps {
		crumbs = append(crumbs, Crumb(step))
	}
	return crumbs, err
}

package rows

import (
	"cmp"
	"slices"
	"strings"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A Row is what can be said of a row without reading a value.
type Row struct {
	Node  int `json:"node"`
	Last  int `json:"last"` // the row shows the nodes from Node to this one
	Depth int `json:"depth"`

	Pieces []format.Piece `json:"pieces"`
	Text   bool           `json:"text,omitempty"` // its content is one value, which shares the row
	Shown  format.Row     `json:"-"`              // what the pieces were made from

	Children int      `json:"children,omitempty"` // the rows directly beneath it when it is open
	Unit     string   `json:"unit,omitempty"`     // what one of them is called, if not a child
	Open     bool     `json:"open,omitempty"`
	Prose    bool     `json:"prose,omitempty"` // it is closed, and its [Preview] is the rest of a paragraph
	Rank     int      `json:"rank"`            // among its parent's Children, from 0
	Siblings int      `json:"siblings"`        // its parent's Children
	Cluster  *Cluster `json:"cluster,omitempty"`
}

// A Cluster says where a row's node is stored.
type Cluster struct {
	Number int  `json:"number"`
	Port   bool `json:"port"` // whether the node's children are in other clusters
}

var units = map[format.Role]string{format.Object: "member", format.Array: "item", format.Folder: "item"}

func (x *expansion) describe(lines []line, clusters bool) []Row {
	rows := make([]Row, len(lines))
	parents := make(map[int]line) // by depth, the last row seen there
	pieces := make([]format.Piece, 0, 8*len(lines))
	for i, l := range lines {
		parent, ok := parents[l.depth-1]
		if !ok || !parent.contains(l.node) {
			parent = x.line(x.parent(l.subtree))
		}
		parents[parent.depth], parents[l.depth] = parent, l
		shown := x.shown(l, parent)
		first := len(pieces)
		pieces = x.doc.Format.AppendRow(pieces, shown)
		rows[i] = Row{
			Node: l.node, Last: x.last(l), Depth: l.depth, Pieces: slices.Clip(pieces[first:]), Shown: shown,
			Children: l.children, Unit: units[shown.Label.Role], Open: shown.Open, Rank: shown.Rank, Siblings: parent.children,
			Text: l.text, Prose: l.prose && !shown.Open,
		}
		if clusters {
			rows[i].Cluster = &Cluster{Number: x.t.ClusterOf(l.root), Port: x.t.IsPort(l.root)}
		}
	}
	return rows
}

// shown returns what a format needs to draw a line.
func (x *expansion) shown(l, parent line) format.Row {
	row := format.Row{
		Node: l.node, Label: short(x.doc.LabelOf(l.root)), Text: l.text, Children: l.children, Open: x.showsChildren(l),
		Rank: x.t.ChildRank(l.root) - parent.shared(), Alone: parent.children == 1 && x.doc.LabelOf(parent.root).Role.IsRoot(),
	}
	for j := range l.attributes {
		row.Attributes = append(row.Attributes, short(x.doc.LabelOf(x.t.Select(l.node+1+j))))
	}
	if l.text {
		row.TextRole = x.doc.LabelOf(x.t.Select(row.Last())).Role
	}
	return row
}

func short(label format.Label) format.Label {
	label.Name, label.Title = shorten(label.Name), shorten(label.Title)
	return label
}

func shorten(label string) string {
	if len(label) <= maxText {
		return label
	}
	return strings.ToValidUTF8(label[:maxText], "") + "…"
}

// A Crumb is a step of the path to a node.
type Crumb struct {
	Node  int    `json:"node"`
	Depth int    `json:"depth"`
	Label string `json:"label"` // its title
}

// A long path keeps this many steps at its top and at its bottom.
const topCrumbs, bottomCrumbs = 2, 10

// Breadcrumb returns the path from below the root down to a node. It leaves
// out the middle of a long one.
func (v *Viewer) Breadcrumb(node int) (crumbs []Crumb, err error) {
	defer tree.Recover(&err)
	t := v.doc.Tree()
	last, err := v.doc.Select(node)
	if err != nil {
		return nil, err
	}
	bottom := t.Depth(last)
	for depth := 1; depth <= bottom; depth++ {
		if depth > topCrumbs {
			depth = max(depth, bottom-bottomCrumbs+1)
		}
		step, _ := t.LevelAncestor(last, bottom-depth)
		crumbs = append(crumbs, Crumb{Node: t.Preorder(step), Depth: depth, Label: shorten(v.crumb(step))})
	}
	return crumbs, nil
}

// crumb returns a node's name or title or, if that stands for any item or any key, its step of a path.
func (v *Viewer) crumb(node tree.Node) string {
	label := v.doc.LabelOf(node)
	if label.Name != "" || label.Role.NameStyle() != format.NameStyle {
		return v.doc.NameOf(node)
	}
	step := string(v.doc.FormatOf(label.Origin).AppendStep(nil, v.doc, node))
	return cmp.Or(strings.TrimPrefix(step, "."), v.doc.TitleOf(node))
}

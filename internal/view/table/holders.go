package table

import (
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/nodeset"
)

// holders finds the record that holds a hit: its ancestor of a likely kind or,
// if it has none, the node whose row shows it in the tree. No record holds another.
type holders struct {
	doc    format.Document
	root   *kind
	top    int
	handle tree.Node // of top
}

func newHolders(doc format.Document, within int) (*holders, error) {
	root, kinds, err := likelyKinds(doc, within)
	if err != nil {
		return nil, err
	}
	blocked := map[*kind]bool{} // those above a better kind
	for _, k := range kinds {
		if blocked[k] || k.members && blocked[k.parent] {
			continue
		}
		if k.isRecords = true; k.members {
			k.parent.order, k.parent.children = []*kind{k}, nil
		}
		for above := k.parent; above != nil; above = above.parent {
			blocked[above] = true
		}
	}
	return &holders{doc, root, within, doc.Tree().Select(within)}, nil
}

// of returns the record that holds a node, and the end of the nodes that it stands for.
func (h *holders) of(node int) (record, end int) {
	t := h.doc.Tree()
	v := t.Select(node)
	for k, up := h.root, h.doc.Level(h.handle, v)-1; k != nil && up >= 0; up-- {
		ancestor, _ := t.LevelAncestor(v, up)
		if len(k.order) == 1 && k.order[0].members {
			k = k.order[0]
		} else {
			k = k.children[h.doc.LabelOf(ancestor).Title]
		}
		if k != nil && k.isRecords {
			return t.Preorder(ancestor), t.Preorder(ancestor) + t.SubtreeSize(ancestor)
		}
	}
	parent, ok := t.Parent(v)
	if role := h.doc.LabelOf(v).Role; ok && node > h.top && (role == format.Attribute || role == format.Text && holdsOneValue(h.doc, parent)) {
		return t.Preorder(parent), node + 1
	}
	return node, node + 1
}

// boundary moves a cut between two parts back to the start of the record that it would split.
func (h *holders) boundary(node int) int {
	if t := h.doc.Tree(); node >= h.top+t.SubtreeSize(t.Select(h.top)) {
		return node
	}
	record, _ := h.of(node)
	return record
}

// each returns a visitor of hits that visits their records, each once.
func (h *holders) each(visit func(record int) error) func(hit int) error {
	last, end := -1, 0
	return func(hit int) error {
		if hit < end {
			return nil
		}
		before := last
		if last, end = h.of(hit); last == before {
			return nil
		}
		return visit(last)
	}
}

// A Home is a table in which some nodes are a column.
type Home struct {
	Rows nodeset.Spec `json:"rows"`
	Expr string       `json:"expr"`
}

// HomeOf returns the table of the records that hold a [nodeset.Path]. If none
// do, the path's own nodes are the rows.
func HomeOf(doc format.Document, path nodeset.Spec) (_ Home, err error) {
	defer tree.Recover(&err)
	if err := checkRows(doc, path); err != nil {
		return Home{}, err
	}
	h, err := newHolders(doc, path.Within)
	if err != nil {
		return Home{}, err
	}
	t := doc.Tree()
	record, _ := h.of(path.Node)
	v := t.Select(path.Node)
	if doc.LabelOf(v).Role == format.Text && record != path.Node {
		v, _ = t.Parent(v)
	}
	steps := stepsTo(doc, path.Within, v, path.AnyKeys)
	below := t.Depth(v) - t.Depth(t.Select(record))
	expr := doc.Dialect(doc.LabelOf(v).Origin).SpellRoute(format.Route{Steps: steps[max(len(steps)-below, 0):]})
	if expr != "" {
		path.Node = record
	}
	return Home{path, expr}, nil
}

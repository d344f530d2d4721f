package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/nodeset"
)

// Records are nodes that would likely make a good table.
type Records struct {
	Rows nodeset.Spec `json:"rows"`
	Name string       `json:"name"`
	Path string       `json:"path"` // a query for them
	Seen int          `json:"seen"` // how many there are in the start of the document
}

// The bounds of [Likely].
const (
	sampleNodes  = 30_000
	sampleLevels = 32
	maxLikely    = 12
)

// A kind is the nodes of a sample that have one path of titles. All the children
// of an object that is keyed by data are one kind.
type kind struct {
	parent   *kind
	children map[string]*kind
	order    []*kind
	name     string
	role     format.Role
	first    int // node
	count    int
	size     int  // of their subtrees
	repeats  bool // within one parent, or from file to file
	last     int  // the parent of the last of them

	members   bool // it stands for all children of its parent's one node
	isRecords bool
}

// score is high for a kind that is numerous and holds much of the document.
// From a few dozen on numbers do not count, so the outermost such kind wins.
func (k *kind) score() float64 {
	score := float64(k.size) * min(math.Log2(float64(k.count)), 5)
	if k.size < 3*k.count && k.role != format.Array { // these are fields rather than records
		score /= 4
	}
	return score
}

// Likely returns the sets of records below a node, best first. It looks only at
// the structure of the subtree's start.
func Likely(doc format.Document, node int) (list []Records, err error) {
	defer tree.Recover(&err)
	_, kinds, err := likelyKinds(doc, node)
	list = []Records{}
	for _, k := range kinds[:min(len(kinds), maxLikely)] {
		r := Records{Rows: nodeset.Spec{Kind: nodeset.Path, Node: k.first, Within: node}, Name: k.name, Seen: k.count}
		if k.members {
			r.Rows = nodeset.Spec{Kind: nodeset.Children, Node: k.parent.first}
		}
		if r.Name == "" && doc.IsOnlyValue(doc.Tree().Select(k.first)) {
			r.Name = "files"
		}
		for above := k; r.Name == ""; above = above.parent {
			if above == nil {
				r.Name = "items"
				break
			}
			r.Name = above.name
		}
		if r.Path, err = rowsQuery(doc, r.Rows); err != nil {
			return nil, err
		}
		list = append(list, r)
	}
	return list, err
}

// likelyKinds returns the kind of a node, and those below it that repeat, best first.
func likelyKinds(doc format.Document, node int) (root *kind, kinds []*kind, err error) {
	t := doc.Tree()
	top, err := doc.Select(node)
	if err != nil {
		return nil, nil, err
	}
	root = &kind{name: doc.LabelOf(top).Name, role: doc.LabelOf(top).Role, first: node, count: 1}
	all, open, nodes, levels := []*kind{root}, []*kind{root}, []int{node}, doc.Levels(top, node)
	for run := range t.Runs(node+1, node+min(t.SubtreeSize(top), sampleNodes)) {
		for i := range run.Len() {
			level := levels.Next(run.Depth(i), run.Label(i))
			if level > sampleLevels {
				open[sampleLevels].size++
				continue
			}
			parent, label := open[level-1], doc.Label(run.Label(i))
			k := parent.children[label.Title]
			if k == nil {
				k = &kind{parent: parent, name: label.Name, role: label.Role, first: run.First + i, last: -1}
				if parent.children == nil {
					parent.children = map[string]*kind{}
				}
				parent.children[label.Title], parent.order, all = k, append(parent.order, k), append(all, k)
			}
			k.count, k.size = k.count+1, k.size+1
			k.repeats, k.last = k.repeats || k.last == nodes[level-1] || parent.role == format.File && k.count > 1, nodes[level-1]
			open, nodes = append(open[:level], k), append(nodes[:level], run.First+i)
		}
	}
	for _, k := range slices.Backward(all[1:]) {
		k.parent.size += k.size
	}
	for _, k := range all {
		isContent := k.role != format.Text && k.role != format.Attribute && !k.role.IsEntry() && (k.role.IsData() || !k.role.HasValue())
		if k.repeats && isContent && k.parent.children[format.AnyKey] != k {
			kinds = append(kinds, k)
		}
		if members := k.keyedMembers(); members != nil {
			kinds = append(kinds, members)
		}
	}
	slices.SortStableFunc(kinds, func(a, b *kind) int { return cmp.Compare(b.score(), a.score()) })
	return root, kinds, nil
}

// keyedMembers returns the members of a single object as one kind, if they are alike enough to be records.
func (k *kind) keyedMembers() *kind {
	if k.role != format.Object || k.count > 1 || len(k.order) < 2 {
		return nil
	}
	members := &kind{parent: k, role: k.order[0].role, first: k.order[0].first, members: true}
	alike := 0
	for _, child := range k.order {
		members.count, members.size = members.count+child.count, members.size+child.size
		if child.role == members.role || child.role == format.Member {
			alike += child.count
		}
	}
	if 10*alike < 9*members.count {
		return nil
	}
	return members
}

package rows

// This file says which nodes have rows, whatever is open.

import (
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/gallop"
)

// Options are a reader's choices of what has a row.
type Options struct {
	// Prose keeps an element of mixed content closed, so that it reads as one
	// paragraph, until an action opens that very element.
	Prose bool `json:"prose,omitempty"`

	// HideComments passes over comments. They still count in ranks, in numbers of
	// children and on the scrollbar, as leaving them out would take a pass over their siblings.
	HideComments bool `json:"hideComments,omitempty"`
}

const (
	// maxInline is how many attributes share their element's row. Any others get
	// rows of their own, before its children.
	maxInline = 24

	// Prose has at most maxProse nodes, and a text among its first proseProbe children.
	maxProse, proseProbe = 256, 4
)

// A layout is a document with the options by which it is divided into rows.
type layout struct {
	doc format.Document
	t   *tree.Tree
	Options
}

// A subtree is a node with its depth, and the preorder numbers [node, end).
type subtree struct {
	root             tree.Node
	node, end, depth int
}

func (s subtree) contains(node int) bool { return s.node <= node && node < s.end }

func (y *layout) subtree(v tree.Node) subtree {
	node := y.t.Preorder(v)
	return subtree{root: v, node: node, end: node + y.t.SubtreeSize(v), depth: y.t.Depth(v)}
}

func (y *layout) at(node int) subtree { return y.subtree(y.t.Select(node)) }

func (y *layout) role(node int) format.Role { return y.doc.LabelOf(y.t.Select(node)).Role }

// ancestor returns the ancestor of s at the given depth.
func (y *layout) ancestor(s subtree, depth int) subtree {
	if depth == s.depth {
		return s
	}
	v, _ := y.t.LevelAncestor(s.root, s.depth-depth)
	return y.subtree(v)
}

func (y *layout) parent(s subtree) subtree { return y.ancestor(s, s.depth-1) }

// A line is a node that has a row, with the children that share it.
type line struct {
	subtree
	attributes int
	text       bool
	children   int  // the others
	prose      bool // those are texts with elements among them
}

// shared returns how many children share the row. They are leaves, so their
// numbers follow the node's.
func (l line) shared() int {
	if l.text {
		return l.attributes + 1
	}
	return l.attributes
}

// beneath returns the first node that does not share the row.
func (l line) beneath() int { return l.node + 1 + l.shared() }

func (y *layout) line(s subtree) line {
	l := line{subtree: s}
	if s.end == s.node+1 {
		return l
	}
	degree := y.t.Degree(s.root)
	for s.depth > 0 && l.attributes < degree {
		role := y.role(s.node + 1 + l.attributes)
		if role != format.Attribute || l.attributes == maxInline {
			l.text = l.attributes == degree-1 && y.sharesRow(role, s)
			break
		}
		l.attributes++
	}
	if s.depth == 0 || y.shownFrom(l.beneath()) < l.end {
		l.children = degree - l.shared()
	}
	l.prose = y.Prose && y.isProse(l)
	return l
}

// sharesRow reports whether a node of this role does so if it is all that parent has but attributes.
func (y *layout) sharesRow(role format.Role, parent subtree) bool {
	return role == format.Text || role.HasValue() && y.doc.LabelOf(parent.root).Role == format.Member
}

func (y *layout) isProse(l line) bool {
	if l.children < 2 || l.end-l.node > maxProse || l.attributes == maxInline || y.doc.LabelOf(l.root).Role != format.Element {
		return false
	}
	for i, node := 0, l.beneath(); i < proseProbe && node < l.end; i++ {
		child := y.t.Select(node)
		if y.doc.LabelOf(child).Role == format.Text {
			return true
		}
		node += y.t.SubtreeSize(child)
	}
	return false
}

// ownRow returns the row that shows s when all its ancestors are open.
func (y *layout) ownRow(s subtree) subtree {
	if role := y.doc.LabelOf(s.root).Role; !role.IsData() || y.t.ChildRank(s.root) > maxInline {
		return s
	}
	if parent := y.parent(s); s.node < y.line(parent).beneath() {
		return parent
	}
	return s
}

func (y *layout) isHidden(node int) bool {
	return y.HideComments && node < y.t.Len() && y.role(node) == format.Comment
}

// shownFrom returns the first node at or after the given one that is not hidden, or Len.
func (y *layout) shownFrom(node int) int {
	if !y.isHidden(node) {
		return node
	}
	comment := y.t.Label(y.t.Select(node))
	return node + gallop.Search(y.t.Len()-node, func(i int) bool { return y.t.Count(comment, node, node+i+1) <= i })
}

// shownUpTo returns the last node at or before the given one that is not hidden. That may be the root.
func (y *layout) shownUpTo(node int) int {
	if !y.isHidden(node) {
		return node
	}
	comment := y.t.Label(y.t.Select(node))
	return node - gallop.Search(node, func(i int) bool { return y.t.Count(comment, node-i, node+1) <= i })
}

package rows

// This file goes from row to row. No step climbs or scans the tree.

import "github.com/copse/copse/internal/format"

// maxInline is how many attributes share their element's row. Any others get
// rows of their own, before its children.
const maxInline = 24

// A line is a node that has a row, with the children that share it.
type line struct {
	subtree
	attributes int
	text       bool
	children   int // the others
}

// shared returns how many children share the row. They are leaves, so their
// numbers follow the node's.
func (l line) shared() int {
	if l.text {
		return l.attributes + 1
	}
	return l.attributes
}

func (x *expansion) line(s subtree) line {
	l := line{subtree: s}
	if s.end == s.node+1 {
		return l
	}
	degree := x.t.Degree(s.root)
	for s.depth > 0 && l.attributes < degree {
		role := x.doc.LabelOf(x.t.Select(s.node + 1 + l.attributes)).Role
		if role != format.Attribute || l.attributes == maxInline {
			l.text = l.attributes == degree-1 && x.sharesRow(role, s)
			break
		}
		l.attributes++
	}
	l.children = degree - l.shared()
	return l
}

// sharesRow reports whether a node of this role does so if it is all that parent has but attributes.
func (x *expansion) sharesRow(role format.Role, parent subtree) bool {
	return role == format.Text || role.HasValue() && x.doc.LabelOf(parent.root).Role == format.Member
}

// ownRow returns the row that shows s when all its ancestors are open.
func (x *expansion) ownRow(s subtree) subtree {
	if role := x.doc.LabelOf(s.root).Role; !role.IsData() || x.t.ChildRank(s.root) > maxInline {
		return s
	}
	if parent := x.parent(s); s.node <= parent.node+x.line(parent).shared() {
		return parent
	}
	return s
}

// rowOf returns the visible row that shows a node or hides it. The root stands
// for the first row.
func (x *expansion) rowOf(node int) line {
	s := x.at(max(node, 1))
	if depth := x.firstClosed(s); depth < s.depth {
		return x.line(x.ancestor(s, depth))
	}
	return x.line(x.ownRow(s))
}

func (x *expansion) showsChildren(l line) bool { return l.children > 0 && x.isOpen(l.subtree) }

// after returns the node of the row after a visible row, or Len after the last.
// The node that follows a subtree is the child of an open node, and not one
// that shares its parent's row, so it is visible.
func (x *expansion) after(l line) int {
	if x.showsChildren(l) {
		return l.node + 1 + l.shared()
	}
	return l.end
}

// step goes n rows down, or up if n is negative, and reports whether it got
// that far before an end of the document.
func (x *expansion) step(l line, n int) (line, bool) {
	for n = clamp(n, -maxSteps, maxSteps); n > 0; n-- {
		next := x.after(l)
		if next == x.t.Len() {
			return l, false
		}
		l = x.line(x.at(next))
	}
	for ; n < 0; n++ {
		if l.node == 1 {
			return l, false
		}
		l = x.rowOf(l.node - 1)
	}
	return l, true
}

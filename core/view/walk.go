package view

// This file goes from row to row. No step climbs or scans the tree.

import (
	"strings"

	"github.com/copse/copse/core/tree"
)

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

func (o *outline) line(s subtree) line {
	l := line{subtree: s}
	if s.end == s.node+1 {
		return l
	}
	degree := o.t.Degree(s.root)
	for s.depth > 0 && l.attributes < degree {
		label := o.label(o.t.Select(s.node + 1 + l.attributes))
		if !isAttribute(label) || l.attributes == maxInline {
			l.text = label == textLabel && l.attributes == degree-1
			break
		}
		l.attributes++
	}
	l.children = degree - l.shared()
	return l
}

// ownRow returns the row that shows s when all its ancestors are open.
func (o *outline) ownRow(s subtree) subtree {
	if label := o.label(s.root); !isAttribute(label) && label != textLabel || o.t.ChildRank(s.root) > maxInline {
		return s
	}
	if parent := o.parent(s); s.node <= parent.node+o.line(parent).shared() {
		return parent
	}
	return s
}

// rowOf returns the visible row that shows a node or hides it. The root stands
// for the first row.
func (o *outline) rowOf(node int) line {
	s := o.at(max(node, 1))
	if depth := o.firstClosed(s); depth < s.depth {
		return o.line(o.ancestor(s, depth))
	}
	return o.line(o.ownRow(s))
}

func (o *outline) showsChildren(l line) bool { return l.children > 0 && o.isOpen(l.subtree) }

// after returns the node of the row after a visible row, or Len after the last.
// The node that follows a subtree is the child of an open node, and not one
// that shares its parent's row, so it is visible.
func (o *outline) after(l line) int {
	if o.showsChildren(l) {
		return l.node + 1 + l.shared()
	}
	return l.end
}

// step goes n rows down, or up if n is negative, and reports whether it got
// that far before an end of the document.
func (o *outline) step(l line, n int) (line, bool) {
	for n = clamp(n, -maxSteps, maxSteps); n > 0; n-- {
		next := o.after(l)
		if next == o.t.Len() {
			return l, false
		}
		l = o.line(o.at(next))
	}
	for ; n < 0; n++ {
		if l.node == 1 {
			return l, false
		}
		l = o.rowOf(l.node - 1)
	}
	return l, true
}

const textLabel = "#text"

func isAttribute(label string) bool { return strings.HasPrefix(label, "@") }

func (o *outline) label(v tree.Node) string { return o.doc.Name(o.t.Label(v)).Text }

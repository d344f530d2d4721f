package rows

// This file goes from row to row. No step scans the tree, or climbs further than prose can reach.

// rowOf returns the visible row that shows a node or hides it. The root stands
// for the first row, and a hidden comment for the row before it.
func (x *expansion) rowOf(node int) line { return x.rowBelow(node, 0) }

// rowBelow is rowOf for a node whose ancestors are known to be open down to some depth.
func (x *expansion) rowBelow(node, open int) line {
	s := x.at(max(x.shownUpTo(node), x.first))
	if depth := x.firstClosed(s); depth < s.depth {
		s = x.ancestor(s, depth)
	} else {
		s = x.ownRow(s)
	}
	return x.line(x.closedProse(s, open))
}

// closedProse returns the outermost closed prose round s that is deeper than open, or else s.
func (x *expansion) closedProse(s subtree, open int) subtree {
	for above := s; x.Prose && above.depth-1 > open; {
		if above = x.parent(above); above.end-above.node > maxProse || x.isPinned(above) {
			break
		}
		if x.line(above).prose {
			s = above
		}
	}
	return s
}

func (x *expansion) showsChildren(l line) bool {
	return l.children > 0 && x.isOpen(l.subtree) && (!l.prose || x.isPinned(l.subtree))
}

// last returns the last node that a row shows.
func (x *expansion) last(l line) int {
	if l.prose && !x.showsChildren(l) {
		return l.end - 1
	}
	return l.beneath() - 1
}

// past returns the node of the row after a visible row, or Len after the last, as if
// no comment were hidden. The node that follows a subtree is the child of an open node,
// and not one that shares its parent's row, so it is visible.
func (x *expansion) past(l line) int {
	if x.showsChildren(l) {
		return l.beneath()
	}
	return l.end
}

// after returns the node of the row after a visible row, or Len after the last.
func (x *expansion) after(l line) int { return x.shownFrom(x.past(l)) }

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
		if l.node == x.first {
			return l, false
		}
		l = x.rowBelow(l.node-1, l.depth-1)
	}
	return l, true
}

package tree

import "iter"

// Parent returns v's parent. The root has none.
func (t *Tree) Parent(v Node) (Node, bool) {
	if row := &t.rows(v)[v.index]; row.depth > 0 {
		return t.found(v.at(row.parent)), true
	}
	if v.pos == 0 {
		return Node{}, false
	}
	return t.above(int(v.pos)), true
}

// Degree returns the number of v's children.
func (t *Tree) Degree(v Node) int {
	tb := t.table(v)
	if !tb.isPort(v.index) {
		return int(tb.nodes[v.index].degree)
	}
	f := t.fan(v.pos, tb.nodes[v.index].ports)
	return t.roots.Sum(f.end) - t.roots.Sum(f.first)
}

// Child returns the child of v that has i siblings before it.
func (t *Tree) Child(v Node, i int) (Node, bool) {
	tb := t.table(v)
	row := &tb.nodes[v.index]
	if !tb.isPort(v.index) {
		if i < 0 || i >= int(row.degree) {
			return Node{}, false
		}
		return t.found(v.at(tb.child(v.index, i))), true
	}

	f := t.fan(v.pos, row.ports)
	t.note(StepPort, int(v.pos), v, int(row.ports))
	before := t.roots.Sum(f.first)
	if i < 0 || i >= t.roots.Sum(f.end)-before {
		return Node{}, false
	}
	slot := t.roots.Find(before + i)
	pos, rank := t.below(v.pos, f, slot), before+i-t.roots.Sum(slot)
	t.note(StepRootSums, pos, Node{}, i-rank)
	t.note(StepClusterTree, pos, Node{}, slot-f.base)
	c := t.enter(pos)
	tb = t.table(c)
	return t.found(c.at(tb.child(tb.top(), rank))), true
}

// FirstChild returns v's first child.
func (t *Tree) FirstChild(v Node) (Node, bool) {
	tb := t.table(v)
	row := &tb.nodes[v.index]
	switch {
	case row.degree > 0:
		return t.found(v.at(v.index + 1)), true
	case !tb.isPort(v.index):
		return Node{}, false
	}
	f := t.fan(v.pos, row.ports)
	pos := t.below(v.pos, f, f.first)
	t.note(StepPort, int(v.pos), v, int(row.ports))
	t.note(StepClusterTree, pos, Node{}, f.first-f.base)
	return t.found(t.enter(pos)), true
}

// LastChild returns v's last child.
func (t *Tree) LastChild(v Node) (Node, bool) { return t.Child(v, t.Degree(v)-1) }

// NextSibling returns the sibling after v.
func (t *Tree) NextSibling(v Node) (Node, bool) {
	rows := t.rows(v)
	row := &rows[v.index]
	// The row after a subtree is its sibling, that of an ancestor, or top, whose rank is 0.
	if next := &rows[row.end]; next.parent == row.parent && next.rank > 0 {
		return t.found(v.at(row.end)), true
	}
	if row.depth > 0 || v.pos == 0 {
		return Node{}, false
	}
	end := t.clusters.Close(int(v.pos))
	if !t.sharePort(end) {
		return Node{}, false
	}
	t.note(StepClusterTree, end+1, Node{}, 0)
	return t.found(t.enter(end + 1)), true
}

// PrevSibling returns the sibling before v.
func (t *Tree) PrevSibling(v Node) (Node, bool) {
	tb := t.table(v)
	row := &tb.nodes[v.index]
	if row.rank > 0 {
		return t.found(v.at(tb.child(row.parent, int(row.rank)-1))), true
	}
	if row.parent != tb.top() || v.pos == 0 || !t.sharePort(int(v.pos)-1) {
		return Node{}, false
	}
	c := t.enter(t.clusters.Open(int(v.pos) - 1))
	t.note(StepClusterTree, int(c.pos), Node{}, 0)
	tb = t.table(c)
	return t.found(c.at(tb.child(tb.top(), tb.roots()-1))), true
}

// sharePort reports whether one cluster closes at pos, and another of the same
// port opens next. Had the two different ports, the second port would lie
// between them in preorder.
func (t *Tree) sharePort(pos int) bool {
	if t.clusters.IsOpen(pos) || !t.clusters.IsOpen(pos+1) {
		return false
	}
	start, end := t.runs.Span(pos)
	return start == end
}

// Children yields v's children in order.
func (t *Tree) Children(v Node) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for c, ok := t.FirstChild(v); ok && yield(c); {
			c, ok = t.NextSibling(c)
		}
	}
}

// ChildRank returns the number of siblings before v.
func (t *Tree) ChildRank(v Node) int {
	tb := t.table(v)
	row := &tb.nodes[v.index]
	if row.parent != tb.top() || v.pos == 0 {
		return int(row.rank)
	}
	slot, _, f := t.slotOf(int(v.pos))
	return t.roots.Sum(slot) - t.roots.Sum(f.first) + int(row.rank)
}

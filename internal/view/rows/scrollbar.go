package rows

import (
	"math"
	"sort"
)

// A scrollbar maps rows to offsets, in estimated rows from the top, and back.
//
// Counting the visible rows could take a pass over the document. Instead the
// preorder is cut into spans, about as many as there are exceptions. A span of
// closed siblings is exact, and is divided by child rank. Any other span is
// divided by preorder, and its number of rows is estimated from its beginning.
type scrollbar []span

type span struct {
	node, end    int     // its nodes, of which the first is a visible row
	offset, rows float64 // the rows before it and in it

	siblings bool // its rows are the children of parent, from this rank on
	parent   subtree
	rank     int
}

// Bounds on the work of building a scrollbar. Past them it is only less exact.
const (
	maxNesting = 64   // levels that are taken apart
	maxListed  = 32   // children that are visited one by one
	maxSpans   = 1024 // after which no children are
	maxSample  = 64   // rows walked for an estimate
)

func (x *expansion) scrollbar() scrollbar {
	if x.bar == nil {
		b := barBuilder{expansion: x}
		b.addChildren(x.line(x.at(0)), 0)
		x.bar = b.spans
	}
	return x.bar
}

func (b scrollbar) total() float64 {
	if len(b) == 0 {
		return 0
	}
	return b[len(b)-1].offset + b[len(b)-1].rows
}

// offset returns how many rows come before a visible row.
func (x *expansion) offset(row int) float64 {
	b := x.scrollbar()
	switch row { // hidden comments may lie beyond these
	case x.first:
		return 0
	case x.t.Len():
		return b.total()
	}
	s := b[sort.Search(len(b), func(i int) bool { return b[i].end > row })]
	if s.siblings {
		return s.offset + float64(x.t.ChildRank(x.t.Select(row))-s.rank)
	}
	return s.offset + s.rows*float64(row-s.node)/float64(s.end-s.node)
}

// rowAt returns the row that lies a fraction of the way down.
func (x *expansion) rowAt(fraction float64) line {
	b := x.scrollbar()
	offset := fraction * b.total()
	s := b[sort.Search(len(b), func(i int) bool { return b[i].offset > offset })-1]
	if s.siblings {
		child, _ := x.t.Child(s.parent.root, s.rank+int(min(offset-s.offset, s.rows-1)))
		return x.rowOf(x.t.Preorder(child))
	}
	return x.rowOf(min(s.node+int((offset-s.offset)/s.rows*float64(s.end-s.node)), s.end-1))
}

type barBuilder struct {
	*expansion
	spans scrollbar
}

func (b *barBuilder) add(s span) {
	if s.node < s.end {
		s.offset = b.spans.total()
		b.spans = append(b.spans, s)
	}
}

// addRow adds a visible row and the rows beneath it.
func (b *barBuilder) addRow(l line, nesting int) {
	b.add(span{node: l.node, end: b.past(l), rows: 1})
	if b.showsChildren(l) {
		b.addChildren(l, nesting+1)
	}
}

func (b *barBuilder) addChildren(l line, nesting int) {
	switch limit := b.limit(l.node); {
	case nesting > maxNesting:
		b.addEstimate(b.past(l), l.end)
	case limit <= l.depth+1:
		b.addByRank(l, nesting)
	case limit != noLimit && l.children <= maxListed && len(b.spans) < maxSpans:
		for node := b.past(l); node < l.end; {
			child := b.line(b.at(node))
			b.addRow(child, nesting)
			node = child.end
		}
	default:
		b.addByPreorder(l, nesting)
	}
}

// addByRank adds children that are closed unless they hold a pin or a rule.
func (b *barBuilder) addByRank(l line, nesting int) {
	node, rank := b.past(l), l.shared()
	addSiblings := func(end, endRank int) {
		b.add(span{node: node, end: end, rows: float64(endRank - rank), siblings: true, parent: l.subtree, rank: rank})
	}
	for e := b.nextException(b.pins, node); e.node < l.end; e = b.nextException(b.pins, node) {
		child := b.line(b.ancestor(e, l.depth+1))
		childRank := b.t.ChildRank(child.root)
		addSiblings(child.node, childRank)
		b.addRow(child, nesting)
		node, rank = child.end, childRank+1
	}
	addSiblings(l.end, l.shared()+l.children)
}

// addByPreorder adds descendants that are open by rule. It sets apart those
// that are shut or have rules of their own, which may hide most of the nodes.
func (b *barBuilder) addByPreorder(l line, nesting int) {
	node := b.past(l)
	for e := b.nextException(b.shut, node); e.node < l.end; e = b.nextException(b.shut, node) {
		row := b.rowOf(e.node)
		b.addEstimate(node, row.node)
		b.addRow(row, nesting)
		node = row.end
	}
	b.addEstimate(node, l.end)
}

// addEstimate adds the rows from a visible one up to the node end.
func (b *barBuilder) addEstimate(node, end int) {
	sample := max(2, maxSample-len(b.spans)/4)
	rows, reached := 0, node
	for ; rows < sample && reached < end; rows++ {
		reached = b.past(b.line(b.at(reached)))
	}
	if rows > 0 {
		b.add(span{node: node, end: end, rows: float64(rows) * float64(end-node) / float64(reached-node)})
	}
}

// nextException returns the first rule or entry of list at or after node. If
// there is none, it returns a subtree past all nodes.
func (x *expansion) nextException(list []subtree, node int) subtree {
	next := subtree{node: math.MaxInt}
	if i := search(list, node); i < len(list) {
		next = list[i]
	}
	if i := search(x.rules, node); i < len(x.rules) && x.rules[i].node < next.node {
		next = x.rules[i].subtree
	}
	return next
}

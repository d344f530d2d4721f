package rows

import (
	"math"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A screen is a Request on its way to becoming a Page.
type screen struct {
	*expansion
	anchor, selected int // nodes
	count, pinned    int // rows
	aligned          bool
	reached          line // the last row that was read, for lookAhead
}

// show puts a row at the given index on the screen.
func (s *screen) show(row line, index int) {
	first, _ := s.step(row, -index)
	s.anchor, s.aligned = first.node, true
}

// seek puts the row a fraction of the way down the document the same fraction
// of the way down the screen, so that 0 and 1 give the first and last screens.
func (s *screen) seek(fraction float64) {
	s.show(s.rowAt(fraction), min(int(math.Round(fraction*float64(s.count))), s.count-1))
}

func (s *screen) scroll(rows int) {
	first, ok := s.step(s.rowOf(s.anchor), rows)
	s.anchor, s.aligned = first.node, s.aligned || !ok
}

// follow brings a row into view. If it lies above the screen or under its pinned
// ancestors it is put at the index above, or just past those; and if below at the index below.
func (s *screen) follow(row line, above, below int) {
	first, covered := s.rowOf(s.anchor), min(row.depth-1, s.pinned)
	if uncovered, _ := s.step(first, covered); row.node < uncovered.node {
		s.show(row, max(above, covered))
	} else if last, _ := s.step(first, s.count-1); row.node > last.node {
		s.show(row, below)
	} else if row.node == first.node {
		s.aligned = true
	}
}

// lines returns the rows from the anchor on, which must be a visible row.
func (s *screen) lines() []line {
	lines := make([]line, 0, s.count+overhang)
	for node := s.anchor; node < s.t.Len() && len(lines) < cap(lines); node = s.after(s.reached) {
		s.reached = s.line(s.at(node))
		lines = append(lines, s.reached)
	}
	return lines
}

// ancestors returns as many of a row's nearest ancestors as can be pinned, outermost first.
func (s *screen) ancestors(row line) (lines []line) {
	for depth := max(1, row.depth-s.pinned); depth < row.depth; depth++ {
		lines = append(lines, s.line(s.ancestor(row.subtree, depth)))
	}
	return lines
}

func (s *screen) page(clusters bool) Page {
	lines := s.lines()
	if len(lines) < s.count {
		s.show(lines[len(lines)-1], s.count-1)
		lines = s.lines()
	}
	above := s.ancestors(lines[0])
	rows := s.describe(append(above, lines...), clusters)
	return Page{
		Rows:      rows[len(above):],
		Ancestors: rows[:len(above)],
		Options:   s.Options,
		Expansion: s.source,
		Selected:  s.selected,
		Aligned:   s.aligned,
		Before:    s.offset(s.anchor),
		After:     s.scrollbar().total() - s.offset(s.after(lines[len(lines)-1])),
	}
}

// lookAhead runs after a read has failed, and touches the nodes that the
// request would probably have read next. Each row leads to the next, so a
// remote document would otherwise cost a round trip for each of its pages; a
// reader that notes its misses can now fetch them together.
func (s *screen) lookAhead(doc format.Document, r Request) {
	t := doc.Tree()
	near := []int{0, s.anchor, s.anchor + maxInline}
	if r.Action != nil {
		near = append(near, r.Action.Node)
	}
	for _, node := range near {
		attempt(func() { t.Label(t.Select(clamp(node, 0, t.Len()-1))) })
	}
	if s.reached.depth == 0 {
		return
	}
	attempt(func() {
		parent, rank := s.reached.subtree, s.reached.shared()
		if !s.showsChildren(s.reached) {
			parent, rank = s.parent(parent), t.ChildRank(parent.root)+1
		}
		if s.limit(parent.node) > parent.depth+1 {
			return // the children are open, so the rows in view lie close together
		}
		for i := range min(s.count, t.Degree(parent.root)-rank) {
			attempt(func() {
				child, _ := t.Child(parent.root, rank+i)
				s.line(s.subtree(child))
			})
		}
	})
}

// attempt runs f as far as its first failed read.
func attempt(f func()) {
	var ignored error
	defer tree.Recover(&ignored)
	f()
}

package rows

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/copse/copse/internal/format"
)

// An Action is what a key or a click does to the row that holds Node.
type Action struct {
	Verb   Verb   `json:"verb"`
	Node   int    `json:"node"`
	N      int    `json:"n,omitempty"`
	Prefix string `json:"prefix,omitempty"`
}

// A Verb names an action.
type Verb string

// These verbs select a row and bring it into view.
const (
	Move  Verb = "move"  // N rows down, or up if N is negative
	First Verb = "first" // the document's first row
	Last  Verb = "last"  // its last visible row
	In    Verb = "in"    // expands a closed row, or goes to an open one's first child
	Out   Verb = "out"   // collapses an open row, or goes to a closed one's parent
	Find  Verb = "find"  // the nearest row, N or more down, whose name begins with Prefix
)

// These verbs change the expansion. If that hides the selected node, the row
// that hides it is selected instead.
const (
	Toggle   Verb = "toggle"
	Levels   Verb = "levels"   // shows N levels beneath the row, or all if N is negative; node 0 is the whole document
	Siblings Verb = "siblings" // expands the row and its siblings
)

// Reveal expands the ancestors of Node and brings its row into view. Prose stays
// closed if it shows the node, and a comment ends [Options.HideComments].
const Reveal Verb = "reveal"

func (s *screen) act(a Action) error {
	if err := s.doc.CheckNode(a.Node); err != nil {
		return err
	}
	if a.Verb == Reveal {
		s.reveal(a.Node)
		return nil
	}
	row, selected := s.rowOf(a.Node), s.selected
	switch a.Verb {
	case Move:
		to, _ := s.step(row, a.N)
		s.choose(to)
	case First:
		s.choose(s.rowOf(0))
	case Last:
		s.choose(s.rowOf(s.t.Len() - 1))
	case In:
		s.choose(s.in(row))
	case Out:
		s.choose(s.out(row))
	case Find:
		s.choose(s.find(row, a.N, a.Prefix))
	case Toggle:
		s.toggle(row)
	case Levels:
		s.levels(row, a)
	case Siblings:
		s.edit(func(x *expansion) { x.expandChildren(x.parent(row.subtree)) })
	default:
		return fmt.Errorf("unknown action %q", a.Verb)
	}
	if a.Node == selected && a.Node > 0 {
		s.follow(s.rowOf(s.selected), 0, s.count-1)
	}
	return nil
}

func (s *screen) choose(row line) {
	s.selected = row.node
	s.follow(row, 0, s.count-1)
}

func (s *screen) edit(change func(*expansion)) {
	s.expansion = s.clone()
	change(s.expansion)
	s.save()
	if s.selected > 0 && s.selected < s.t.Len() {
		if row := s.rowOf(s.selected); s.selected > s.last(row) {
			s.selected = row.node
		}
	}
}

func (s *screen) reveal(node int) {
	if s.isHidden(node) {
		s.expansion = s.clone()
		s.first, s.HideComments = 1, false
	}
	node = max(node, s.first)
	row := s.ownRow(s.at(node))
	if role := s.role(node); role == format.Text || role == format.Element {
		row = s.closedProse(row, 0)
	}
	if s.rowOf(row.node).node != row.node {
		s.edit(func(x *expansion) { x.expand(x.parent(row)) })
	}
	s.follow(s.line(row), s.count/3, s.count/3)
}

func (s *screen) toggle(row line) {
	switch {
	case s.showsChildren(row):
		s.edit(func(x *expansion) { x.collapse(row.subtree) })
	case row.children > 0:
		opened := row.subtree
		if body, ok := s.doc.Body(row.root); ok { // a file opens as it would alone
			opened = s.subtree(body)
		}
		s.edit(func(x *expansion) { x.expand(opened) })
	}
}

func (s *screen) levels(row line, a Action) {
	top, limit := row.subtree, noLimit
	if a.Node == 0 {
		top = s.at(0)
	} else if row.children == 0 {
		return
	}
	if a.N >= 0 {
		limit = top.depth + min(a.N, noLimit-top.depth)
	}
	s.edit(func(x *expansion) { x.expandTo(top, limit) })
}

func (s *screen) in(row line) line {
	if s.showsChildren(row) {
		child, _ := s.step(row, 1)
		return child
	}
	s.toggle(row)
	return row
}

func (s *screen) out(row line) line {
	if s.showsChildren(row) {
		s.toggle(row)
	} else if row.depth > 1 {
		return s.line(s.parent(row.subtree))
	}
	return row
}

const maxNameBlocks = 64

// find goes on from the top when it reaches the end. It stays where it is if
// no row nearby matches: type-ahead is not a search of the document.
func (s *screen) find(from line, skip int, prefix string) line {
	prefix = strings.ToLower(prefix)
	row, blocks := from, s.doc.Blocks()
	read := map[int]bool{} // the blocks with the names of files, which may have far to come
	for i := 0; i < maxSteps && len(read) < maxNameBlocks; i++ {
		label := s.doc.LabelOf(row.root)
		name := cmp.Or(label.Name, label.Title)
		if label.Role.IsEntry() {
			name, read[blocks.Find(row.node+1)] = s.doc.NameOf(row.root), true
		}
		if i >= skip && strings.HasPrefix(strings.ToLower(name), prefix) {
			return row
		}
		var ok bool
		if row, ok = s.step(row, 1); !ok {
			row = s.rowOf(0)
		}
		if row.node == from.node {
			break
		}
	}
	return from
}

package old

import (
	"cmp"
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A field is one node of a row that belongs in a column.
type field struct {
	column    *column
	node, end int  // its subtree, in preorder
	value     int  // the leaf whose value is all of its text, or 0 if there is no such leaf
	nth       int  // how many earlier children of the row share its path's first name
	text      bool // it has text of its own
	elements  bool // it has child elements
	mixed     bool // it holds something other than attributes and one text node
}

func sortByColumn(fields []field) {
	slices.SortStableFunc(fields, func(a, b field) int { return cmp.Compare(a.column.index, b.column.index) })
}

// A splitter turns the nodes under a row, given in preorder, into fields.
type splitter struct {
	columns *columns
	emit    func(field)
	child   field // the open child element, if its column is not nil
}

// add takes the next node. The row itself has depth 0.
func (s *splitter) add(node, depth int, label tree.Label) {
	if depth > 2 {
		return
	}
	role := s.columns.doc.Label(label).Role
	if depth == 1 {
		s.endChild(node)
	}
	switch {
	case depth == 1 && !role.HasValue():
		c := s.columns.get(nil, label)
		s.child = field{column: c, node: node, nth: s.columns.meet(c)}
	case depth == 1 && role.IsData(), depth == 0 && role.HasValue():
		c := s.columns.get(nil, label)
		s.leaf(c, node, s.columns.meet(c))
	case depth == 2 && role.IsData() && role != format.Text:
		c := s.columns.get(s.child.column, label)
		s.columns.meet(c)
		s.leaf(c, node, s.child.nth)
	case depth == 2:
		text := role == format.Text
		if text && s.child.value == 0 && !s.child.mixed {
			s.child.value = node
		} else {
			s.child.value, s.child.mixed = 0, true
		}
		s.child.text = s.child.text || text
		s.child.elements = s.child.elements || !role.HasValue()
	}
}

func (s *splitter) leaf(c *column, node, nth int) {
	c.text = true
	s.emit(field{column: c, node: node, end: node + 1, value: node, nth: nth, text: true})
}

// endChild closes the open child element, if any, whose subtree ends before the
// given node.
func (s *splitter) endChild(end int) {
	f := s.child
	if f.column == nil {
		return
	}
	s.child = field{}
	f.end = end
	f.column.text = f.column.text || f.text
	f.column.elements = f.column.elements || f.elements
	s.emit(f)
}

// A column is a path of one or two names.
type column struct {
	element    *column      // nil unless the path has two names
	label      format.Label // the last of them
	attributes []*column    // of the child element that this column is
	index      int          // its place from the left, once arranged
	text       bool         // some field of it has text
	elements   bool         // some field of it has child elements

	row, inRow int // the last row that had it, and how many times
}

type key struct {
	element *column
	title   string
}

// isAttribute reports whether the column is an attribute of the row itself.
func (c *column) isAttribute() bool { return c.element == nil && c.label.Role == format.Attribute }

// simple reports whether the column holds values. An element that never has
// text holds none, though one that has nothing else either is kept as a name.
func (c *column) simple() bool { return c.text || !c.elements && len(c.attributes) == 0 }

// shown reports whether a screen has a use for the column. It can lead to nested
// elements, which a file cannot.
func (c *column) shown() bool { return c.simple() || c.elements }

func (c *column) path() string {
	if c.element != nil {
		return c.element.path() + "/" + c.label.Title
	}
	return c.label.Title
}

// columns holds the paths met so far.
type columns struct {
	doc   format.Document
	byKey map[key]*column
	top   []*column // the paths of one name, in the order first met
	row   int       // counts up at the end of each row
}

func newColumns(doc format.Document) *columns {
	return &columns{doc: doc, byKey: make(map[key]*column)}
}

// get returns a column, which it adds if it is new.
func (cs *columns) get(element *column, a tree.Label) *column {
	label := cs.doc.Label(a)
	k := key{element, label.Title}
	c := cs.byKey[k]
	if c != nil {
		return c
	}
	c = &column{element: element, label: label}
	cs.byKey[k] = c
	if element == nil {
		cs.top = append(cs.top, c)
	} else {
		element.attributes = append(element.attributes, c)
	}
	return c
}

// meet notes that the current row has c, and returns how often it had before.
func (cs *columns) meet(c *column) int {
	if c.row != cs.row {
		c.row, c.inRow = cs.row, 0
	}
	c.inRow++
	return c.inRow - 1
}

// arrange numbers the columns and returns them in order: the row's attributes,
// then each child followed by its own.
func (cs *columns) arrange() []*column {
	all := make([]*column, 0, len(cs.byKey))
	for _, attributes := range []bool{true, false} {
		for _, c := range cs.top {
			if c.isAttribute() == attributes {
				all = append(append(all, c), c.attributes...)
			}
		}
	}
	for i, c := range all {
		c.index = i
	}
	return all
}

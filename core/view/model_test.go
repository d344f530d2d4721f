package view_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/copse/copse/core/view"
)

// The model is the naive way to do it: a pointer tree with a flag on each
// node, whose visible rows are listed anew for every question.

const inlineAttributes = 24

type node struct {
	label         string
	number, depth int
	parent        *node
	children      []*node
	open          bool
}

type model struct{ nodes []*node }

func (m *model) add(parent *node, label string) *node {
	n := &node{label: label, number: len(m.nodes), parent: parent}
	if parent != nil {
		n.depth = parent.depth + 1
		parent.children = append(parent.children, n)
	}
	n.open = n.depth < 2
	m.nodes = append(m.nodes, n)
	return n
}

// randomModel returns a document of about size nodes, and its XML.
func randomModel(r *rand.Rand, size int) (*model, string) {
	m := &model{}
	var xml strings.Builder
	comment := func(parent *node) {
		m.add(parent, "#comment")
		xml.WriteString("<!--c-->")
	}
	var element func(parent *node, size int)
	element = func(parent *node, size int) {
		e := m.add(parent, []string{"a", "b", "Ab", "cd"}[r.IntN(4)])
		end := len(m.nodes) + size
		xml.WriteString("<" + e.label)
		attributes := r.IntN(3)
		if r.IntN(20) == 0 {
			attributes = inlineAttributes - 1 + r.IntN(4)
		}
		for i := range attributes {
			m.add(e, fmt.Sprint("@k", i))
			fmt.Fprintf(&xml, ` k%d="v"`, i)
		}
		xml.WriteString(">")
		childSize := []int{1, 5, size}[r.IntN(3)]
		for afterText := false; len(m.nodes) < end || r.IntN(3) == 0; {
			switch kind := r.IntN(8); {
			case (kind < 2 || size == 0) && !afterText:
				m.add(e, "#text")
				xml.WriteString("t")
			case kind < 3 || size == 0:
				comment(e)
			default:
				element(e, r.IntN(max(1, min(childSize+1, end-len(m.nodes)))))
			}
			afterText = e.children[len(e.children)-1].label == "#text"
		}
		xml.WriteString("</" + e.label + ">")
	}
	root := m.add(nil, "#document")
	for range r.IntN(2) {
		comment(root)
	}
	element(root, size)
	for range r.IntN(2) {
		comment(root)
	}
	return m, xml.String()
}

// split divides a node's children into those on its row and those with rows of their own.
func (n *node) split() (shared, beneath []*node) {
	i := 0
	for i < min(len(n.children), inlineAttributes) && n.children[i].label[0] == '@' {
		i++
	}
	if i == len(n.children)-1 && n.children[i].label == "#text" {
		i++
	}
	return n.children[:i], n.children[i:]
}

func (n *node) beneath() []*node {
	_, beneath := n.split()
	return beneath
}

func (n *node) showsChildren() bool { return n.open && len(n.beneath()) > 0 }

func (n *node) visit(f func(*node)) {
	f(n)
	for _, child := range n.children {
		child.visit(f)
	}
}

func (n *node) row() view.Row {
	shared, beneath := n.split()
	siblings := n.parent.beneath()
	row := view.Row{
		Node: n.number, Depth: n.depth, Label: n.label, Children: len(beneath), Open: n.showsChildren(),
		Rank: slices.Index(siblings, n), Siblings: len(siblings),
	}
	for _, child := range shared {
		if row.Text = child.label == "#text"; !row.Text {
			row.Attributes = append(row.Attributes, child.label)
		}
	}
	return row
}

func (m *model) visible() (rows []*node) {
	var list func(*node)
	list = func(n *node) {
		for _, child := range n.beneath() {
			if rows = append(rows, child); child.open {
				list(child)
			}
		}
	}
	list(m.nodes[0])
	return rows
}

// indexOf returns the index of the visible row that shows or hides a node.
func (m *model) indexOf(number int) int {
	rows := m.visible()
	for n := m.nodes[number]; n != nil; n = n.parent {
		if i := slices.Index(rows, n); i >= 0 {
			return i
		}
	}
	return 0
}

// act applies an action, and returns the row that it selects, if it is of that kind.
func (m *model) act(a view.Action) *node {
	rows, i := m.visible(), m.indexOf(a.Node)
	row := rows[i]
	switch a.Verb {
	case view.Move:
		return rows[max(0, min(i+a.N, len(rows)-1))]
	case view.First:
		return rows[0]
	case view.Last:
		return rows[len(rows)-1]
	case view.In:
		if row.showsChildren() {
			return rows[i+1]
		}
		row.open = true
		return row
	case view.Out:
		if !row.showsChildren() && row.depth > 1 {
			return row.parent
		}
		row.open = false
		return row
	case view.Find:
		for _, n := range slices.Concat(rows[i:], rows[:i])[a.N:] {
			if strings.HasPrefix(strings.ToLower(strings.TrimPrefix(n.label, "@")), a.Prefix) {
				return n
			}
		}
		return row
	case view.Toggle, view.Levels, view.Siblings, view.Reveal:
		m.edit(a, row)
	}
	return nil
}

func (m *model) edit(a view.Action, row *node) {
	switch a.Verb {
	case view.Toggle:
		row.open = !row.open
	case view.Levels:
		if a.Node == 0 {
			row = m.nodes[0]
		}
		row.visit(func(n *node) { n.open = a.N < 0 || n.depth < row.depth+a.N })
	case view.Siblings:
		for _, n := range row.parent.children {
			n.open = true
		}
	default:
		n := m.nodes[max(a.Node, 1)]
		if !slices.Contains(n.parent.beneath(), n) {
			n = n.parent
		}
		for n = n.parent; n != nil; n = n.parent {
			n.open = true
		}
	}
}

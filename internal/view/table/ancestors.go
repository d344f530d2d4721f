package table

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A climber follows a route that leaves a row's subtree. Neighbouring rows
// share their ancestors, so it keeps the values of the last.
type climber struct {
	doc    format.Document
	route  format.Route
	labels [][]tree.Label // for each step, those with its title

	ancestor tree.Node
	known    bool
	values   []value
}

func newClimber(doc format.Document, route format.Route) *climber {
	c := &climber{doc: doc, route: route, labels: make([][]tree.Label, len(route.Steps))}
	for i, step := range route.Steps {
		for a := range tree.Label(doc.Labels()) {
			if stepLabel(doc.Label(a)).Title == step.Title {
				c.labels[i] = append(c.labels[i], a)
			}
		}
	}
	return c
}

func (c *climber) valuesAt(row int) ([]value, error) {
	t := c.doc.Tree()
	ancestor, ok := t.LevelAncestor(t.Select(row), c.route.Up)
	switch {
	case !ok:
		return nil, nil
	case c.known && ancestor == c.ancestor:
		return c.values, nil
	case c.route.Key:
		return c.keyOf(ancestor)
	}
	c.known, c.values = false, nil
	for _, node := range c.descend(ancestor) {
		v := value{role: c.doc.LabelOf(t.Select(node)).Role}
		if v.role != format.Null {
			var text bytes.Buffer
			if err := c.doc.WriteValue(&text, node); err != nil {
				return nil, err
			}
			v.text = text.Bytes()
		}
		c.values = append(c.values, v)
	}
	c.ancestor, c.known = ancestor, true
	return c.values, nil
}

// descend returns the nodes that the steps lead to, in order.
func (c *climber) descend(from tree.Node) []int {
	t := c.doc.Tree()
	nodes := []int{t.Preorder(from)}
	for _, labels := range c.labels {
		var children []int
		for _, node := range nodes {
			parent := t.Select(node)
			for _, a := range labels {
				for i := range t.LabeledDegree(parent, a) {
					child, _ := t.LabeledChild(parent, i, a)
					children = append(children, t.Preorder(child))
				}
			}
		}
		nodes = children
		slices.Sort(nodes)
	}
	return nodes
}

// keyOf returns the name of a node or, if it is an item, its place.
func (c *climber) keyOf(v tree.Node) ([]value, error) {
	t := c.doc.Tree()
	if parent, ok := t.Parent(v); ok && c.doc.LabelOf(parent).Role == format.Array {
		return []value{{text: strconv.AppendInt(nil, int64(t.ChildRank(v)-c.doc.Attributes(parent)), 10), role: format.Number}}, nil
	}
	if c.doc.LabelOf(v).Title == format.AnyKey {
		key, err := c.doc.ReadValue(nil, t.Preorder(v)+1, 0, -1)
		return []value{{text: key, role: format.Text}}, err
	}
	return []value{{text: []byte(c.doc.LabelOf(v).Name), role: format.Text}}, nil
}

// The bounds of [Ancestors].
const (
	maxLevelsUp   = 8
	maxFieldsSeen = 50 // of each ancestor's children
)

// Ancestors returns columns for the fields of a row's nearest ancestors: their
// first children that hold a single value each.
func Ancestors(doc format.Document, row int) (columns []Column, err error) {
	defer tree.Recover(&err)
	t := doc.Tree()
	below, err := doc.Select(row)
	if err != nil {
		return nil, err
	}
	dialect := doc.Dialect(doc.LabelOf(below).Origin)
	inFile := t.Depth(below) - t.Depth(format.NewFiles(doc.Blob()).Of(row).Root)
	for up := 1; up <= min(maxLevelsUp, inFile-1); up++ {
		ancestor, _ := t.Parent(below)
		owner, seen := doc.LabelOf(ancestor), 0
		if parent, _ := t.Parent(ancestor); doc.LabelOf(parent).Role == format.Object {
			columns = append(columns, Column{strings.TrimSpace(owner.Name + " key"), dialect.SpellRoute(format.Route{Up: up, Key: true})})
		}
		for child := range t.Children(ancestor) {
			if seen++; seen > maxFieldsSeen || owner.Role == format.Array {
				break
			}
			label := doc.LabelOf(child)
			if child == below || label.Name == "" || !holdsOneValue(doc, child) || t.LabeledDegree(ancestor, t.Label(child)) > 1 {
				continue
			}
			if expr := dialect.SpellRoute(format.Route{Up: up, Steps: []format.Step{{Title: stepLabel(label).Title}}}); expr != "" {
				columns = append(columns, Column{joinNames(owner.Name, label.Name), expr})
			}
		}
		below = ancestor
	}
	return columns, nil
}

// holdsOneValue reports whether v is a leaf with data, or an element with only attributes and a text.
func holdsOneValue(doc format.Document, v tree.Node) bool {
	t := doc.Tree()
	if last, ok := t.LastChild(v); ok {
		return doc.LabelOf(last).Role == format.Text && t.Degree(v) == doc.Attributes(v)+1
	}
	return doc.LabelOf(v).Role.IsData()
}

package nodeset

import (
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// childrenOf returns a [List] unless several labels have the title, since the
// tree finds a child by its rank among all children or among those of one label.
func childrenOf(doc format.Document, parent tree.Node, title string) Set {
	t := doc.Tree()
	if title == "" {
		return content{t, parent, doc.Attributes(parent)}
	}
	set := labeled{t: t, parent: parent}
	for label := range tree.Label(doc.Labels()) {
		if doc.Label(label).Title == title && t.LabeledDegree(parent, label) > 0 {
			set.labels = append(set.labels, label)
		}
	}
	if len(set.labels) == 1 {
		return namesakes{set}
	}
	return set
}

// content is the children of a node after its attributes.
type content struct {
	t       *tree.Tree
	parent  tree.Node
	skipped int // the first children, which are no part of it
}

func (c content) Each(visit func(node int) error) (err error) {
	defer tree.Recover(&err)
	for child, ok := c.t.Child(c.parent, c.skipped); ok; child, ok = c.t.NextSibling(child) {
		if err := visit(c.t.Preorder(child)); err != nil {
			return err
		}
	}
	return nil
}

func (c content) Len() int { return c.t.Degree(c.parent) - c.skipped }

func (c content) At(index int) int {
	child, _ := c.t.Child(c.parent, c.skipped+index)
	return c.t.Preorder(child)
}

// labeled is the children of a node that have one of some labels.
type labeled struct {
	t       *tree.Tree
	parent  tree.Node
	labels  []tree.Label
	skipped int // as in content; a list has none
}

func (l labeled) Each(visit func(node int) error) (err error) {
	defer tree.Recover(&err)
	for child, ok := l.t.Child(l.parent, l.skipped); ok; child, ok = l.t.NextSibling(child) {
		if !slices.Contains(l.labels, l.t.Label(child)) {
			continue
		}
		if err := visit(l.t.Preorder(child)); err != nil {
			return err
		}
	}
	return nil
}

// namesakes is labeled with just one label.
type namesakes struct{ labeled }

func (n namesakes) Len() int { return n.t.LabeledDegree(n.parent, n.labels[0]) }

func (n namesakes) At(index int) int {
	child, _ := n.t.LabeledChild(n.parent, index, n.labels[0])
	return n.t.Preorder(child)
}

package nodeset

import (
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// children is the children of a node that have a title or, if that is empty, any.
type children struct {
	doc     format.Document
	parent  tree.Node
	title   string
	skipped int // the first children, which are no part of it
}

func childrenOf(doc format.Document, parent tree.Node, title string) Set {
	c := children{doc: doc, parent: parent, title: title}
	if title == "" {
		c.skipped = doc.Attributes(parent)
	}
	return c
}

func (c children) Each(visit func(node int) error) (err error) {
	defer tree.Recover(&err)
	t := c.doc.Tree()
	for child, ok := t.Child(c.parent, c.skipped); ok; child, ok = t.NextSibling(child) {
		if c.title != "" && c.doc.LabelOf(child).Title != c.title {
			continue
		}
		if err := visit(t.Preorder(child)); err != nil {
			return err
		}
	}
	return nil
}

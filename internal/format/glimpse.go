package format

import "github.com/copse/copse/core/tree"

// A Glimpse is a member or an item as the one line of its parent shows it.
type Glimpse struct {
	Node  int   // of its value
	Label Label // likewise
	Key   int   // the node that holds its key, if its label does not
	Empty bool  // it is a container with nothing in it
}

const (
	maxGlimpses = 6

	// glimpseReach keeps a line to nodes near its own, whose clusters and values are likely at hand.
	glimpseReach = 2000
)

// Glimpses returns the first few children of v after the skip that are its attributes.
func (d Document) Glimpses(v tree.Node, skip int) (first []Glimpse) {
	t := d.Tree()
	limit := t.Preorder(v) + glimpseReach
	for child, ok := t.Child(v, skip); ok && len(first) < maxGlimpses; child, ok = t.NextSibling(child) {
		g := Glimpse{Node: t.Preorder(child), Label: d.LabelOf(child)}
		size := t.SubtreeSize(child)
		if g.Label.Title == AnyKey && size > 1 {
			g.Key, size = g.Node+1, size-1
		}
		if g.Label.Role == Member && size > 1 {
			g.Node += 2
			g.Label = d.LabelOf(t.Select(g.Node))
		}
		g.Empty = size == 1
		if first = append(first, g); g.Node+size > limit {
			break
		}
	}
	return first
}

package format

import "github.com/copse/copse/core/tree"

// A Glimpser is a [Format] that can say in a line what a closed row holds.
type Glimpser interface {
	// AppendGlimpse appends the pieces that show v's first children, to follow those of its row.
	AppendGlimpse(dst []Piece, doc Document, v tree.Node) []Piece
}

// A ProseWriter is a [Format] that has mixed content: texts with elements among them.
type ProseWriter interface {
	// AppendProse appends the pieces that show the texts and elements in v, to
	// follow those of its row. The subtree is small, though its values may not be.
	AppendProse(dst []Piece, doc Document, v tree.Node) ([]Piece, error)
}

// A Glimpse is a child as the one line of its parent shows it.
type Glimpse struct {
	Node  int   // of the child, or of its value if it is a [Member]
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

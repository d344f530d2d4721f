package old

import (
	"cmp"
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/gallop"
)

// A Kind is a name that several child elements of a node share.
type Kind struct {
	Name  string `json:"name"`
	Count int    `json:"count"`
}

const (
	maxNames = 100 // the most names that Kinds counts one after another
	samples  = 64  // the evenly spread children whose names it counts besides
)

// Kinds returns the names that repeat among a node's child elements, the
// commonest first. It does not visit each child.
//
// If the children have over a hundred names, complete is false and rare ones
// may be missing.
func Kinds(doc format.Document, node int) (kinds []Kind, complete bool, err error) {
	defer tree.Recover(&err)
	t := doc.Tree()
	parent, err := doc.Select(node)
	if err != nil {
		return nil, false, err
	}
	c := census{t: t, parent: parent, from: doc.Attributes(parent), degree: t.Degree(parent)}
	for at := c.from; !c.complete() && len(c.labels) < maxNames; {
		at = c.nextUncounted(at)
		c.count(at)
	}
	for i := 0; i < samples && !c.complete(); i++ {
		c.count(c.from + (c.degree-1-c.from)*i/(samples-1))
	}
	for i, a := range c.labels {
		if label := doc.Label(a); !label.Role.HasValue() && c.counts[i] > 1 {
			kinds = append(kinds, Kind{label.Title, c.counts[i]})
		}
	}
	slices.SortStableFunc(kinds, func(a, b Kind) int { return cmp.Compare(b.Count, a.Count) })
	return kinds, c.complete(), nil
}

// A census counts the children of a node by label, attributes aside.
type census struct {
	t      *tree.Tree
	parent tree.Node
	from   int // the rank of the first child that is no attribute
	degree int
	labels []tree.Label
	counts []int
	sum    int
}

func (c *census) complete() bool { return c.from+c.sum == c.degree }

// count takes in the label of the child with the given rank.
func (c *census) count(rank int) {
	child, _ := c.t.Child(c.parent, rank)
	if a := c.t.Label(child); !slices.Contains(c.labels, a) {
		n := c.t.LabeledDegree(c.parent, a)
		c.labels, c.counts, c.sum = append(c.labels, a), append(c.counts, n), c.sum+n
	}
}

// nextUncounted returns the rank of the first child whose label is not counted
// yet. There must be one, and none before the given rank.
func (c *census) nextUncounted(rank int) int {
	return rank + gallop.Search(c.degree-rank-1, func(i int) bool { return c.uncountedBefore(rank + i + 1) })
}

// uncountedBefore reports whether the counted labels fail to explain all the
// children before the given rank.
func (c *census) uncountedBefore(rank int) bool {
	child, _ := c.t.Child(c.parent, rank)
	explained := c.from
	for _, a := range c.labels {
		explained += c.t.LabeledChildRank(child, a)
	}
	return explained < rank
}

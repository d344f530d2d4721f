// Package overview summarises a document of any size in two ways: an icicle
// chart of where its nodes are, and an outline of its distinct label paths.
package overview

import (
	"errors"
	"fmt"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A Span is one node, or a band of adjacent siblings, with all their
// descendants. It covers one stretch of the preorder.
type Span struct {
	First    int `json:"first"`    // the preorder number of its first node
	Siblings int `json:"siblings"` // 1 for a node, more for a band
}

// A Cell is a rectangle of an icicle chart. Its left edge is First and its
// width is Size.
type Cell struct {
	Span
	Size  int    `json:"size"`  // the nodes that it covers
	Rank  int    `json:"rank"`  // how many siblings come before it
	Name  string `json:"name"`  // a node's name, or the one that seems to fill most of a band
	Named int    `json:"named"` // how many of its siblings have that name
}

// IcicleOptions bound a chart, and so the work of making it.
type IcicleOptions struct {
	Levels int // the most levels to make, counting the focus
	Detail int // a node with at least 1/Detail of the chart's width gets its own cell
	Bands  int // smaller siblings share cells of about 1/Bands of the width

	// Prefetch, if set, is first given n independent look-ups that cover most of
	// what the chart will read, so that a remote blob can fetch them together.
	Prefetch func(n int, lookUp func(i int) error) error
}

// Icicle charts the focus and what lies under it, and passes the cells to emit
// a level at a time. The first level is the focus alone. Under a focus that is
// a band come its members; no other band, and no small node, has cells under
// it.
//
// It looks at O(Detail) nodes on each level, however many there are.
func Icicle(doc format.Document, focus Span, o IcicleOptions, emit func([]Cell) error) (err error) {
	defer tree.Recover(&err)
	if o.Levels < 1 || o.Bands < 2 || o.Detail < o.Bands {
		return errors.New("an icicle chart needs Levels >= 1 and Detail >= Bands >= 2")
	}
	c := chart{doc: doc, t: doc.Tree()}
	top, err := c.focus(focus)
	if err != nil {
		return err
	}
	c.origin, c.large, c.band = top.First, ceilDiv(top.Size, o.Detail), top.Size/o.Bands
	if o.Prefetch != nil {
		if err := o.Prefetch(ceilDiv(top.Size, c.large), c.touch); err != nil {
			return err
		}
	}

	level := []Cell{top}
	for depth := 1; len(level) > 0; depth++ {
		if err := emit(level); err != nil || depth == o.Levels {
			return err
		}
		var next []Cell
		for _, cell := range level {
			switch end := cell.First + cell.Size; {
			case cell.Siblings == 1 && cell.Size >= c.large:
				next = c.divide(next, cell.First+1, end)
			case depth == 1:
				next = c.divide(next, cell.First, end)
			}
		}
		level = next
	}
	return nil
}

// A chart probes the preorder at every large-th node from its origin. A large
// subtree cannot fit between two probes, so whatever they miss is small.
type chart struct {
	doc    format.Document
	t      *tree.Tree
	origin int
	large  int // a subtree of this many nodes has a cell of its own
	band   int // a band ends once it has this many nodes
}

// touch reads the cluster of the i-th probe.
func (c *chart) touch(i int) (err error) {
	defer tree.Recover(&err)
	c.t.Label(c.t.Select(c.origin + i*c.large))
	return nil
}

// focus checks a span and returns its cell.
func (c *chart) focus(s Span) (Cell, error) {
	first, err := c.doc.Select(s.First)
	if err != nil {
		return Cell{}, err
	}
	last, ok := first, s.Siblings == 1
	if parent, has := c.t.Parent(first); has && s.Siblings > 1 {
		last, ok = c.t.Child(parent, c.t.ChildRank(first)+s.Siblings-1)
	}
	if !ok {
		return Cell{}, fmt.Errorf("node %d does not begin a run of %d siblings", s.First, s.Siblings)
	}
	end := c.t.Preorder(last) + c.t.SubtreeSize(last)
	seen := []tree.Label{c.t.Label(first)}
	for i := 1; i <= focusSamples && s.Siblings > 1; i++ {
		at := s.First + (end-1-s.First)*i/focusSamples
		seen = append(seen, c.t.Label(c.holder(at, c.t.Depth(first))))
	}
	return c.cell(first, last, seen), nil
}

// focusSamples is how many members are asked for a name, when the focus is a band.
const focusSamples = 8

// divide appends cells for the siblings that fill the preorder between from and end.
func (c *chart) divide(cells []Cell, from, end int) []Cell {
	if from == end {
		return cells
	}
	depth := c.t.Depth(c.t.Select(from))
	var seen []tree.Label // of the siblings met since from, where the open band starts
	closeBand := func(to int) {
		if from < to {
			if len(seen) == 0 {
				seen = append(seen, c.t.Label(c.holder((from+to)/2, depth)))
			}
			cells = append(cells, c.cell(c.t.Select(from), c.holder(to-1, depth), seen))
		}
		from, seen = to, seen[:0]
	}
	for next := from; next < end; {
		probe := c.origin + ceilDiv(next-c.origin, c.large)*c.large
		v := c.holder(min(probe, end-1), depth)
		start, size := c.t.Preorder(v), c.t.SubtreeSize(v)
		if size >= c.large {
			closeBand(start)
		}
		seen = append(seen, c.t.Label(v))
		next = start + size
		if size >= c.large || next-from >= c.band || next == end {
			closeBand(next)
		}
	}
	return cells
}

// holder returns the node at the given depth whose subtree holds a node.
func (c *chart) holder(node, depth int) tree.Node {
	v := c.t.Select(node)
	if up := c.t.Depth(v) - depth; up > 0 {
		v, _ = c.t.LevelAncestor(v, up)
	}
	return v
}

// cell describes the siblings from first to last, some of whose labels were seen.
func (c *chart) cell(first, last tree.Node, seen []tree.Label) Cell {
	t := c.t
	cell := Cell{Span: Span{First: t.Preorder(first)}, Rank: t.ChildRank(first), Named: 1}
	cell.Siblings = t.ChildRank(last) - cell.Rank + 1
	cell.Size = t.Preorder(last) + t.SubtreeSize(last) - cell.First
	label := commonest(seen)
	if cell.Siblings > 1 {
		cell.Named = t.LabeledChildRank(last, label) - t.LabeledChildRank(first, label)
		if t.Label(last) == label {
			cell.Named++
		}
	}
	cell.Name = c.doc.Label(label).Title
	switch parent, _ := t.Parent(first); {
	case cell.Siblings == 1:
		cell.Name = c.doc.TitleOf(first)
	case c.doc.LabelOf(parent).Role == format.Object: // no key is commoner than another
		cell.Name, cell.Named = format.AnyKey, cell.Siblings
	case c.doc.LabelOf(parent).Role == format.Array: // items of any type have one title
		cell.Named = cell.Siblings
	}
	return cell
}

// Hint returns the start of the value of an element's first attribute, which
// often tells it from its namesakes. It is empty if there is none.
func Hint(doc format.Document, node int) (hint string, err error) {
	defer tree.Recover(&err)
	t := doc.Tree()
	v, err := doc.Select(node)
	if err != nil {
		return "", err
	}
	if child, ok := t.FirstChild(v); !ok || doc.LabelOf(child).Role != format.Attribute {
		return "", nil
	}
	value, err := doc.ReadValue(nil, node+1, 0, maxHintBytes+1)
	if len(value) > maxHintBytes {
		return string(format.Head(value, maxHintBytes)) + "…", err
	}
	return string(value), err
}

const maxHintBytes = 80

// commonest returns the label that occurs most often, the later one in a tie.
func commonest(labels []tree.Label) (best tree.Label) {
	counts := make(map[tree.Label]int)
	for _, a := range labels {
		if counts[a]++; counts[a] >= counts[best] {
			best = a
		}
	}
	return best
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

package tree

import (
	"cmp"
	"slices"
	"sort"
)

// The children of a port are counted by label on two levels: by groups of
// consecutive clusters, and within a group by cluster. The first level is stored
// (see tallies.go), so that a query decodes one group however wide the port is.
const groupSize = 32

// A census counts labels in each of a sequence of parts. It is sorted by label
// and then by part, and leaves out counts of zero.
type census []censusEntry

type censusEntry struct {
	label Label
	part  uint32
	count int // in this part; once sealed, in this part and all before it
}

// seal turns entries in any order into a census.
func (c census) seal() census {
	slices.SortFunc(c, func(x, y censusEntry) int {
		return cmp.Or(cmp.Compare(x.label, y.label), cmp.Compare(x.part, y.part))
	})
	sealed := c[:0]
	for _, e := range c {
		if n := len(sealed); n > 0 && sealed[n-1].label == e.label {
			if e.count += sealed[n-1].count; sealed[n-1].part == e.part {
				sealed = sealed[:n-1]
			}
		}
		sealed = append(sealed, e)
	}
	return sealed
}

// add counts one more of a label in a part of a census that is not sealed yet.
func (c census) add(label Label, part int) census {
	// Siblings have few labels as a rule, and merging those now keeps sorting cheap.
	for i := len(c) - 1; i >= max(len(c)-8, 0) && int(c[i].part) == part; i-- {
		if c[i].label == label {
			c[i].count++
			return c
		}
	}
	return append(c, censusEntry{label, uint32(part), 1})
}

func (c census) bytes() int { return 16 * cap(c) }

// of returns the entries of one label. The methods below are for such a census.
func (c census) of(a Label) census {
	c = c[sort.Search(len(c), func(i int) bool { return c[i].label >= a }):]
	return c[:sort.Search(len(c), func(i int) bool { return c[i].label > a })]
}

func (c census) total() int {
	if len(c) == 0 {
		return 0
	}
	return c[len(c)-1].count
}

// before returns the count in the parts before the given one.
func (c census) before(part int) int {
	return c[:sort.Search(len(c), func(i int) bool { return int(c[i].part) >= part })].total()
}

// find returns the part that holds the node with i others before it.
func (c census) find(i int) int {
	require(i < c.total())
	return int(c[sort.Search(len(c), func(j int) bool { return c[j].count > i })].part)
}

// fanCensus returns the census of a port's children by group.
func (t *Tree) fanCensus(port Node, f fan) census {
	return remember(&t.indexes, &t.indexes.fans, f.first, func() (c census, bytes int) {
		if f.end-f.first > groupSize {
			c = t.tallies.census(t.clusters.Postorder(t.below(port.pos, f, f.first)))
		} else {
			c = t.countRoots(port, f, f.first, func(int) int { return 0 })
		}
		return c, c.bytes()
	})
}

// countRoots decodes the group that starts at a slot, and counts the roots of
// the cluster at each offset in it under part(offset).
func (t *Tree) countRoots(port Node, f fan, first int, part func(offset int) int) (c census) {
	pos := t.below(port.pos, f, first)
	for offset := range min(groupSize, f.end-first) {
		require(t.clusters.IsOpen(pos))
		tb := t.table(t.enter(pos))
		for root := uint16(0); root < tb.top(); root = tb.nodes[root].end {
			c = c.add(tb.nodes[root].label, part(offset))
		}
		pos = t.clusters.Close(pos) + 1
	}
	return c.seal()
}

// A labelGroup is one label's view of one group.
type labelGroup struct {
	first  int // the group's first slot
	before int // the label's count in the groups before

	tree    *Tree
	uniform bool   // every root has the label, so Tree.roots counts it and nothing was decoded
	census  census // otherwise, its count by offset in the group
}

func (t *Tree) group(port Node, f fan, group int, a Label) labelGroup {
	g := labelGroup{first: f.first + group*groupSize, tree: t}
	require(g.first < f.end)
	groups := t.fanCensus(port, f).of(a)
	g.before = groups.before(group)
	switch count := groups.before(group+1) - g.before; count {
	case 0:
	case t.roots.Sum(min(g.first+groupSize, f.end)) - t.roots.Sum(g.first):
		g.uniform = true
	default:
		g.census = remember(&t.indexes, &t.indexes.groups, g.first, func() (census, int) {
			c := t.countRoots(port, f, g.first, func(offset int) int { return offset })
			return c, c.bytes()
		}).of(a)
	}
	return g
}

// rank returns the label's count in the group's clusters before an offset.
func (g *labelGroup) rank(offset int) int {
	if roots := &g.tree.roots; g.uniform {
		return roots.Sum(g.first+offset) - roots.Sum(g.first)
	}
	return g.census.before(offset)
}

// find returns the offset of the cluster that holds the group's i-th node with the label.
func (g *labelGroup) find(i int) int {
	if roots := &g.tree.roots; g.uniform {
		return roots.Find(roots.Sum(g.first)+i) - g.first
	}
	return g.census.find(i)
}

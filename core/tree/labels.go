package tree

import (
	"iter"

	"github.com/copse/copse/core/bitvec"
)

// labelBudget is the most bytes of label indexes that a tree keeps, unless a
// single one needs more.
const labelBudget = 32 << 20

// labelIndexes are what the label operations build on first use.
type labelIndexes struct {
	fans   map[int]census // by a fan's first slot
	groups map[int]census // by a group's first slot
	depths map[Label]*depths
	counts map[Label][]uint16 // by shape: one more than the count, or 0 if not known yet
	bytes  int
}

// remember returns the index under key in one of the maps of all, and builds it
// if it is not there. When the budget is spent it starts afresh.
func remember[K comparable, V any](all *labelIndexes, m *map[K]V, key K, build func() (index V, bytes int)) V {
	if index, ok := (*m)[key]; ok {
		return index
	}
	index, bytes := build()
	if all.bytes > labelBudget {
		*all = labelIndexes{}
	}
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key], all.bytes = index, all.bytes+bytes+64
	return index
}

// labeled yields the children of row i, or the roots for top, that are labeled a.
func (tb *table) labeled(i uint16, a Label) iter.Seq[uint16] {
	return func(yield func(uint16) bool) {
		child := i + 1
		if i == tb.top() {
			child = 0
		}
		for ; child < tb.nodes[i].end; child = tb.nodes[child].end {
			if tb.nodes[child].label == a && !yield(child) {
				return
			}
		}
	}
}

// labeledBefore returns how many of those come before the given index.
func (tb *table) labeledBefore(i uint16, a Label, index uint16) (count int) {
	for child := range tb.labeled(i, a) {
		if child >= index {
			break
		}
		count++
	}
	return count
}

// LabeledChildRank returns the number of siblings before v that are labeled a:
// the paper's childrank(v, a).
func (t *Tree) LabeledChildRank(v Node, a Label) int {
	tb := t.table(v)
	parent := tb.nodes[v.index].parent
	rank := tb.labeledBefore(parent, a, v.index)
	if parent != tb.top() || v.pos == 0 {
		return rank
	}
	slot, port, f := t.slotOf(int(v.pos))
	group, offset := (slot-f.first)/groupSize, (slot-f.first)%groupSize
	g := t.group(port, f, group, a)
	return g.before + g.rank(offset) + rank
}

// LabeledDegree returns the number of v's children that are labeled a.
func (t *Tree) LabeledDegree(v Node, a Label) int {
	tb := t.table(v)
	if !tb.isPort(v.index) {
		return tb.labeledBefore(v.index, a, tb.top())
	}
	f := t.fan(v.pos, tb.nodes[v.index].ports)
	return t.fanCensus(v, f).of(a).total()
}

// LabeledChild returns the child of v that is labeled a and has i such siblings
// before it: the paper's childselect(v, i, a).
func (t *Tree) LabeledChild(v Node, i int, a Label) (Node, bool) {
	tb, parent := t.table(v), v.index
	if tb.isPort(v.index) {
		row := &tb.nodes[v.index]
		f := t.fan(v.pos, row.ports)
		t.note(StepPort, int(v.pos), v, int(row.ports))
		groups := t.fanCensus(v, f).of(a)
		if i < 0 || i >= groups.total() {
			return Node{}, false
		}
		g := t.group(v, f, groups.find(i), a)
		offset := g.find(i - g.before)
		before, slot := g.before+g.rank(offset), g.first+offset
		require(slot < f.end)
		pos := t.below(v.pos, f, slot)
		t.note(StepLabelSums, pos, Node{}, before)
		t.note(StepClusterTree, pos, Node{}, slot-f.base)
		v, i = t.enter(pos), i-before
		tb = t.table(v)
		parent = tb.top()
	}
	for child := range tb.labeled(parent, a) {
		if i--; i == -1 {
			return t.found(v.at(child)), true
		}
	}
	require(parent != tb.top()) // the census promised it
	return Node{}, false
}

// LabeledDepth returns the number of v's proper ancestors that are labeled a:
// the paper's depth(v, a). Its first use with a label decodes each cluster that
// has a port.
func (t *Tree) LabeledDepth(v Node, a Label) int {
	tb := t.table(v)
	return t.labelDepths(a).get(t.ClusterOf(v)) + tb.labeledOnPath(tb.nodes[v.index].parent, a)
}

// LabeledAncestor returns the i-th nearest proper ancestor of v that is labeled
// a, counting from 1: the paper's level_ancestor(v, i, a). It shares its index
// with LabeledDepth.
func (t *Tree) LabeledAncestor(v Node, i int, a Label) (Node, bool) {
	wanted := t.LabeledDepth(v, a) - i // the answer's own labeled depth
	if i < 1 || wanted < 0 {
		return Node{}, false
	}
	d, tb := t.labelDepths(a), t.table(v)
	index := tb.nodes[v.index].parent
	if d.get(t.ClusterOf(v)) > wanted {
		v = t.climb(v, d, wanted)
		tb, index = t.table(v), v.index
		i = d.get(t.ClusterOf(v)) + tb.labeledOnPath(index, a) - wanted
	}
	for ; index != tb.top(); index = tb.nodes[index].parent {
		if tb.nodes[index].label == a {
			if i--; i == 0 {
				break
			}
		}
	}
	require(index != tb.top())
	return t.found(v.at(index)), true
}

// labeledOnPath returns how many of row i and its ancestors in the cluster are labeled a.
func (tb *table) labeledOnPath(i uint16, a Label) (count int) {
	for ; i != tb.top(); i = tb.nodes[i].parent {
		if tb.nodes[i].label == a {
			count++
		}
	}
	return count
}

// labelDepths returns the clusters' depths when a node weighs 1 if it is
// labeled a, and 0 if not.
func (t *Tree) labelDepths(a Label) *depths {
	return remember(&t.indexes, &t.indexes.depths, a, func() (*depths, int) {
		values := make([]int, t.Clusters())
		for c := range values {
			pos := t.clusters.Select(c)
			if !t.clusters.IsOpen(pos + 1) {
				continue
			}
			tb, child := t.table(t.enter(pos)), pos+1
			for ordinal, port := range tb.ports {
				depth := values[c] + tb.labeledOnPath(port, a)
				f := t.degrees.fan(c, ordinal)
				for range f.end - f.first {
					require(t.clusters.IsOpen(child))
					values[t.clusters.Preorder(child)], child = depth, t.clusters.Close(child)+1
				}
			}
		}
		d := newDepths(bitvec.NewPacked(values))
		return &d, d.levels[0].Bytes() + d.IndexBytes()
	})
}

package tree

import "iter"

// A Run is some nodes that follow each other in preorder and lie in one
// cluster. Its methods count them from 0. It is valid for as long as its tree.
type Run struct {
	First int // the preorder number of node 0

	rows  []row
	table *table
	start Node
	depth int   // of the cluster's roots
	above Label // of their parent
}

// Len returns the number of nodes, which is at least 1.
func (r *Run) Len() int { return len(r.rows) }

// Label returns the label of node i.
func (r *Run) Label(i int) Label { return r.rows[i].label }

// Depth returns the depth of node i in the tree.
func (r *Run) Depth(i int) int { return r.depth + int(r.rows[i].depth) }

// ParentLabel returns the label of node i's parent, or 0 for the tree's root.
func (r *Run) ParentLabel(i int) Label {
	if row := &r.rows[i]; row.depth > 0 {
		return r.table.nodes[row.parent].label
	}
	return r.above
}

// Node returns node i.
func (r *Run) Node(i int) Node { return r.start.at(r.start.index + uint16(i)) }

// Runs decodes the nodes with preorder numbers in [from, to), a cluster at a
// time. The subtree of v is Preorder(v) to Preorder(v) + SubtreeSize(v). This is
// by far the fastest way to visit many nodes.
func (t *Tree) Runs(from, to int) iter.Seq[Run] {
	return func(yield func(Run) bool) { t.walk(from, to, nil, yield) }
}

// walk follows the parentheses of the cluster tree, and yields the run after
// each. If a cluster has no ports and lies wholly in the range, it first asks
// skip whether to pass over it, and so saves building its table.
func (t *Tree) walk(from, to int, skip func(shape uint32) bool, yield func(Run) bool) {
	if from, to = max(from, 0), min(to, t.size); from >= to {
		return
	}
	v, paren := t.seek(from)
	here := t.resume(v)
	var outer []Run // the clusters to come back to, each at its next node
	for {
		if end := t.runs.Sum(paren + 1); from < end {
			run := here.take(from, end)
			run.rows = run.rows[:min(end, to)-from]
			if from = end; !yield(run) || from >= to {
				return
			}
		}

		if paren++; !t.clusters.IsOpen(paren) {
			here, outer = t.ascend(&here, outer)
			continue
		}
		v = t.enter(paren)
		if skip == nil || t.clusters.IsOpen(paren+1) || t.runs.Sum(paren+1) > to || !skip(v.shape) {
			here, outer = t.descend(&here, v), append(outer, here)
			continue
		}
		paren++
		if from = t.runs.Sum(paren); from >= to {
			return
		}
	}
}

// resume returns an empty run at v, which may be one past its cluster's last node.
func (t *Tree) resume(v Node) Run {
	r := Run{table: t.table(v), start: v, depth: t.depths.get(t.ClusterOf(v))}
	if v.pos != 0 {
		port := t.above(int(v.pos))
		r.above = t.Label(port)
		require(r.depth == t.Depth(port)+1)
	}
	return r
}

// descend returns an empty run at v, the first node of a cluster under the port
// that the outer run has just passed.
func (t *Tree) descend(outer *Run, v Node) Run {
	i := outer.start.index
	require(i > 0 && outer.table.isPort(i-1))
	port := &outer.table.nodes[i-1]
	return Run{table: t.table(v), start: v, depth: outer.depth + int(port.depth) + 1, above: port.label}
}

// ascend returns an empty run after the port that a finished cluster hangs from.
func (t *Tree) ascend(inner *Run, outer []Run) (Run, []Run) {
	require(inner.start.index == inner.table.top() && inner.start.pos != 0)
	if last := len(outer) - 1; last >= 0 {
		return outer[last], outer[:last]
	}
	port := t.above(int(inner.start.pos)) // the walk began below it
	return t.resume(port.at(port.index + 1)), nil
}

// take returns the nodes from the start of an empty run to the next port, or to
// the end of the cluster, and moves past them. The partial sums say that they
// are the nodes [from, to).
func (r *Run) take(from, to int) Run {
	tb, first := r.table, r.start.index
	end := tb.top()
	if next := int(tb.nodes[first].ports); next < len(tb.ports) {
		end = tb.ports[next] + 1
	}
	require(int(end-first) == to-from)
	taken := *r
	taken.First, taken.rows, r.start.index = from, tb.nodes[first:end], end
	return taken
}

package tree

// Depth returns the number of v's proper ancestors.
func (t *Tree) Depth(v Node) int {
	base := t.depths.get(t.ClusterOf(v))
	inside := int(t.table(v).nodes[v.index].depth)
	require(base+inside <= t.height)
	t.note(StepDepth, int(v.pos), Node{}, base)
	t.note(StepTable, int(v.pos), v, inside)
	return base + inside
}

// LevelAncestor returns the ancestor i levels above v: v itself for 0, and its
// parent for 1.
func (t *Tree) LevelAncestor(v Node, i int) (Node, bool) {
	tb := t.table(v)
	depth := int(tb.nodes[v.index].depth) - i
	if i < 0 {
		return Node{}, false
	}
	if depth < 0 {
		base := t.depths.get(t.ClusterOf(v))
		t.note(StepDepth, int(v.pos), Node{}, base)
		if depth += base; depth < 0 {
			return Node{}, false
		}
		v = t.climb(v, &t.depths, depth)
		base = t.depths.get(t.ClusterOf(v))
		t.note(StepDepth, int(v.pos), Node{}, base)
		tb, depth = t.table(v), depth-base
		require(0 <= depth && depth <= int(tb.nodes[v.index].depth))
	}
	return t.found(v.at(tb.ancestor(v.index, uint16(depth)))), true
}

// climb is the paper's weighted level ancestor. It finds the lowest cluster on
// the path above v whose weighted depth is at most limit, and returns the port
// through which that path leaves it. v's own cluster must be deeper than limit.
func (t *Tree) climb(v Node, d *depths, limit int) Node {
	// The last cluster before v's that is shallow enough lies in the subtree of
	// the wanted one, but off the path, since the rest of the path is too deep
	// and so is all below it. So the two meet in the wanted cluster.
	pos := int(v.pos)
	level := t.clusters.CommonDepth(t.clusters.Select(d.lastAtMost(t.ClusterOf(v), limit)), pos)
	require(level < t.clusters.Depth(pos))
	return t.leave(v, level)
}

// leave returns the last node that the path from the root to v has in the
// cluster at the given level of the cluster tree: v, or else a port.
func (t *Tree) leave(v Node, level int) Node {
	if t.clusters.Depth(int(v.pos)) == level {
		return v
	}
	return t.above(t.clusters.Ancestor(int(v.pos), level+1))
}

// LCA returns the lowest common ancestor of u and v. A node is its own ancestor.
func (t *Tree) LCA(u, v Node) Node {
	if u.pos != v.pos {
		level := t.clusters.CommonDepth(int(u.pos), int(v.pos))
		u, v = t.leave(u, level), t.leave(v, level)
	}
	if u == v {
		return t.found(u) // both paths leave through one port
	}
	tb := t.table(u)
	if i := tb.lca(u.index, v.index); i != tb.top() {
		return t.found(u.at(i))
	}
	// They are in different trees of the forest, whose roots are siblings.
	require(u.pos != 0)
	return t.above(int(u.pos))
}

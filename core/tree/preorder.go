package tree

import "fmt"

// A cluster with p ports is p + 1 runs of the preorder, with the subtrees of the
// ports between them. Each run follows a parenthesis of the cluster tree: the
// first follows the cluster's own "(", and each later one follows the ")" of the
// last cluster of a port. After any other ")" the run is empty.
//
//	a(b*, c, d*, e)      (    ( ... ) ( ... )    ( ... )   )
//	                      a b                c d        e
//
// Tree.runs holds their lengths, so its partial sums are preorder numbers.

// Preorder returns the number of nodes before v in preorder.
func (t *Tree) Preorder(v Node) int {
	start, end, offset := t.locate(v, v.index)
	require(start+offset < end)
	return start + offset
}

// SubtreeSize returns the number of nodes in v's subtree, counting v.
func (t *Tree) SubtreeSize(v Node) int {
	tb := t.table(v)
	row := &tb.nodes[v.index]
	if row.ports == tb.nodes[row.end].ports {
		return int(row.end - v.index)
	}
	start, end, offset := t.locate(v, row.end)
	require(start+offset <= end)
	return start + offset - t.Preorder(v)
}

// locate returns the preorder numbers of the run that holds an index of v's
// cluster, and the index's offset in it. The index may be one past the last.
func (t *Tree) locate(v Node, index uint16) (start, end, offset int) {
	tb := t.table(v)
	paren, first := int(v.pos), uint16(0)
	if ports := tb.nodes[index].ports; ports > 0 {
		f := t.fan(v.pos, ports-1)
		paren, first = t.clusters.Close(t.below(v.pos, f, f.end-1)), tb.ports[ports-1]+1
	}
	start, end = t.runs.Span(paren)
	return start, end, int(index - first)
}

// Select returns the node with the given preorder number. It panics if there is none.
func (t *Tree) Select(preorder int) Node {
	v, _ := t.seek(preorder)
	return v
}

// seek returns a node, and the parenthesis that its run follows.
func (t *Tree) seek(preorder int) (v Node, paren int) {
	if preorder < 0 || preorder >= t.size {
		panic(fmt.Sprintf("tree: no node %d in a tree of %d", preorder, t.size))
	}
	paren = t.runs.Find(preorder)
	index := preorder - t.runs.Sum(paren)
	if t.clusters.IsOpen(paren) {
		v = t.enter(paren)
	} else {
		pos := t.clusters.Open(paren)
		require(pos != 0)
		v = t.above(pos)
		index += int(v.index) + 1
	}
	require(index < int(t.table(v).top()))
	return v.at(uint16(index)), paren
}

package tree

import "github.com/copse/copse/core/cluster"

// A table is T4 for one shape: all answers that lie inside a cluster. Where the
// paper has a cell for each possible query, it has a row for each node.
type table struct {
	nodes []row    // in preorder, and then one that stands for the parent of the roots
	ports []uint16 // the index of each port
	links []link   // built on first use, as walks and most steps do without
}

type row struct {
	label  Label
	parent uint16
	end    uint16 // the index after its subtree
	depth  uint16
	rank   uint16 // among its siblings
	degree uint16
	ports  uint16 // how many come before it
}

type link struct {
	children uint16 // where the node's children start among the child fields
	child    uint16
	jump     uint16 // an ancestor, chosen so that any other is O(log m) steps away
}

// tableBytes returns the size of a table with its links.
func tableBytes(nodes, ports int) int {
	const header, row, link = 80, 16, 6
	return header + (row+link)*(nodes+1) + 2*ports
}

// newTable builds the table of a forest of the given size.
func newTable(tokens []cluster.Token, size int) *table {
	nodes := make([]row, size+1)
	var ports []uint16
	parent, index, depth := uint16(size), uint16(0), uint16(0)
	for _, token := range tokens {
		p := &nodes[parent]
		if token.Kind() == cluster.Close {
			p.end, parent, depth = index, p.parent, depth-1
			continue
		}
		v := &nodes[index]
		v.label, v.parent, v.end, v.depth = token.Label(), parent, index+1, depth
		v.rank, v.ports = p.degree, uint16(len(ports))
		p.degree++
		switch token.Kind() {
		case cluster.Inner:
			parent, depth = index, depth+1
		case cluster.Port:
			ports = append(ports, index)
		default:
		}
		index++
	}
	nodes[size].parent, nodes[size].end, nodes[size].ports = index, index, uint16(len(ports))
	return &table{nodes: nodes, ports: ports}
}

// top returns the index of the row above the roots, which is also the number of nodes.
func (tb *table) top() uint16 { return uint16(len(tb.nodes) - 1) }

func (tb *table) roots() int { return int(tb.nodes[tb.top()].degree) }

func (tb *table) isPort(i uint16) bool { return tb.nodes[int(i)+1].ports > tb.nodes[i].ports }

// contains reports whether j is in the subtree of i.
func (tb *table) contains(i, j uint16) bool { return i <= j && j < tb.nodes[i].end }

func (tb *table) bytes() int { return tableBytes(int(tb.top()), len(tb.ports)) }

// child returns the child of i, or of top, that has the given rank.
func (tb *table) child(i uint16, rank int) uint16 {
	require(rank < int(tb.nodes[i].degree))
	links := tb.linked()
	return links[int(links[i].children)+rank].child
}

// ancestor returns the ancestor of i at the given depth in the cluster.
func (tb *table) ancestor(i, depth uint16) uint16 {
	for links := tb.linked(); tb.nodes[i].depth > depth; {
		if jump := links[i].jump; tb.nodes[jump].depth >= depth {
			i = jump
		} else {
			i = tb.nodes[i].parent
		}
	}
	return i
}

// lca returns the lowest common ancestor of i and j, or top if they are in
// different trees of the forest.
func (tb *table) lca(i, j uint16) uint16 {
	for links := tb.linked(); i != tb.top() && !tb.contains(i, j); {
		if jump := links[i].jump; jump != i && !tb.contains(jump, j) {
			i = jump
		} else {
			i = tb.nodes[i].parent
		}
	}
	return i
}

func (tb *table) linked() []link {
	if tb.links == nil {
		tb.link()
	}
	return tb.links
}

// link lists each node's children, and sets the jump pointers of Myers, "An
// Applicative Random-Access Stack" (Information Processing Letters, 1983).
func (tb *table) link() {
	nodes, top := tb.nodes, tb.top()
	links := make([]link, len(nodes))
	next := nodes[top].degree
	for i := range top {
		v := &nodes[i]
		links[i].children, next = next, next+v.degree
		links[links[v.parent].children+v.rank].child = i

		if v.parent == top {
			links[i].jump = i
			continue
		}
		// Two jumps of equal length merge into one.
		first := links[v.parent].jump
		second := links[first].jump
		if nodes[v.parent].depth-nodes[first].depth == nodes[first].depth-nodes[second].depth {
			links[i].jump = second
		} else {
			links[i].jump = v.parent
		}
	}
	tb.links = links
}

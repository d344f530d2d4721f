package tree

import (
	"github.com/copse/copse/core/bitvec"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/parens"
	"github.com/copse/copse/core/tree/internal/dictionary"
)

// A Label is the label of a node: a number up to [event.MaxLabel].
type Label = event.Label

// A Tree is a labeled tree in compressed form. Its contents never change, but
// its caches do, so it is not safe for concurrent use.
type Tree struct {
	options      Options
	size, height int

	// A cluster is known by pos, the position of its opening parenthesis.
	clusters parens.Tree
	names    names
	degrees  degrees
	runs     bitvec.Sums // for each parenthesis, the nodes that follow it: see preorder.go
	roots    bitvec.Sums // for each slot, the roots of its cluster: see degrees.go
	depths   depths      // for each cluster in preorder, the depth of its roots
	tallies  tallies

	directory  dictionary.Directory
	dictionary *dictionary.Reader
	readPage   func(int) ([]byte, error)
	parts      []Part

	tables  tableCache
	indexes labelIndexes
	trace   func(Step)
}

// A Node is a node of a Tree. Two Nodes of one tree are equal exactly if they
// are the same node. It is valid for as long as its tree.
type Node struct {
	pos   uint32 // its cluster
	shape uint32 // that cluster's shape, so that most operations need not look it up
	index uint16 // its preorder number in the cluster
}

// at returns the node of v's cluster that has the given index.
func (v Node) at(index uint16) Node { return Node{v.pos, v.shape, index} }

// Len returns the number of nodes.
func (t *Tree) Len() int { return t.size }

// Labels returns a number that is greater than every label in the tree.
func (t *Tree) Labels() int { return t.directory.Labels }

// Height returns the greatest depth of a node.
func (t *Tree) Height() int { return t.height }

// Options returns the options that the tree was built with, less WritePage.
func (t *Tree) Options() Options { return t.options }

// Root returns the root.
func (t *Tree) Root() Node { return t.enter(0) }

// Label returns v's label.
func (t *Tree) Label(v Node) Label { return t.rows(v)[v.index].label }

// enter returns the first node of a cluster.
func (t *Tree) enter(pos int) Node { return Node{pos: uint32(pos), shape: t.shapeOf(pos)} }

// above returns the port that a cluster hangs from. The root's cluster has none.
func (t *Tree) above(pos int) Node {
	parent, rank := t.clusters.Parent(pos)
	t.note(StepClusterTree, parent, Node{}, rank)
	port, ordinal := t.portOf(t.enter(parent), rank)
	t.note(StepPort, parent, port, ordinal)
	return port
}

// portOf returns the port of v's cluster that its child cluster of the given
// rank hangs from, and how many ports come before that one.
func (t *Tree) portOf(v Node, rank int) (port Node, ordinal int) {
	ports := t.table(v).ports
	if len(ports) > 1 && rank > 0 {
		ordinal = t.degrees.port(t.clusters.Preorder(int(v.pos)), rank)
	}
	require(ordinal < len(ports))
	return v.at(ports[ordinal]), ordinal
}

// fan returns the clusters that hang from a port, given its ordinal in a cluster.
func (t *Tree) fan(pos uint32, ordinal uint16) fan {
	return t.degrees.fan(t.clusters.Preorder(int(pos)), int(ordinal))
}

// below returns the cluster in a slot of the fan of a port of the cluster at pos.
func (t *Tree) below(pos uint32, f fan, slot int) int {
	child, ok := t.clusters.Child(int(pos), slot-f.base)
	require(ok)
	return child
}

// slotOf returns the slot of a cluster, and the fan that it is in.
func (t *Tree) slotOf(pos int) (slot int, port Node, f fan) {
	parent, rank := t.clusters.Parent(pos)
	port, ordinal := t.portOf(t.enter(parent), rank)
	f = t.fan(port.pos, uint16(ordinal))
	require(f.first <= f.base+rank && f.base+rank < f.end)
	return f.base + rank, port, f
}

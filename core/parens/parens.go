// Package parens navigates an unlabeled tree stored as balanced parentheses,
// two bits a node: the paper's T1.
//
// A node is the position of its opening parenthesis, so the root is 0. Every
// operation is a search on the excess, the number of parentheses open at a
// position, and takes O(log n) time through a tree of range minima, as in
// Navarro and Sadakane, "Fully Functional Static and Dynamic Succinct Trees"
// (ACM Transactions on Algorithms, 2014).
package parens

import (
	"errors"

	"github.com/copse/copse/core/bitvec"
)

// MaxNodes is the size of the largest tree.
const MaxNodes = 1<<31 - 1

// A Tree is an ordered tree without labels.
type Tree struct {
	bits   bitvec.Vector // 1 opens a node and 0 closes it
	minima [][]minimum   // of each block, then of each fanout of those, and so on up to one
}

// New returns the tree that b spells, with 1 for an opening parenthesis.
func New(b bitvec.Bits) (Tree, error) {
	t := Tree{bits: bitvec.NewVector(b)}
	if n := t.Len(); n == 0 || n > MaxNodes || b.Len() != 2*n {
		return Tree{}, errUnbalanced
	}
	t.buildMinima()
	// One tree keeps its excess above 0 until the very end.
	if t.minima[len(t.minima)-1][0] != (minimum{excess: 0, count: 1}) {
		return Tree{}, errUnbalanced
	}
	return t, nil
}

var errUnbalanced = errors.New("parens: the parentheses are not those of one tree")

// Len returns the number of nodes. Positions run up to twice that.
func (t *Tree) Len() int { return t.bits.Ones() }

// IsOpen reports whether the parenthesis at pos opens a node.
func (t *Tree) IsOpen(pos int) bool { return t.bits.Get(pos) }

// Preorder returns the number of nodes that open before v.
func (t *Tree) Preorder(v int) int { return t.bits.Rank1(v) }

// Postorder returns the number of nodes that close before v does.
func (t *Tree) Postorder(v int) int {
	depth := t.Depth(v)
	return (t.forward(v, depth, depth, 0) - depth - 1) / 2
}

// Select returns the node with the given preorder number.
func (t *Tree) Select(preorder int) int { return t.bits.Select1(preorder) }

// Depth returns the number of v's proper ancestors.
func (t *Tree) Depth(v int) int { return 2*t.bits.Rank1(v) - v }

// Close returns the position of v's closing parenthesis.
func (t *Tree) Close(v int) int {
	if !t.IsOpen(v + 1) {
		return v + 1
	}
	depth := t.Depth(v)
	return t.forward(v, depth, depth, 0)
}

// Open returns the node that closes at pos.
func (t *Tree) Open(pos int) int {
	if t.IsOpen(pos - 1) {
		return pos - 1
	}
	excess := t.Depth(pos)
	v, _ := t.backward(pos, excess, excess)
	return v
}

// Parent returns the parent of v, which must not be the root, and the number of
// siblings before v.
func (t *Tree) Parent(v int) (parent, rank int) {
	depth := t.Depth(v)
	parent, visits := t.backward(v, depth, depth)
	return parent, visits - 1
}

// Child returns the child of v that has i siblings before it.
func (t *Tree) Child(v, i int) (int, bool) {
	depth := t.Depth(v)
	pos := t.forward(v, depth, depth+1, i)
	return pos + 1, t.Depth(pos+1) > depth && t.IsOpen(pos+1)
}

// Ancestor returns the ancestor of v at the given depth, which is at most v's.
func (t *Tree) Ancestor(v, depth int) int {
	ancestor, _ := t.backward(v+1, t.Depth(v)+1, depth+1)
	return ancestor
}

// CommonDepth returns the depth of the lowest common ancestor of u and v.
func (t *Tree) CommonDepth(u, v int) int { return t.least(min(u, v), max(u, v)+1) - 1 }

// IndexBytes returns the size of the directories: about 45% of the parentheses.
func (t *Tree) IndexBytes() int {
	size := t.bits.IndexBytes()
	for _, level := range t.minima {
		size += 8 * len(level)
	}
	return size
}

// AppendBinary appends the parentheses as [bitvec.Bits].
func (t *Tree) AppendBinary(dst []byte) ([]byte, error) { return t.bits.AppendBinary(dst) }

// UnmarshalBinary reads what AppendBinary wrote.
func (t *Tree) UnmarshalBinary(data []byte) error {
	var b bitvec.Bits
	err := b.UnmarshalBinary(data)
	if err == nil {
		*t, err = New(b)
	}
	return err
}

// Package lesson shows how a tree becomes clusters, ports and bits.
//
// A [Lesson] is a typed tree or a document, built with some cluster size. Its
// [Scene] is all that there is to draw, and a [Trace] is the course of one
// query. Both are read off the real succinct tree and the real cutter: this
// package adds words, and no second implementation.
//
// Nodes are told by their preorder number in the whole tree, and clusters by
// theirs in the cluster tree.
package lesson

import (
	"fmt"

	"github.com/copse/copse/core/tree"
)

// MaxM is the largest cluster size of a lesson. A scene holds at least one
// whole cluster, so this bounds it.
const MaxM = 1024

// Options say how a lesson's tree is built.
type Options struct {
	M, K   int
	Coding tree.Coding
}

// A Lesson is a tree built for showing. It is not safe for concurrent use.
type Lesson struct {
	tree    *tree.Tree
	name    func(tree.Label) string
	labels  int
	excerpt excerpt
	stored  bool // tree is a blob's own
}

// newBuilder returns a builder that gives every cluster a codeword, as the
// paper does.
func newBuilder(o Options) (*tree.Builder, error) {
	if o.M < 1 || o.M > MaxM {
		return nil, fmt.Errorf("m must be from 1 to %d, not %d", MaxM, o.M)
	}
	return tree.NewBuilder(tree.Options{M: o.M, K: o.K, Coding: o.Coding, Textbook: true})
}

// number returns the preorder number of v in the whole tree.
func (l *Lesson) number(v tree.Node) int { return l.excerpt.outer(l.tree.Preorder(v)) }

// node is the inverse of number.
func (l *Lesson) node(number int) (tree.Node, error) {
	inner, ok := l.excerpt.inner(number)
	if !ok {
		return tree.Node{}, fmt.Errorf("there is no node %s here", digits(number))
	}
	return l.tree.Select(inner), nil
}

// label returns the name of v, cut short if it is long.
func (l *Lesson) label(v tree.Node) string { return clip(l.name(l.tree.Label(v))) }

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

func (o Options) check() error {
	if o.M < 1 || o.M > MaxM || o.K < 0 || o.K > tree.MaxK {
		return fmt.Errorf("m must be from 1 to %d and k from 0 to %d, not %d and %d", MaxM, tree.MaxK, o.M, o.K)
	}
	return nil
}

// textbook gives every cluster a codeword, as the paper does.
func (o Options) textbook() tree.Options {
	return tree.Options{M: o.M, K: o.K, Coding: o.Coding, Textbook: true}
}

// sameBitsAs ignores k under the plain coding, where only descriptions show it.
func (o Options) sameBitsAs(other tree.Options) bool {
	return o.M == other.M && o.Coding == other.Coding && (o.Coding == tree.Plain || o.K == other.K)
}

// A Lesson is a tree built for showing. It is not safe for concurrent use.
type Lesson struct {
	tree    *tree.Tree
	stored  bool // tree is a blob's own
	excerpt excerpt
	name    func(tree.Label) string
	labels  int
	k       int
}

// Tree returns the tree that was built, which may be an excerpt of a document's.
func (l *Lesson) Tree() *tree.Tree { return l.tree }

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

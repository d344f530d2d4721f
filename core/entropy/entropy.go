// Package entropy measures how compressible a labeled tree is, as defined in
// Michał Gańczorz, "Using Statistical Encoding to Achieve Tree Succinctness
// Never Seen Before" (STACS 2020).
//
// A node's context is the labels of its k nearest ancestors, or of all of them
// if it has fewer. A [Counter] gives the four entropies of a tree, and a
// [ClusterCounter] the entropy of its greedy clustering, which the paper's main
// estimate bounds by them.
//
// Both take the tree in one pass, in preorder. They keep a few words for each
// open node and for each distinct thing counted, and never the tree.
package entropy

import (
	"math"

	"github.com/copse/copse/core/event"
)

// Measures describes a tree. Its entropies are in bits a node.
type Measures struct {
	Nodes    int
	Alphabet int // σ, the number of distinct labels
	Height   int // the greatest depth; a lone root has height 0

	Tree            float64 // H(T): of a node's degree
	Labels          float64 // H_k(L): of its label, given its context
	TreeGivenLabels float64 // H_k(T|L): of its degree, given its context and label
	LabelsGivenTree float64 // H_k(L|T): of its label, given its context and degree
}

// A Counter gathers the [Measures] of a tree that is given to it in preorder.
type Counter struct {
	path    path
	degrees []int // the children seen so far of each open node, after a slot for the root's parent
	height  int
	leaves  []int // by state; most nodes are leaves, and they need no second lookup
	inner   tally // by (state, degree)
}

// NewCounter returns a counter for contexts of k labels. It panics if k < 0.
func NewCounter(k int) *Counter {
	return &Counter{path: newPath(k), degrees: []int{0}}
}

// Open begins a node, whose children follow until the matching Close.
func (c *Counter) Open(label event.Label) {
	c.arrive()
	c.path.push(label)
	c.degrees = append(c.degrees, 0)
}

// Leaf is Open followed by Close.
func (c *Counter) Leaf(label event.Label) {
	c.arrive()
	c.countLeaf(c.path.state(label))
}

// Close ends the innermost open node.
func (c *Counter) Close() {
	state, degree := c.path.pop(), c.degrees[len(c.degrees)-1]
	c.degrees = c.degrees[:len(c.degrees)-1]
	if degree == 0 {
		c.countLeaf(state)
	} else {
		c.inner.add(pair{state, uint64(degree)}, 1)
	}
}

func (c *Counter) arrive() {
	depth := len(c.degrees) - 1
	c.degrees[depth]++
	c.height = max(c.height, depth)
}

func (c *Counter) countLeaf(state uint32) {
	for int(state) >= len(c.leaves) {
		c.leaves = append(c.leaves, 0)
	}
	c.leaves[state]++
}

// A kind is all that the entropies know of a node.
type kind struct {
	state, context, label uint32
	degree                uint64
}

// kinds yields each kind of node that occurs, and how often it does.
func (c *Counter) kinds(yield func(kind, int) bool) {
	at := func(state uint32, degree uint64) kind {
		key := c.path.states.keys[state]
		return kind{state, key.a, uint32(key.b), degree}
	}
	for state, count := range c.leaves {
		if count > 0 && !yield(at(uint32(state), 0), count) {
			return
		}
	}
	for i, key := range c.inner.keys {
		if !yield(at(key.a, key.b), c.inner.counts[i]) {
			return
		}
	}
}

// Measures returns the measures of the tree, once its root is closed.
func (c *Counter) Measures() Measures {
	var nodes int
	var labels, degrees, contexts, states, contextDegrees tally
	for k, count := range c.kinds {
		nodes += count
		labels.add(pair{a: k.label}, count)
		degrees.add(pair{b: k.degree}, count)
		contexts.add(pair{a: k.context}, count)
		states.add(pair{a: k.state}, count)
		contextDegrees.add(pair{k.context, k.degree}, count)
	}
	m := Measures{Nodes: nodes, Alphabet: len(labels.keys), Height: c.height}
	for k, count := range c.kinds {
		share, inState := float64(count)/float64(nodes), states.count(pair{a: k.state})
		m.Tree += share * surprise(degrees.count(pair{b: k.degree}), nodes)
		m.Labels += share * surprise(inState, contexts.count(pair{a: k.context}))
		m.TreeGivenLabels += share * surprise(count, inState)
		m.LabelsGivenTree += share * surprise(count, contextDegrees.count(pair{k.context, k.degree}))
	}
	return m
}

// surprise returns the ideal length in bits of a symbol seen count times in total.
func surprise(count, total int) float64 {
	return math.Log2(float64(total) / float64(count))
}

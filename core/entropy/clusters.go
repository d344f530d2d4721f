package entropy

import (
	"cmp"
	"slices"

	"github.com/copse/copse/core/cluster"
	"github.com/copse/copse/core/event"
)

// A Clustering describes the greedy clustering of a tree. P is the string of
// its clusters' names, in which equal clusters share a name. The entropies are
// in bits a node of the tree, like those of [Measures].
type Clustering struct {
	Clusters int // |P|
	Distinct int // the size of P's alphabet
	Ports    int

	Plain   float64 // |P|·H_0(P) / n
	Context float64 // the same, with P split by the context of each cluster's roots
}

// A ClusterCounter gathers the [Clustering] of a tree that is given to it in
// preorder.
//
// It tells clusters apart by a 64-bit fingerprint, so a distinct cluster costs
// a few words whatever its size. Among ten million of them, two are taken for
// one with a chance of 3 in a million.
type ClusterCounter struct {
	cutter       *cluster.Cutter
	path         path
	nodes, ports int
	shapes       tally // by (context, fingerprint)
}

// NewClusterCounter returns a counter for contexts of k labels and the cluster
// size m. It panics if k < 0 or m < 1.
func NewClusterCounter(k, m int) *ClusterCounter {
	c := &ClusterCounter{path: newPath(k)}
	c.cutter = cluster.NewCutter(m, c.count)
	return c
}

// Open begins a node, whose children follow until the matching Close.
func (c *ClusterCounter) Open(label event.Label) {
	c.path.push(label)
	c.cutter.Open(label)
}

// Leaf is Open followed by Close.
func (c *ClusterCounter) Leaf(label event.Label) { c.cutter.Leaf(label) }

// Close ends the innermost open node.
func (c *ClusterCounter) Close() {
	c.cutter.Close() // first, as its clusters may have this node in their context
	c.path.pop()
}

func (c *ClusterCounter) count(cl *cluster.Cluster) {
	fingerprint := uint64(len(cl.Tokens)) << 32
	for _, token := range cl.Tokens {
		fingerprint = mix(fingerprint ^ uint64(token))
	}
	c.shapes.add(pair{c.path.within[len(cl.Path)], fingerprint}, 1)
	c.nodes += cl.Size
	c.ports += len(cl.Ports)
}

// Clustering returns the counts of the clustering, once the root is closed.
func (c *ClusterCounter) Clustering() Clustering {
	result := Clustering{Ports: c.ports}
	keys, counts := c.shapes.keys, c.shapes.counts
	inContext := make([]int, len(c.path.contexts.keys))
	order := make([]uint32, len(keys))
	for i, key := range keys {
		inContext[key.a] += counts[i]
		result.Clusters += counts[i]
		order[i] = uint32(i)
	}
	cost := func(count, total int) float64 {
		return float64(count) / float64(c.nodes) * surprise(count, total)
	}

	// Sorting brings a shape's contexts together without a second table.
	slices.SortFunc(order, func(i, j uint32) int { return cmp.Compare(keys[i].b, keys[j].b) })
	uses := 0
	for at, i := range order {
		result.Context += cost(counts[i], inContext[keys[i].a])
		uses += counts[i]
		if at+1 == len(order) || keys[order[at+1]].b != keys[i].b {
			result.Distinct++
			result.Plain += cost(uses, result.Clusters)
			uses = 0
		}
	}
	return result
}

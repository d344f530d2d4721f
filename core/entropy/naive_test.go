package entropy_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/copse/copse/core/entropy"
	"github.com/copse/copse/core/event"
)

// A node is a pointer tree, on which the definitions are computed as written.
type node struct {
	label    event.Label
	children []*node
}

type sink interface {
	Open(event.Label)
	Leaf(event.Label)
	Close()
}

// feed gives leaves in both of the ways that a caller may.
func (v *node) feed(s sink) {
	if len(v.children) == 0 && v.label%2 == 0 {
		s.Leaf(v.label)
		return
	}
	s.Open(v.label)
	for _, child := range v.children {
		child.feed(s)
	}
	s.Close()
}

func (v *node) measures(k int) entropy.Measures {
	c := entropy.NewCounter(k)
	v.feed(c)
	return c.Measures()
}

func (v *node) clustering(k, m int) entropy.Clustering {
	c := entropy.NewClusterCounter(k, m)
	v.feed(c)
	return c.Clustering()
}

// A sample counts symbols by what they are conditioned on.
type sample map[string]map[any]int

func (s sample) add(symbol any, given string) {
	if s[given] == nil {
		s[given] = map[any]int{}
	}
	s[given][symbol]++
}

func (s sample) bitsPerNode(n int) float64 {
	bits := 0.0
	for _, counts := range s {
		total := 0
		for _, count := range counts {
			total += count
		}
		for _, count := range counts {
			bits -= float64(count) * math.Log2(float64(count)/float64(total))
		}
	}
	return bits / float64(n)
}

func contextOf(path []event.Label, k int) string { return fmt.Sprint(path[max(0, len(path)-k):]) }

func naiveMeasures(root *node, k int) entropy.Measures {
	var m entropy.Measures
	alphabet := map[event.Label]bool{}
	tree, labels, treeGivenLabels, labelsGivenTree := sample{}, sample{}, sample{}, sample{}
	var visit func(v *node, path []event.Label)
	visit = func(v *node, path []event.Label) {
		context, degree := contextOf(path, k), len(v.children)
		m.Nodes, m.Height, alphabet[v.label] = m.Nodes+1, max(m.Height, len(path)), true
		tree.add(degree, "")
		labels.add(v.label, context)
		treeGivenLabels.add(degree, fmt.Sprint(context, v.label))
		labelsGivenTree.add(v.label, fmt.Sprint(context, degree))
		for _, child := range v.children {
			visit(child, append(path, v.label))
		}
	}
	visit(root, nil)
	m.Alphabet = len(alphabet)
	m.Tree, m.Labels = tree.bitsPerNode(m.Nodes), labels.bitsPerNode(m.Nodes)
	m.TreeGivenLabels, m.LabelsGivenTree = treeGivenLabels.bitsPerNode(m.Nodes), labelsGivenTree.bitsPerNode(m.Nodes)
	return m
}

// naiveClustering is the recursive procedure in the proof of the paper's
// clustering lemma, with each piece spelled out as text.
func naiveClustering(root *node, k, m int) entropy.Clustering {
	var result entropy.Clustering
	nodes, plain, byContext := 0, sample{}, sample{}
	emit := func(forest string, path []event.Label) {
		result.Clusters++
		plain.add(forest, "")
		byContext.add(forest, contextOf(path, k))
	}
	var piece func(v *node, path []event.Label) (string, int)
	piece = func(v *node, path []event.Label) (string, int) {
		nodes++
		path = append(path, v.label)
		forest, size, port := "", 0, false
		for _, child := range v.children {
			text, n := piece(child, path)
			if forest, size = forest+text, size+n; size >= m {
				emit(forest, path)
				forest, size, port = "", 0, true
			}
		}
		if !port {
			return fmt.Sprintf("%d(%s)", v.label, forest), size + 1
		}
		if size > 0 {
			emit(forest, path)
		}
		result.Ports++
		return fmt.Sprintf("%d*", v.label), 1
	}
	top, _ := piece(root, nil)
	emit(top, nil)
	result.Distinct = len(plain[""])
	result.Plain, result.Context = plain.bitsPerNode(nodes), byContext.bitsPerNode(nodes)
	return result
}

// randomTree grows n nodes. A reach of 1 gives a path, and a long one a bush.
// Labels follow the parent's, except with probability noise.
func randomTree(r *rand.Rand, n, sigma, reach int, noise float64) *node {
	nodes := []*node{{}}
	for len(nodes) < n {
		parent := nodes[len(nodes)-1-r.IntN(min(reach, len(nodes)))]
		child := &node{label: (parent.label + 1) % event.Label(sigma)}
		if r.Float64() < noise {
			child.label = event.Label(r.IntN(sigma))
		}
		parent.children = append(parent.children, child)
		nodes = append(nodes, child)
	}
	return nodes[0]
}

// forRandomTrees calls check with trees of up to maxNodes nodes, from a fixed seed.
func forRandomTrees(t *testing.T, trees, maxNodes int, check func(root *node, r *rand.Rand)) {
	t.Helper()
	if runtime.GOOS == "js" {
		trees /= 5
	}
	for seed := range trees {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		n := 1 + r.IntN(maxNodes)
		sigma := []int{1, 2, 3, 10, n}[r.IntN(5)]
		reach := []int{1, 2, 4, 30, n}[r.IntN(5)]
		noise := []float64{0, 0.05, 1}[r.IntN(3)]
		if check(randomTree(r, n, sigma, reach, noise), r); t.Failed() {
			t.Fatalf("seed %d: n = %d, σ = %d, reach %d, noise %v", seed, n, sigma, reach, noise)
		}
	}
}

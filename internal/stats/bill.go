package stats

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/copse/copse/core/cluster"
	"github.com/copse/copse/core/coding"
	"github.com/copse/copse/core/entropy"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/replay"
)

// A Bill is what one tree costs, in bits, when it is written in each of several
// ways. T1 to T3 are the bits of a tree built with [tree.Options.Textbook],
// without the sums and indexes that make its operations quick.
type Bill struct {
	M        int `json:"m"`
	Nodes    int `json:"nodes"`
	Labels   int `json:"labels"`
	Clusters int `json:"clusters"`
	Distinct int `json:"distinct"`
	Once     int `json:"once"` // the clusters that equal no other

	Pointers int     `json:"pointers"` // to the parent, first child and next sibling, and a label
	Plain    int     `json:"plain"`    // two parentheses and a label for each node
	Older    float64 `json:"older"`    // n(H(T) + H_k(L))
	Mixed    float64 `json:"mixed"`    // the smaller of the paper's two bounds

	T1 int `json:"t1"`
	T2 int `json:"t2"`
	T3 int `json:"t3"`
	T4 int `json:"t4"` // each distinct cluster written plainly, with a bit a node to mark its ports

	// Packed is all that a blob holds of the tree at this m, with its dictionary
	// coded and its indexes built. It is 0 if there is no such blob.
	Packed int `json:"packed"`
}

// BillOf returns the bill of the tree that walk gives to its sink. It takes one
// pass, and keeps only a few words for each distinct cluster. o.M must be at least 1.
func BillOf(o tree.Options, walk func(replay.Sink) error) (Bill, error) {
	b := biller{Bill: Bill{M: o.M}, shapes: map[uint64]int{}, uses: map[use]int{}}
	if o.Coding == tree.Context {
		b.k = o.K
	}
	nodes, cutter := entropy.NewCounter(o.K), cluster.NewCutter(o.M, b.add)
	if err := walk(cutAndCount{cutter, nodes}); err != nil {
		return Bill{}, err
	}
	if err := cutter.Finish(); err != nil {
		return Bill{}, err
	}
	return b.total(nodes.Measures()), nil
}

// A use is the fingerprints of a cluster, and of the context that chooses its code.
type use struct{ context, shape uint64 }

type biller struct {
	Bill
	k      int
	shapes map[uint64]int // how often each is used
	uses   map[use]int
	stored int // the nodes of the distinct clusters
}

func (b *biller) add(c *cluster.Cluster) {
	u := use{fingerprint(c.Path[max(0, len(c.Path)-b.k):]), fingerprint(c.Tokens)}
	b.uses[u]++
	if b.shapes[u.shape]++; b.shapes[u.shape] == 1 {
		b.stored += c.Size
	}
	unary := max(1, len(c.Ports))
	for _, port := range c.Ports {
		unary += port.Clusters
	}
	b.Clusters++
	b.T1 += 2
	b.T3 += 2 * unary // the borders are as long
}

func (b *biller) total(h entropy.Measures) Bill {
	n, label := h.Nodes, bits.Len(uint(h.Alphabet-1))
	b.Nodes, b.Labels, b.Distinct = n, h.Alphabet, len(b.shapes)
	b.Pointers, b.Plain = n*(3*bits.Len(uint(n))+label), n*(2+label)
	b.Older = float64(n) * (h.Tree + h.Labels)
	b.Mixed = float64(n) * min(h.TreeGivenLabels+h.Labels, h.Tree+h.LabelsGivenTree)
	b.T4 = b.stored * (3 + label)
	for _, count := range b.shapes {
		if count == 1 {
			b.Once++
		}
	}
	byContext := map[uint64][]int{}
	for u, count := range b.uses {
		byContext[u.context] = append(byContext[u.context], count)
	}
	for _, counts := range byContext {
		b.T2 += huffmanBits(counts)
	}
	return b.Bill
}

// huffmanBits returns the coded length of a string whose letters have these counts.
func huffmanBits(counts []int) (total int) {
	slices.SortFunc(counts, func(a, b int) int { return cmp.Compare(b, a) })
	code := coding.NewHuffman(counts)
	for symbol, count := range counts {
		_, length := code.Codeword(symbol)
		total += count * length
	}
	return total
}

func fingerprint[T ~uint32](items []T) uint64 {
	hash := uint64(len(items))
	for _, item := range items {
		hash = (hash ^ uint64(item) + 1) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	return hash
}

type cutAndCount struct {
	cutter *cluster.Cutter
	nodes  *entropy.Counter
}

func (c cutAndCount) Open(a tree.Label) { c.cutter.Open(a); c.nodes.Open(a) }
func (c cutAndCount) Leaf(a tree.Label) { c.cutter.Leaf(a); c.nodes.Leaf(a) }
func (c cutAndCount) Close()            { c.cutter.Close(); c.nodes.Close() }

package tree

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/copse/copse/core/bitvec"
	"github.com/copse/copse/core/coding"
	"github.com/copse/copse/core/parens"
)

// A namer collects P as clusters are cut, and encodes it at the end.
type namer struct {
	k        int
	textbook bool

	fresh  bitvec.Bits
	shapes int            // seen so far
	uses   pile[use]      // the entries that are not fresh
	counts map[use]int    // of those
	index  map[string]int // into contexts

	contexts  [][]Label
	contextOf pile[uint32] // for each cluster, if k > 0
	key       []byte
}

// A use is a shape in a context.
type use struct{ context, shape uint32 }

func newNamer(o Options) *namer {
	return &namer{
		k: o.contextLength(), textbook: o.Textbook,
		counts: map[use]int{}, index: map[string]int{"": 0}, contexts: [][]Label{nil},
	}
}

// add records the next cluster's shape, and the labels on the path above it.
func (nm *namer) add(shape int, path []Label) {
	u := use{shape: uint32(shape)}
	if nm.k > 0 {
		u.context = nm.intern(path[max(len(path)-nm.k, 0):])
		nm.contextOf.push(u.context)
	}
	fresh := shape == nm.shapes && !nm.textbook
	nm.fresh.Append(fresh)
	if fresh {
		nm.shapes++
		return
	}
	nm.uses.push(u)
	nm.counts[u]++
}

func (nm *namer) intern(context []Label) uint32 {
	nm.key = appendKey(nm.key[:0], context)
	i, ok := nm.index[string(nm.key)]
	if !ok {
		i = len(nm.contexts)
		nm.index[string(nm.key)], nm.contexts = i, append(nm.contexts, slices.Clone(context))
	}
	return uint32(i)
}

// finish encodes P for a tree of the given size. postorder lists the clusters'
// postorder numbers in preorder.
func (nm *namer) finish(clusters *parens.Tree, postorder []uint32, size int) names {
	n := names{fresh: bitvec.NewVector(nm.fresh)}
	codewords := nm.buildCodes(&n)
	lengths := make([]uint16, nm.uses.len)
	for i := range lengths {
		w := codewords[nm.uses.at(i)]
		n.words.AppendUint(w.word, w.length)
		lengths[i] = uint16(w.length)
	}
	n.lengths = bitvec.NewSums(lengths)

	var anchors bitvec.Bits
	var contexts []uint32
	if nm.k > 0 {
		anchors = chooseAnchors(clusters, size)
		for c, i := range postorder {
			if anchors.Get(c) {
				contexts = padContext(contexts, nm.contexts[nm.contextOf.at(int(i))], nm.k)
			}
		}
	}
	n.anchors, n.contexts = bitvec.NewVector(anchors), bitvec.NewPacked(contexts)
	return n
}

type codeword struct {
	word   uint64
	length int
}

// buildCodes gives n a Huffman code for each context that needs one.
func (nm *namer) buildCodes(n *names) map[use]codeword {
	type entry struct {
		use
		count int
	}
	entries := make([]entry, 0, len(nm.counts))
	for u, count := range nm.counts {
		entries = append(entries, entry{u, count})
	}
	slices.SortFunc(entries, func(x, y entry) int {
		return cmp.Or(cmp.Compare(x.context, y.context), cmp.Compare(y.count, x.count), cmp.Compare(x.shape, y.shape))
	})

	codewords := make(map[use]codeword, len(entries))
	shapes := make([]uint32, 0, len(entries))
	for len(entries) > 0 {
		context := entries[0].context
		var counts []int
		for i := 0; i < len(entries) && entries[i].context == context; i++ {
			counts, shapes = append(counts, entries[i].count), append(shapes, entries[i].shape)
		}
		h := coding.NewHuffman(counts)
		for symbol := range counts {
			word, length := h.Codeword(symbol)
			codewords[entries[symbol].use] = codeword{word, length}
		}
		n.codes.add(nm.contexts[context], h)
		entries = entries[len(counts):]
	}
	n.shapes = bitvec.NewPacked(shapes)
	return codewords
}

// chooseAnchors marks every d-th level of the cluster tree, for the paper's
// d = log(n) / log(log(n)). Of the d ways to do that it takes the one that marks
// fewest clusters, which is at most one in d.
func chooseAnchors(clusters *parens.Tree, size int) bitvec.Bits {
	log := bits.Len(uint(size))
	d := (log-1)/bits.Len(uint(log)) + 1
	class := func(c int) int { return (2*c - clusters.Select(c)) % d }

	counts := make([]int, d)
	for c := range clusters.Len() {
		counts[class(c)]++
	}
	best := slices.Index(counts, slices.Min(counts))
	anchors := bitvec.Zeros(clusters.Len())
	for c := 1; c < clusters.Len(); c++ {
		if class(c) == best {
			anchors.Set(c)
		}
	}
	return anchors
}

// padContext appends a context as exactly k numbers: zeros where the root is
// less than k labels away, and then each label plus one.
func padContext(dst []uint32, context []Label, k int) []uint32 {
	dst = append(dst, make([]uint32, k-len(context))...)
	for _, label := range context {
		dst = append(dst, uint32(label)+1)
	}
	return dst
}

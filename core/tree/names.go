package tree

import (
	"encoding/binary"
	"slices"

	"github.com/copse/copse/core/bitvec"
	"github.com/copse/copse/core/coding"
)

// names is T2: the string P of the clusters' shapes. It runs in postorder, the
// order in which clusters are cut and shapes are numbered.
//
// The first use of a shape is a one in fresh, whose rank is the shape. Every
// other cluster has a Huffman codeword, in the code of its context: the last k
// labels above it. Under the plain coding k is 0, and there is one code.
type names struct {
	fresh   bitvec.Vector
	words   bitvec.Bits   // the codewords, end to end
	lengths bitvec.Sums   // of the codewords, for direct access
	codes   codes         // by context
	shapes  bitvec.Packed // what the symbols of each code stand for, end to end

	// Only the clusters on every d-th level of the cluster tree store their
	// context. Both fields are empty if k is 0.
	anchors  bitvec.Vector // those clusters, in preorder
	contexts bitvec.Packed // k numbers for each: see padContext
}

// shapeOf returns the shape of a cluster.
func (t *Tree) shapeOf(pos int) uint32 {
	i := t.clusters.Postorder(pos)
	if t.names.fresh.Get(i) || t.options.contextLength() == 0 {
		return t.shapeIn(i, nil)
	}
	return t.shapeIn(i, t.contextOf(pos))
}

// shapeIn returns entry i of P, given its context.
func (t *Tree) shapeIn(i int, context []Label) uint32 {
	n := &t.names
	if n.fresh.Get(i) {
		return uint32(n.fresh.Rank1(i))
	}
	code := n.codes.of(context)
	symbol, ok := code.Symbol(n.codeword(i))
	require(ok)
	shape := n.shapes.Get(code.first + symbol)
	require(shape < t.dictionary.Len())
	return uint32(shape)
}

// codeword returns that of entry i of P, which must not be fresh.
func (n *names) codeword(i int) (word uint64, length int) {
	start, end := n.lengths.Span(n.fresh.Rank0(i))
	require(end-start < 64)
	return n.words.Uint(start, end-start), end - start
}

// contextOf recovers a cluster's context. It goes up to the nearest cluster that
// stores its own, and comes down again: a cluster's context gives its shape,
// and that gives the context of the next.
func (t *Tree) contextOf(pos int) []Label {
	type step struct{ parent, rank int }
	path := make([]step, 0, 8)
	for pos != 0 && !t.names.anchors.Get(t.clusters.Preorder(pos)) {
		parent, rank := t.clusters.Parent(pos)
		path, pos = append(path, step{parent, rank}), parent
	}

	k := t.options.contextLength()
	context := make([]Label, 0, 2*k)
	if pos != 0 {
		first := k * t.names.anchors.Rank1(t.clusters.Preorder(pos))
		for i := range k {
			if x := t.names.contexts.Get(first + i); x > 0 {
				context = append(context, Label(x-1))
			}
		}
	}
	for _, s := range slices.Backward(path) {
		parent := Node{pos: uint32(s.parent), shape: t.shapeIn(t.clusters.Postorder(s.parent), context)}
		port, _ := t.portOf(parent, s.rank)
		context = t.table(port).extend(context, port.index, k)
	}
	return context
}

// extend returns the last k labels on the path down to row i, given those above the cluster.
func (tb *table) extend(context []Label, i uint16, k int) []Label {
	old := len(context)
	for ; i != tb.top() && len(context)-old < k; i = tb.nodes[i].parent {
		context = append(context, tb.nodes[i].label)
	}
	slices.Reverse(context[old:])
	return slices.Delete(context, 0, max(len(context)-k, 0))
}

// appendKey appends a context in the form that maps are keyed by.
func appendKey(key []byte, context []Label) []byte {
	for _, label := range context {
		key = binary.LittleEndian.AppendUint32(key, uint32(label))
	}
	return key
}

func (n *names) valid(clusters, shapes, k int) bool {
	anchors := 0
	if k > 0 {
		anchors = clusters
	}
	return n.fresh.Len() == clusters && n.fresh.Ones() <= shapes &&
		n.lengths.Len() == clusters-n.fresh.Ones() && n.lengths.Total() == n.words.Len() &&
		n.codes.symbols == n.shapes.Len() &&
		n.anchors.Len() == anchors && n.contexts.Len() == k*n.anchors.Ones()
}

// codes are the Huffman codes of P.
type codes struct {
	list    []code
	index   map[string]int // into list
	symbols int            // in all codes together
}

type code struct {
	coding.Huffman
	context []Label
	first   int // its first symbol in names.shapes
}

func (cs *codes) add(context []Label, h coding.Huffman) {
	if cs.index == nil {
		cs.index = map[string]int{}
	}
	cs.index[string(appendKey(nil, context))] = len(cs.list)
	cs.list = append(cs.list, code{h, context, cs.symbols})
	cs.symbols += h.Len()
}

func (cs *codes) of(context []Label) *code {
	if len(cs.list) == 1 {
		return &cs.list[0]
	}
	var key [4 * MaxK]byte
	i, ok := cs.index[string(appendKey(key[:0], context))]
	require(ok)
	return &cs.list[i]
}

// AppendBinary appends, as gamma codes, the number of codes, and for each the
// length and labels of its context, and then the code.
func (cs *codes) AppendBinary(dst []byte) ([]byte, error) {
	var b bitvec.Bits
	coding.AppendGamma(&b, len(cs.list))
	for _, c := range cs.list {
		coding.AppendGamma(&b, len(c.context))
		for _, label := range c.context {
			coding.AppendGamma(&b, int(label))
		}
		c.Append(&b)
	}
	return b.AppendBinary(dst)
}

func (cs *codes) UnmarshalBinary(data []byte) error {
	var b bitvec.Bits
	if b.UnmarshalBinary(data) != nil {
		return ErrCorrupt
	}
	r := coding.NewReader(&b)
	for range r.Count() {
		context := make([]Label, r.Count())
		for i := range context {
			context[i] = Label(r.Gamma())
		}
		h := r.Huffman()
		if h.Len() == 0 {
			return ErrCorrupt
		}
		cs.add(context, h)
	}
	if !r.Done() {
		return ErrCorrupt
	}
	return nil
}

func (cs *codes) IndexBytes() (size int) {
	for _, c := range cs.list {
		size += 80 + 8*len(c.context) + c.IndexBytes()
	}
	return size
}

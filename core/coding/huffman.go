package coding

import "github.com/copse/copse/core/bitvec"

// A Huffman is a canonical Huffman code. Its symbols are numbered from the most
// frequent down, so that the number of codewords of each length describes it.
type Huffman struct {
	levels []level // by codeword length
}

// A level is the codewords of one length. They are consecutive numbers.
type level struct {
	word          uint64 // the first of them
	symbol, count int    // its symbol, and how many there are
}

// NewHuffman returns an optimal prefix code for symbols with the given counts.
// There must be at least one, and they must be positive and not ascend. A lone
// symbol gets the empty codeword.
func NewHuffman(counts []int) Huffman {
	// Merged nodes come out in ascending order, so two queues replace a heap.
	type merged struct{ weight, leaves, parent int }
	nodes := make([]merged, len(counts)-1)
	leaf, next := len(counts)-1, 0
	for i := range nodes {
		for range 2 {
			if leaf >= 0 && (next == i || counts[leaf] <= nodes[next].weight) {
				nodes[i].weight += counts[leaf]
				nodes[i].leaves++
				leaf--
			} else {
				nodes[i].weight += nodes[next].weight
				nodes[next].parent = i
				next++
			}
		}
	}

	perLength := []int{leaf + 1}
	depths := make([]int, len(nodes))
	for i := len(nodes) - 1; i >= 0; i-- {
		depths[i] = depths[nodes[i].parent] + 1
		if i == len(nodes)-1 {
			depths[i] = 1
		}
		if depths[i] == len(perLength) {
			perLength = append(perLength, 0)
		}
		perLength[depths[i]] += nodes[i].leaves
	}
	return canonical(perLength)
}

func canonical(perLength []int) Huffman {
	h := Huffman{make([]level, len(perLength))}
	var l level
	for length, count := range perLength {
		l = level{(l.word + uint64(l.count)) << 1, l.symbol + l.count, count}
		h.levels[length] = l
	}
	return h
}

// Len returns the number of symbols.
func (h Huffman) Len() int {
	if len(h.levels) == 0 {
		return 0
	}
	last := h.levels[len(h.levels)-1]
	return last.symbol + last.count
}

// Codeword returns the codeword of a symbol. Its first bit is the most significant.
func (h Huffman) Codeword(symbol int) (word uint64, length int) {
	for symbol >= h.levels[length].symbol+h.levels[length].count {
		length++
	}
	l := h.levels[length]
	return l.word + uint64(symbol-l.symbol), length
}

// Symbol returns, in constant time, the symbol that has the given codeword.
func (h Huffman) Symbol(word uint64, length int) (symbol int, ok bool) {
	if length >= len(h.levels) {
		return 0, false
	}
	l := h.levels[length]
	return l.symbol + int(word-l.word), word-l.word < uint64(l.count)
}

// IndexBytes returns the size of the code in memory.
func (h Huffman) IndexBytes() int { return 24 * len(h.levels) }

// Append appends, as gamma codes, the number of lengths from 0 to the longest,
// and then the number of codewords of each.
func (h Huffman) Append(b *bitvec.Bits) {
	AppendGamma(b, len(h.levels))
	for _, l := range h.levels {
		AppendGamma(b, l.count)
	}
}

// Huffman reads a code that [Huffman.Append] wrote.
func (r *Reader) Huffman() Huffman {
	lengths := r.Count()
	if r.failed = r.failed || lengths > 64; r.failed {
		return Huffman{}
	}
	perLength := make([]int, lengths)
	for i := range perLength {
		perLength[i] = r.Gamma()
	}
	return canonical(perLength)
}

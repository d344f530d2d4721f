package tree_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/naive"
)

// The tree 0(1 1 1 1 2) with m = 2 has the clusters "1 1", "1 1", "2" and the
// port "0*", in postorder. Their shapes are 0, 0, 1 and 2. Bits below read from
// right to left.
func TestATinyTreeByteByByte(t *testing.T) {
	want := slices.Concat(
		[]byte{95},                      // MarshalBinary: the length of the skeleton
		[]byte{6, 2, 0, 0, 0, 1, 3},     // header: m 2, k 0, plain, fresh uses marked, height 1, 3 labels
		[]byte{2, 8, 0b00101011},        // parentheses: (()()())
		[]byte{2, 4, 0b1101},            // fresh: all but the second cluster
		[]byte{1, 0},                    // words: the only codeword is empty
		[]byte{4, 0, 0, 1, 0b1},         // word lengths: 0
		[]byte{3, 10, 0b00101010, 0b01}, // codes: 1 code, a context of 0 labels, 1 length, 1 codeword of it
		[]byte{3, 1, 1, 0b0},            // symbols: shape 0
		[]byte{1, 0},                    // anchors: none
		[]byte{2, 1, 0},                 // contexts: none
		[]byte{2, 7, 0b1111000},         // degrees: (3), (0), (0), (0)
		[]byte{2, 7, 0b1110001},         // borders

		[]byte{5, 0, 0, 14, 0b00110010, 0b111011}, // runs: 1 2 0 2 0 1 0 0
		[]byte{4, 0, 0, 8, 0b10100100},            // roots: 2 2 1
		[]byte{3, 1, 4, 0b1110},                   // depths: 0 1 1 1
		[]byte{3, 0, 0, 0},                        // wide ports: none
		[]byte{3, 0, 0, 0},                        // tally lengths
		[]byte{0},                                 // tallies

		[]byte{5, 1, 1, 0b1, 2, 0b10},                     // volume shapes: 3
		[]byte{5, 2, 2, 0b11, 2, 0b10},                    // model lengths: 7
		[]byte{7, 42, 0x62, 0x82, 0x55, 0x52, 0xa5, 0x02}, // the model: the first root is 0*, 1 or 2, and the rest follows
		[]byte{5, 1, 1, 0b1, 2, 0b10},                     // page shapes: 3
		[]byte{5, 2, 2, 0b11, 2, 0b10},                    // page lengths: 7

		[]byte{2, 0x56, 0xab},    // the page's messages: 1/3 of the interval, 2/3, and 0, which takes no byte
		[]byte{0, 0, 5, 0b11010}, // their lengths: 1 1 0
	)
	labels, next := []tree.Label{0, 1, 1, 1, 1, 2}, -1
	tiny := naive.FromDepths([]int{0, 1, 1, 1, 1, 1}, func() tree.Label { next++; return labels[next] })
	if got := marshal(t, build(t, tiny, tree.Options{M: 2}, tree.NewBuilder)); !bytes.Equal(got, want) {
		t.Errorf("got\n% x\nwant\n% x", got, want)
	}
}

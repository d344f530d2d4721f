package coding_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/bitvec"
	"github.com/copse/copse/core/coding"
)

// skewed returns n descending weights of very different sizes.
func skewed(n int, r *rand.Rand) []int {
	weights := make([]int, n)
	for i := range weights {
		weights[i] = 1 + r.IntN(1<<r.IntN(20))
	}
	slices.Sort(weights)
	slices.Reverse(weights)
	return weights
}

func sum(weights []int) (total int) {
	for _, w := range weights {
		total += w
	}
	return total
}

func TestRangeCoderRoundTripsWithinAByteOfTheInformation(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		weights := skewed(1+r.IntN(1<<r.IntN(8)), r)
		dist := coding.AppendDistribution(nil, weights)
		message, information := make([]int, r.IntN(100)), 0.0
		encoder := coding.NewEncoder([]byte{0xff, 0})
		for i := range message {
			message[i] = r.IntN(1 + r.IntN(len(weights)))
			information += math.Log2(float64(sum(weights)) / float64(weights[message[i]]))
			encoder.Encode(dist, message[i])
		}
		out := encoder.Finish()
		if out[0] != 0xff || out[1] != 0 {
			t.Fatalf("the bytes before the message became % x", out[:2])
		}
		if size := float64(len(out) - 2); size > information/8+1.05 {
			t.Fatalf("%.1f bits took %v bytes", information, size)
		}
		decoder := coding.NewDecoder(out[2:])
		for i, want := range message {
			if got := decoder.Decode(dist); got != want {
				t.Fatalf("weights %v: symbol %d is %d, want %d", weights, i, got, want)
			}
		}
	}
}

// optimalCost merges the two lightest weights again and again.
func optimalCost(counts []int) (cost int) {
	for w := slices.Clone(counts); len(w) > 1; w = w[1:] {
		slices.Sort(w)
		w[1] += w[0]
		cost += w[1]
	}
	return cost
}

func TestHuffmanIsAnOptimalPrefixCode(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 500 {
		counts := skewed(1+r.IntN(40), r)
		var b bitvec.Bits
		coding.NewHuffman(counts).Append(&b)
		reader := coding.NewReader(&b)
		code := reader.Huffman()
		if !reader.Done() || code.Len() != len(counts) {
			t.Fatalf("%v: the code did not survive its bits", counts)
		}
		cost, words := 0, []string{}
		for symbol, count := range counts {
			word, length := code.Codeword(symbol)
			if got, ok := code.Symbol(word, length); !ok || got != symbol {
				t.Fatalf("%v: symbol %d decodes as %d", counts, symbol, got)
			}
			cost, words = cost+count*length, append(words, fmt.Sprintf("%0*b", length, word))
		}
		slices.Sort(words)
		for i := 1; i < len(words); i++ {
			if strings.HasPrefix(words[i], words[i-1]) {
				t.Fatalf("%v: %s is a prefix of %s", counts, words[i-1], words[i])
			}
		}
		if want := optimalCost(counts); cost != want {
			t.Fatalf("%v: cost %d, want %d", counts, cost, want)
		}
	}
}

func TestGammaRoundTripsAndFailsAtTheEnd(t *testing.T) {
	values := []int{0, 1, 2, 3, 62, 63, 64, 1 << 20, 1<<32 - 2}
	var b bitvec.Bits
	for _, x := range values {
		coding.AppendGamma(&b, x)
	}
	r := coding.NewReader(&b)
	for _, want := range values {
		if got := r.Gamma(); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	}
	if !r.Done() || r.Gamma() != 0 || r.Done() {
		t.Error("a read past the end must fail")
	}
}

func TestCountRefusesMoreItemsThanBits(t *testing.T) {
	var b bitvec.Bits
	coding.AppendGamma(&b, 1000)
	if r := coding.NewReader(&b); r.Count() != 0 || r.Done() {
		t.Error("accepted 1000 items in no bits")
	}
}

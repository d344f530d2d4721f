package bitvec_test

import (
	"encoding"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/copse/copse/core/bitvec"
)

type marshaler interface {
	encoding.BinaryAppender
	encoding.BinaryUnmarshaler
}

// reload passes a value through its bytes, and checks that no cut of them is accepted.
func reload(t *testing.T, from, to marshaler) {
	t.Helper()
	data, err := from.AppendBinary(nil)
	if err != nil {
		t.Fatal(err)
	}
	for n := range min(len(data), 40) {
		if to.UnmarshalBinary(data[:n]) == nil {
			t.Fatalf("%T accepted %d of its %d bytes", to, n, len(data))
		}
	}
	if err := to.UnmarshalBinary(data); err != nil {
		t.Fatal(err)
	}
}

var lengths = []int{0, 1, 63, 64, 65, 511, 512, 513, 1024, 20000}

func TestRankAndSelectAgreeWithCounting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, n := range lengths {
		for _, density := range []float64{0, 0.002, 0.1, 0.5, 0.998, 1} {
			var b bitvec.Bits
			want := make([]bool, n)
			for i := range want {
				want[i] = r.Float64() < density
				b.Append(want[i])
			}
			built, v := bitvec.NewVector(b), bitvec.Vector{}
			reload(t, &built, &v)
			ones := 0
			for i, bit := range want {
				if v.Get(i) != bit || v.Rank1(i) != ones || v.Rank0(i) != i-ones {
					t.Fatalf("n=%d, density %v: wrong bit or rank at %d", n, density, i)
				}
				if bit && v.Select1(ones) != i || !bit && v.Select0(i-ones) != i {
					t.Fatalf("n=%d, density %v: wrong select for %d", n, density, i)
				}
				if bit {
					ones++
				}
			}
			if v.Len() != n || v.Ones() != ones || v.Rank1(n) != ones {
				t.Fatalf("n=%d, density %v: wrong totals", n, density)
			}
		}
	}
}

func TestPackedKeepsValuesOfEveryWidth(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for width := range 57 {
		values := make([]int, 130)
		for i := range values {
			values[i] = r.IntN(1 << width)
		}
		built, p := bitvec.NewPacked(values), bitvec.Packed{}
		reload(t, &built, &p)
		for i, want := range values {
			if got := p.Get(i); got != want || p.Len() != len(values) {
				t.Fatalf("width %d: value %d of %d is %d, want %d", width, i, p.Len(), got, want)
			}
		}
	}
}

func TestSumsAgreeWithAdding(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for name, draw := range map[string]func() int{
		"zeros":  func() int { return 0 },
		"small":  func() int { return r.IntN(3) },
		"large":  func() int { return r.IntN(1 << 34) },
		"spikes": func() int { return r.IntN(100) / 99 * 50000 },
	} {
		for _, n := range lengths {
			values := make([]int, n)
			for i := range values {
				values[i] = draw()
			}
			built, s := bitvec.NewSums(values), bitvec.Sums{}
			reload(t, &built, &s)
			sum := 0
			for i, x := range values {
				if start, end := s.Span(i); start != sum || end != sum+x || s.Sum(i) != sum {
					t.Fatalf("%s, n=%d: value %d spans %d to %d, want %d to %d", name, n, i, start, end, sum, sum+x)
				}
				if x > 0 && (s.Find(sum) != i || s.Find(sum+x-1) != i) {
					t.Fatalf("%s, n=%d: Find misses value %d", name, n, i)
				}
				sum += x
			}
			if s.Len() != n || s.Total() != sum {
				t.Fatalf("%s, n=%d: wrong totals", name, n)
			}
		}
	}
}

func TestSumsRefuseTotalsThatFall(t *testing.T) {
	// One low bit each, 1 and then 0, under the same high bits.
	if err := new(bitvec.Sums).UnmarshalBinary([]byte{1, 2, 0b01, 2, 0b11}); err == nil {
		t.Error("accepted the totals 1, 0")
	}
	if err := new(bitvec.Sums).UnmarshalBinary([]byte{1, 2, 0b10, 2, 0b11}); err != nil {
		t.Errorf("refused the totals 0, 1: %v", err)
	}
}

func ExampleSums() {
	chapters := bitvec.NewSums([]int{12, 0, 30, 7})
	fmt.Println(chapters.Sum(3), chapters.Find(12))
	// Output: 42 2
}

package block

import (
	"bytes"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// roundTrip returns the form of a group of values, and fails unless the group can be had back.
func roundTrip(t *testing.T, values []string) form {
	t.Helper()
	group := []byte(strings.Join(values, "\xFF") + "\xFF")
	packed, f := new(decimals).pack(nil, group)
	if f == 0 {
		return 0
	}
	if got, ok := unpackDecimals(nil, packed, int(f)); !ok || !bytes.Equal(got, group) {
		t.Fatalf("%q comes back as %q", group, got)
	}
	return f
}

// walks returns the points of a random walk in so many dimensions, with digits as for strconv.
func walks(rng *rand.Rand, dimensions, digits int) (values []string) {
	at := []int{-20, 5_000_000, -70_000_000, 900_000_000}
	for i := range 400 {
		at[i%dimensions] += rng.IntN(41) - 20
		values = append(values, strconv.FormatFloat(float64(at[i%dimensions])/1e5, 'f', digits, 64))
	}
	return values
}

func TestNearbyDecimalsAreStoredAsDifferences(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for dimensions := 1; dimensions <= maxStride; dimensions++ {
		for _, digits := range []int{-1, 5, 6} {
			if f := roundTrip(t, walks(rng, dimensions, digits)); int(f) != dimensions {
				t.Errorf("a walk in %d dimensions with %d digits has the form %d", dimensions, digits, f)
			}
		}
	}
}

func TestEveryValueAmongDecimalsComesBackAsWritten(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	odd := []string{"", "-0", "-0.0", "0.50", "1e5", "999999999999999999", "-9999999999999.99999", "18446744073709551616", "0.0000000000000000001"}
	for range 2000 {
		text := make([]byte, rng.IntN(5))
		for i := range text {
			text[i] = "001-."[rng.IntN(5)]
		}
		odd = append(odd, string(text))
	}
	shortest, fixed, packed := walks(rng, 2, -1), walks(rng, 2, 5), 0
	for _, value := range odd {
		for _, values := range [][]string{shortest, fixed} {
			if roundTrip(t, append(values[:100:100], value)) != 0 {
				packed++
			}
		}
	}
	if packed < 100 {
		t.Errorf("only %d groups were packed", packed)
	}
}

func TestForgedDecimalsAreRefusedOrRead(t *testing.T) {
	lowest := []byte{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 1}
	if got, ok := unpackDecimals(nil, append([]byte{18, 18}, lowest...), 1); !ok || string(got) != "-9.223372036854775808\xFF" {
		t.Errorf("the lowest number is %q", got)
	}
	for _, packed := range [][]byte{{}, {19, 0, 2}, {1, 2, 2}, {0, 0, 0x80}, append([]byte{18, 18}, make([]byte, MaxSize)...)} {
		if _, ok := unpackDecimals(nil, packed, 1); ok {
			t.Errorf("%.20x is taken", packed)
		}
	}
}

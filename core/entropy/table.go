package entropy

import "math/bits"

// A pair is the key of everything that this package counts.
type pair struct {
	a uint32
	b uint64
}

// A table numbers pairs from 0, in order of first appearance. Its zero value
// is empty.
//
// It takes the place of a map, which is several times slower in WebAssembly,
// and whose order would make sums of floats differ from run to run.
type table struct {
	keys  []pair   // by number
	slots []uint32 // linear probing, at most half full: a number plus 1, or 0 if free
	shift uint8    // turns a hash into a slot
}

// number returns the number of key, giving it the next one if it is new.
func (t *table) number(key pair) uint32 {
	if 2*len(t.keys) >= len(t.slots) {
		t.grow()
	}
	for i := t.home(key); ; i = (i + 1) & (len(t.slots) - 1) {
		n := t.slots[i]
		if n == 0 {
			t.keys = append(t.keys, key)
			t.slots[i] = uint32(len(t.keys))
			return t.slots[i] - 1
		}
		if t.keys[n-1] == key {
			return n - 1
		}
	}
}

func (t *table) home(key pair) int {
	return int(mix(key.b^uint64(key.a)<<32) >> t.shift)
}

func (t *table) grow() {
	t.slots = make([]uint32, max(64, 2*len(t.slots)))
	t.shift = uint8(bits.LeadingZeros64(uint64(len(t.slots) - 1)))
	for n, key := range t.keys {
		i := t.home(key)
		for t.slots[i] != 0 {
			i = (i + 1) & (len(t.slots) - 1)
		}
		t.slots[i] = uint32(n + 1)
	}
}

// mix is a bijection in which every bit of x reaches every bit of the result.
func mix(x uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15 // 2⁶⁴/φ, an odd number
	x = (x ^ x>>32) * golden
	x = (x ^ x>>29) * golden
	return x ^ x>>32
}

// A tally counts pairs. Its zero value is empty.
type tally struct {
	table
	counts []int // by number
}

func (t *tally) add(key pair, count int) {
	n := t.number(key)
	if int(n) == len(t.counts) {
		t.counts = append(t.counts, 0)
	}
	t.counts[n] += count
}

// count returns the count of a key that was added.
func (t *tally) count(key pair) int { return t.counts[t.number(key)] }

package bitvec

import "math/bits"

const (
	blockWords = 8 // one cache line
	blockBits  = 64 * blockWords
	sampleRate = 512
)

// A Vector is a fixed string of bits with rank and select.
//
// It keeps a count for each block of 512 bits, and the block of every 512th one
// and every 512th zero: 19% over the bits themselves. Rank reads one block.
// Select does too, after a binary search between two samples, which is a step
// or two unless the wanted bits are rare there.
type Vector struct {
	bits    Bits
	before  []int       // the ones before each block, and lastly all of them
	samples [2][]uint32 // for zeros and for ones
}

// NewVector indexes b, which must not change afterwards.
func NewVector(b Bits) Vector {
	blocks := (b.n + blockBits - 1) / blockBits
	v := Vector{bits: b, before: make([]int, blocks+1)}
	for block := range blocks {
		ones := v.before[block]
		for _, w := range b.words[block*blockWords : min((block+1)*blockWords, len(b.words))] {
			ones += bits.OnesCount64(w)
		}
		v.before[block+1] = ones
		for bit, count := range [2]int{min((block+1)*blockBits, b.n) - ones, ones} {
			if len(v.samples[bit])*sampleRate < count {
				v.samples[bit] = append(v.samples[bit], uint32(block))
			}
		}
	}
	for bit := range v.samples {
		v.samples[bit] = append(v.samples[bit], uint32(blocks)) // ends the last search
	}
	return v
}

// Len returns the number of bits.
func (v *Vector) Len() int { return v.bits.n }

// Ones returns the number of ones.
func (v *Vector) Ones() int { return v.before[len(v.before)-1] }

// Get reports whether bit i is 1.
func (v *Vector) Get(i int) bool { return v.bits.Get(i) }

// Byte returns the eight bits from position 8*i on.
func (v *Vector) Byte(i int) byte { return v.bits.Byte(i) }

// Rank1 returns the number of ones before position i, for 0 <= i <= Len.
func (v *Vector) Rank1(i int) int {
	block, word := i/blockBits, i>>6
	rank := v.before[block]
	for _, w := range v.bits.words[block*blockWords : word] {
		rank += bits.OnesCount64(w)
	}
	if i&63 != 0 {
		rank += bits.OnesCount64(v.bits.words[word] << (-i & 63))
	}
	return rank
}

// Rank0 returns the number of zeros before position i, for 0 <= i <= Len.
func (v *Vector) Rank0(i int) int { return i - v.Rank1(i) }

// Select1 returns the position of the one that has k ones before it. There must be such a one.
func (v *Vector) Select1(k int) int { return v.find(1, k) }

// Select0 returns the position of the zero that has k zeros before it. There must be such a zero.
func (v *Vector) Select0(k int) int { return v.find(0, k) }

func (v *Vector) find(bit, k int) int {
	samples := v.samples[bit]
	lo, hi := int(samples[k/sampleRate]), int(samples[k/sampleRate+1])
	for lo < hi {
		if mid := (lo + hi + 1) >> 1; v.countBefore(bit, mid) <= k {
			lo = mid
		} else {
			hi = mid - 1
		}
	}
	k -= v.countBefore(bit, lo)
	flip := uint64(bit) - 1 // turns the wanted bits into ones
	for word := lo * blockWords; ; word++ {
		w := v.bits.words[word] ^ flip
		count := bits.OnesCount64(w)
		if k < count {
			return word<<6 + selectInWord(w, k)
		}
		k -= count
	}
}

func (v *Vector) countBefore(bit, block int) int {
	if bit == 0 {
		return block*blockBits - v.before[block]
	}
	return v.before[block]
}

// selectInWord returns the position of the one in w that has k ones below it.
func selectInWord(w uint64, k int) int {
	const eachByte, topBits = 0x0101010101010101, 0x8080808080808080
	sums := w - w>>1&0x5555555555555555
	sums = sums&0x3333333333333333 + sums>>2&0x3333333333333333
	sums = (sums + sums>>4) & 0x0f0f0f0f0f0f0f0f * eachByte // byte i: the ones in bytes 0 to i
	// Subtracting in all bytes at once leaves a top bit where the sum is at most k.
	shift := bits.OnesCount64(((uint64(k)*eachByte|topBits)-sums)&topBits) * 8 & 63
	k -= int(byte(sums << 8 >> shift))
	return shift + int(selectInByte[byte(w>>shift)][k&7])
}

var selectInByte = func() (table [256][8]uint8) {
	for b := range table {
		for k, rest := 0, uint8(b); rest != 0; k, rest = k+1, rest&(rest-1) {
			table[b][k] = uint8(bits.TrailingZeros8(rest))
		}
	}
	return table
}()

// IndexBytes returns the size of the directories.
func (v *Vector) IndexBytes() int {
	return 8*len(v.before) + 4*(len(v.samples[0])+len(v.samples[1]))
}

// AppendBinary appends the bits as [Bits.AppendBinary] does.
func (v *Vector) AppendBinary(dst []byte) ([]byte, error) { return v.bits.AppendBinary(dst) }

// UnmarshalBinary reads what AppendBinary wrote.
func (v *Vector) UnmarshalBinary(data []byte) error {
	var b Bits
	if err := b.UnmarshalBinary(data); err != nil {
		return err
	}
	*v = NewVector(b)
	return nil
}

package bitvec

import "math/bits"

// Sums is a fixed array of nonnegative integers that answers partial sums: the
// paper's "succinct partial sums".
//
// It holds the running totals in the Elias-Fano code. The low bits of each are
// stored as they are, and the rest in unary. For n values that add up to t, that
// is at most 2 + log(t/n) bits a value, and a sum costs one select.
type Sums struct {
	width int    // the number of low bits
	low   Bits   // those of the total after each value
	high  Vector // the total after value i sets bit i + total>>width
}

// NewSums encodes the values.
func NewSums[T Count](values []T) Sums {
	total := 0
	for _, x := range values {
		total += int(x)
	}
	// A bit more for each value halves the zeros in high, which pays while they outnumber 2n.
	s := Sums{width: bits.Len(uint(total / max(2*len(values), 1)))}
	s.low.words = make([]uint64, 0, (len(values)*s.width+63)/64)
	high := Zeros(len(values) + total>>s.width)
	total = 0
	for i, x := range values {
		total += int(x)
		s.low.AppendUint(uint64(total), s.width)
		high.Set(i + total>>s.width)
	}
	s.high = NewVector(high)
	return s
}

// Len returns the number of values.
func (s *Sums) Len() int { return s.high.Ones() }

// Total returns the sum of all values.
func (s *Sums) Total() int { return s.Sum(s.Len()) }

// Sum returns the sum of the first i values, for 0 <= i <= Len.
func (s *Sums) Sum(i int) int {
	if i == 0 {
		return 0
	}
	return s.after(i-1, s.high.Select1(i-1))
}

// Span returns Sum(i) and Sum(i+1), whose difference is value i.
func (s *Sums) Span(i int) (start, end int) {
	pos := s.high.Select1(i)
	end = s.after(i, pos)
	// The one before is nearly always in the same word.
	if below := s.high.bits.words[pos>>6] & (1<<(pos&63) - 1); below != 0 {
		return s.after(i-1, pos&^63+bits.Len64(below)-1), end
	}
	return s.Sum(i), end
}

// Find returns the i for which Sum(i) <= x < Sum(i+1), for 0 <= x < Total.
func (s *Sums) Find(x int) int {
	// The totals with x's high bits lie between two consecutive zeros.
	bucket, lo, hi := x>>s.width, 0, s.Len()
	if bucket > 0 {
		lo = s.high.Select0(bucket-1) - (bucket - 1)
	}
	if bucket < s.high.Len()-hi {
		hi = s.high.Select0(bucket) - bucket
	}
	for lo < hi {
		if mid := (lo + hi) >> 1; s.after(mid, mid+bucket) <= x {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// after returns the total after value i, whose one in high is at pos.
func (s *Sums) after(i, pos int) int {
	return (pos-i)<<(s.width&63) | int(s.low.Uint(i*s.width, s.width))
}

// IndexBytes returns the size of the directories.
func (s *Sums) IndexBytes() int { return s.high.IndexBytes() }

// AppendBinary appends the width as a byte, and then low and high as [Bits].
func (s *Sums) AppendBinary(dst []byte) ([]byte, error) {
	return s.high.AppendBinary(s.low.appendTo(append(dst, byte(s.width))))
}

// UnmarshalBinary reads what AppendBinary wrote.
func (s *Sums) UnmarshalBinary(data []byte) error {
	if len(data) == 0 {
		return ErrCorrupt
	}
	s.width = int(data[0])
	rest, ok := s.low.parse(data[1:])
	if !ok || s.high.UnmarshalBinary(rest) != nil {
		return ErrCorrupt
	}
	zeros := s.high.Len() - s.Len()
	if s.low.n != s.Len()*s.width || zeros >= maxInt>>s.width || !s.ascends() {
		return ErrCorrupt
	}
	return nil
}

// ascends reports whether no total is less than the one before it.
func (s *Sums) ascends() bool {
	i, last := 0, 0
	for word, w := range s.high.bits.words {
		for ; w != 0; w &= w - 1 {
			total := s.after(i, word<<6+bits.TrailingZeros64(w))
			if total < last {
				return false
			}
			i, last = i+1, total
		}
	}
	return true
}

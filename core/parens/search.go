package parens

import "math"

// The excess at a position counts the parenthesis there. A search crosses
// bytes, then ever larger ranges whose minimum shows that the answer is not in
// them, and comes down the same way into the byte where it is.

const (
	blockBits = 256
	fanout    = 8
)

// A minimum is the least excess in a range, and how many positions have it.
type minimum struct{ excess, count int32 }

func (m *minimum) merge(other minimum) {
	if other.excess < m.excess {
		*m = other
	} else if other.excess == m.excess {
		m.count += other.count
	}
}

// visits returns how many positions in the range have an excess of level,
// given that none has less.
func (m minimum) visits(level int) int {
	if int(m.excess) == level {
		return int(m.count)
	}
	return 0
}

// A byteSummary tells what eight parentheses do to an excess of 0.
type byteSummary struct{ change, least, count int8 }

func (s byteSummary) from(excess int) minimum {
	return minimum{int32(excess) + int32(s.least), int32(s.count)}
}

var summaries = func() (table [256]byteSummary) {
	for b := range table {
		excess, m := int32(0), minimum{excess: math.MaxInt32}
		for i := range 8 {
			excess += int32(b>>i&1)*2 - 1
			m.merge(minimum{excess, 1})
		}
		table[b] = byteSummary{int8(excess), int8(m.excess), int8(m.count)}
	}
	return table
}()

// summary returns that of the n positions from pos on, which lie in one byte.
// Opening parentheses pad them, since those change no minimum.
func (t *Tree) summary(pos, n int) byteSummary {
	s := summaries[t.bits.Byte(pos>>3)>>(pos&7)|0xff<<n]
	s.change -= int8(8 - n)
	return s
}

// step returns what the parenthesis at pos adds to the excess.
func (t *Tree) step(pos int) int { return int(t.bits.Byte(pos>>3)>>(pos&7)&1)*2 - 1 }

func (t *Tree) buildMinima() {
	n := t.bits.Len()
	level := make([]minimum, (n+blockBits-1)/blockBits)
	for i := range level {
		level[i] = t.scanMinimum(i*blockBits, min((i+1)*blockBits, n))
	}
	t.minima = append(t.minima, level)
	for len(level) > 1 {
		above := make([]minimum, (len(level)+fanout-1)/fanout)
		for i, m := range level {
			if i%fanout == 0 {
				above[i/fanout] = m
			} else {
				above[i/fanout].merge(m)
			}
		}
		level = above
		t.minima = append(t.minima, level)
	}
}

// scanMinimum returns the minimum of the positions [from, to).
func (t *Tree) scanMinimum(from, to int) minimum {
	m, excess := minimum{excess: math.MaxInt32}, t.Depth(from)
	for pos := from; pos < to; {
		n := min(8-pos&7, to-pos)
		s := t.summary(pos, n)
		m.merge(s.from(excess))
		pos, excess = pos+n, excess+int(s.change)
	}
	return m
}

// least returns the least excess at the positions [from, to).
func (t *Tree) least(from, to int) int {
	lo, hi := (from+blockBits-1)/blockBits, to/blockBits
	if lo >= hi {
		return int(t.scanMinimum(from, to).excess)
	}
	least := min(t.scanMinimum(from, lo*blockBits).excess, t.scanMinimum(hi*blockBits, to).excess)
	for height := 0; lo < hi; height, lo, hi = height+1, lo/fanout, hi/fanout {
		level := t.minima[height]
		for ; lo < hi && lo%fanout != 0; lo++ {
			least = min(least, level[lo].excess)
		}
		for ; lo < hi && hi%fanout != 0; hi-- {
			least = min(least, level[hi-1].excess)
		}
	}
	return int(least)
}

// forward returns the first position from pos on whose excess is below level,
// or is level after skip such positions have passed. One must exist. The excess
// before pos is given.
func (t *Tree) forward(pos, excess, level, skip int) int {
	passes := func(m minimum) bool {
		if int(m.excess) < level || m.visits(level) > skip {
			return false
		}
		skip -= m.visits(level)
		return true
	}
	for {
		s := t.summary(pos, 8-pos&7)
		if !passes(s.from(excess)) {
			for excess += t.step(pos); passes(minimum{int32(excess), 1}); excess += t.step(pos) {
				pos++
			}
			return pos
		}
		if pos, excess = pos|7+1, excess+int(s.change); pos%blockBits != 0 {
			continue
		}
		height, i := 0, pos/blockBits
		for passes(t.minima[height][i]) {
			if i++; i%fanout == 0 {
				height, i = height+1, i/fanout
			}
		}
		for ; height > 0; height-- {
			for i *= fanout; passes(t.minima[height-1][i]); {
				i++
			}
		}
		pos = i * blockBits
		excess = t.Depth(pos)
	}
}

// backward returns the start of the longest stretch of positions before end
// whose excess is at least level, and how many of them have exactly level. The
// excess before end is given, and must be at least level.
func (t *Tree) backward(end, excess, level int) (start, visits int) {
	passes := func(m minimum) bool {
		if int(m.excess) < level {
			return false
		}
		visits += m.visits(level)
		return true
	}
	for end > 0 {
		first := (end - 1) &^ 7
		s := t.summary(first, end-first)
		if !passes(s.from(excess - int(s.change))) {
			for ; passes(minimum{int32(excess), 1}); excess -= t.step(end) {
				end--
			}
			return end, visits
		}
		if end, excess = first, excess-int(s.change); end%blockBits != 0 {
			continue
		}
		height, i := 0, end/blockBits // the ranges before i are still to pass
		for i > 0 && passes(t.minima[height][i-1]) {
			if i--; i%fanout == 0 {
				height, i = height+1, i/fanout
			}
		}
		for ; height > 0 && i > 0; height-- {
			for i *= fanout; passes(t.minima[height-1][i-1]); {
				i--
			}
		}
		end = i * blockBits
		excess = t.Depth(end)
	}
	return 0, visits
}

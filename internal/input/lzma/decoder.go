// Package lzma reads LZMA, LZMA2 and the xz files that have no other filter.
//
// The libraries make a call for each bit, which is slow, above all in WebAssembly.
// They also allocate all of a dictionary before they read a byte.
package lzma

import (
	"errors"
	"io"
	"math/bits"
)

// MaxDictionary is the largest that a stream may ask for.
const MaxDictionary = 256 << 20

// Why data that may well be sound is not read.
var (
	ErrDictionary  = errors.New("the dictionary is too large")
	ErrUnsupported = errors.New("a filter or a kind of checksum is not supported")
)

var errCorrupt = errors.New("data is corrupt")

const (
	states        = 12 // what the last few symbols were
	literalStates = 7  // in these the last was a literal
	maxPositions  = 16
	minLength     = 2
	endMark       = 1<<32 - 1 // as a distance
)

// A model has the probabilities of all but literals.
type model struct {
	isMatch, isLong                         [states][maxPositions]probability
	isRepeat, notFirst, notSecond, notThird [states]probability
	slots                                   [4][64]probability
	near                                    [14][32]probability // the low bits of a short distance, by slot
	align                                   [16]probability     // and of a long one
	lengths, repeatLengths                  lengthModel
}

type lengthModel struct {
	notLow, notMiddle probability
	low, middle       [maxPositions][8]probability
	high              [256]probability
}

func (m *model) reset() {
	for state := range states {
		even(m.isMatch[state][:], m.isLong[state][:])
	}
	for i := range m.slots {
		even(m.slots[i][:])
	}
	for i := range m.near {
		even(m.near[i][:])
	}
	even(m.isRepeat[:], m.notFirst[:], m.notSecond[:], m.notThird[:], m.align[:], m.lengths.high[:])
	for position := range maxPositions {
		even(m.lengths.low[position][:], m.lengths.middle[position][:])
	}
	m.lengths.notLow, m.lengths.notMiddle = certain/2, certain/2
	m.repeatLengths = m.lengths
}

// even makes 0 and 1 equally likely.
func even(tables ...[]probability) {
	for _, table := range tables {
		for i := range table {
			table[i] = certain / 2
		}
	}
}

// A decoder turns symbols into text.
type decoder struct {
	window
	in    *input
	coder coder

	contextBits, literalMask, positionMask int // lc, and the masks of lp and pb

	model     model
	literals  [][0x300]probability
	state     int
	distances [4]uint32 // of the last matches, less one
	pending   int       // bytes of the last match that are yet to be copied
}

// setProperties takes the byte that holds lc, lp and pb.
func (d *decoder) setProperties(p byte) error {
	if p >= 9*5*5 {
		return errCorrupt
	}
	d.contextBits, d.literalMask, d.positionMask = int(p%9), 1<<(p/9%5)-1, 1<<(p/45)-1
	if n := (d.literalMask + 1) << d.contextBits; n != len(d.literals) {
		d.literals = make([][0x300]probability, n)
	}
	return nil
}

func (d *decoder) resetState() {
	d.state, d.distances, d.pending = 0, [4]uint32{}, 0
	d.model.reset()
	for i := range d.literals {
		even(d.literals[i][:])
	}
}

// startCoder reads the five bytes at the start of the input.
func (d *decoder) startCoder() error {
	in := d.in
	d.coder = coder{1<<32 - 1, uint32(in[1])<<24 | uint32(in[2])<<16 | uint32(in[3])<<8 | uint32(in[4]), 5}
	if in[0] != 0 {
		return errCorrupt
	}
	return nil
}

// decode fills the window as far as end. It begins no symbol past the input's offset stop, and
// fails at one that goes past size. At the mark that may end a stream it returns [io.EOF].
func (d *decoder) decode(end, stop, size int) (err error) {
	d.pending = d.repeat(int(d.distances[0]), d.pending, end)
	c, in, m := d.coder, d.in, &d.model
	for d.at < end && c.at <= stop {
		position := (d.base + d.at) & d.positionMask & (maxPositions - 1)
		var isMatch bool
		if c, isMatch = c.filled(in).choice(&m.isMatch[d.state][position]); !isMatch {
			var literal uint32
			if c, literal = d.literal(c); c.at <= size {
				d.text[d.at] = byte(literal)
				d.at++
			}
			continue
		}
		var length int
		if c, length = d.match(c, position); c.at > size {
			break
		} else if !d.reaches(d.distances[0]) {
			if err = errCorrupt; d.distances[0] == endMark {
				err = io.EOF
			}
			break
		}
		d.pending = d.repeat(int(d.distances[0]), length, end)
	}
	if d.coder = c; c.at > size {
		return io.ErrUnexpectedEOF
	}
	return err
}

var afterLiteral = [states]int{0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5}

func (d *decoder) literal(c coder) (coder, uint32) {
	probabilities := &d.literals[(d.base+d.at)&d.literalMask<<d.contextBits+int(d.back(0))>>(8-d.contextBits)]
	state := d.state
	if d.state = afterLiteral[state]; state < literalStates {
		return c.tree(d.in, probabilities[:0x100])
	}
	return c.matchedLiteral(d.in, probabilities, uint32(d.back(int(d.distances[0]))))
}

// match decodes a match's length, and makes its distance the first.
func (d *decoder) match(c coder, position int) (_ coder, length int) {
	in, m, state, r := d.in, &d.model, d.state, &d.distances
	next := func(afterLiteral, afterMatch int) {
		if d.state = afterMatch; state < literalStates {
			d.state = afterLiteral
		}
	}
	var one bool
	if c, one = c.filled(in).choice(&m.isRepeat[state]); !one {
		next(7, 10)
		r[3], r[2], r[1] = r[2], r[1], r[0]
		c, length = m.lengths.decode(c, in, position)
		c, r[0] = m.distance(c, in, length)
		return c, length
	}
	if c, one = c.filled(in).choice(&m.notFirst[state]); !one {
		if c, one = c.filled(in).choice(&m.isLong[state][position]); !one {
			next(9, 11)
			return c, 1
		}
	} else if c, one = c.filled(in).choice(&m.notSecond[state]); !one {
		r[0], r[1] = r[1], r[0]
	} else if c, one = c.filled(in).choice(&m.notThird[state]); !one {
		r[0], r[1], r[2] = r[2], r[0], r[1]
	} else {
		r[0], r[1], r[2], r[3] = r[3], r[0], r[1], r[2]
	}
	next(8, 11)
	return m.repeatLengths.decode(c, in, position)
}

func (m *lengthModel) decode(c coder, in *input, position int) (coder, int) {
	probabilities, least := m.low[position][:], minLength
	c, longer := c.filled(in).choice(&m.notLow)
	if longer {
		probabilities, least = m.middle[position][:], minLength+8
		if c, longer = c.filled(in).choice(&m.notMiddle); longer {
			probabilities, least = m.high[:], minLength+16
		}
	}
	c, n := c.tree(in, probabilities)
	return c, least + int(n)
}

// distance decodes a slot, which gives the size and the top two bits, and then the rest.
func (m *model) distance(c coder, in *input, length int) (coder, uint32) {
	c, slot := c.tree(in, m.slots[min(length-minLength, 3)][:])
	if slot < 4 {
		return c, slot
	}
	size := slot/2 - 1
	distance, probabilities := (2|slot&1)<<size, m.align[:]
	if slot < uint32(len(m.near)) {
		probabilities = m.near[slot][:1<<size]
	} else {
		var middle uint32
		c, middle = c.direct(in, size-4)
		distance, size = distance+middle<<4, 4
	}
	c, low := c.tree(in, probabilities) // lowest bit first
	return c, distance + uint32(bits.Reverse8(uint8(low)))>>(8-size)
}

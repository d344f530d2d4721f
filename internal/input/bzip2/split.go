package bzip2

import (
	"bufio"
	"math/bits"
	"slices"
)

// A block, and the end of a stream, each begin at any bit with a magic
// number and a checksum.
const (
	noMagic    = 0
	blockMagic = 0x314159265359
	endMagic   = 0x177245385090

	magicBits  = 48
	headerBits = magicBits + 32

	// maxSection is more than a block can take: 900,000 codes of 20 bits, and their tables.
	maxSection = 3 << 20
)

// A section is the bits from one magic number to the next.
type section struct {
	magic    uint64 // noMagic if it goes on from a section that grew too long
	data     []byte
	from, to int  // bits of data; from is in its first byte
	last     bool // in the file
}

func (s section) size() int { return s.to - s.from }

func (s section) checksum() uint32 {
	return uint32((&bitReader{s.data, s.from + magicBits}).read(32))
}

// join returns s together with the section after it.
func (s section) join(next section) section {
	whole := s.to / 8
	return section{s.magic, slices.Concat(s.data[:whole], next.data), s.from, 8*whole + next.to, next.last}
}

// A splitter cuts a file into sections.
type splitter struct {
	src    *bufio.Reader
	err    error   // that ended it
	open   section // as far as it has been read
	window uint64  // the last bytes read, the latest lowest
}

// endings has, for each value of the window's second byte, a bit for each distance
// from the window's end at which a magic number could then end.
var endings = func() (table [256]uint8) {
	for shift := range 8 {
		table[uint8(uint64(blockMagic)<<shift>>8)] |= 1 << shift
		table[uint8(uint64(endMagic)<<shift>>8)] |= 1 << shift
	}
	return table
}()

func (p *splitter) next() (s section, ok bool) {
	for p.err == nil {
		var c byte
		if c, p.err = p.src.ReadByte(); p.err != nil {
			p.open.to, p.open.last = 8*len(p.open.data), true
			return p.open, true
		}
		p.open.data, p.window = append(p.open.data, c), p.window<<8|uint64(c)
		for shifts := endings[uint8(p.window>>8)]; shifts != 0; shifts &= shifts - 1 {
			shift := bits.TrailingZeros8(shifts)
			magic, at := p.window>>shift&(1<<magicBits-1), 8*len(p.open.data)-shift-magicBits
			if (magic == blockMagic || magic == endMagic) && at >= p.open.from {
				if s = p.cut(at, magic); s.size() > 0 {
					return s, true
				}
				break
			}
		}
		if len(p.open.data) > maxSection {
			const kept = 16 // for a stream's header and a magic number, which may have begun
			return p.cut(8*(len(p.open.data)-kept), noMagic), true
		}
	}
	return section{}, false
}

// cut ends the open section at a bit, where the next begins.
func (p *splitter) cut(at int, magic uint64) section {
	s := p.open
	p.open = section{magic: magic, data: slices.Clone(s.data[at/8:]), from: at % 8}
	s.data, s.to = s.data[:(at+7)/8], at
	return s
}

package bzip2

import (
	"encoding/binary"
	"slices"
)

const (
	maxBlock  = 900_000
	groupSize = 50 // symbols that use one code
)

// A Decoder does the jobs of a [Pool], one at a time. The zero value is ready to use.
type Decoder struct {
	in        bitReader
	used      []byte // the bytes that the block has, the latest first
	codes     [6]code
	selectors []byte // of each group's code
	column    []byte // the last of the sorted rotations
	inverter  inverter
}

// asJob returns the bit at which a block begins in its first byte, and its bytes.
func (s section) asJob() []byte { return slices.Concat([]byte{byte(s.from)}, s.data) }

// parseResult returns a block's runs, and how many bits it took. That is more than
// there were if it has no end, and 0 if it is malformed.
func parseResult(result []byte) (runs []byte, size int) {
	return result[4:], int(binary.LittleEndian.Uint32(result))
}

// Decode appends a job's result to dst.
func (d *Decoder) Decode(dst, job []byte) []byte {
	from := int(job[0])
	d.in = bitReader{job[1:], from + headerBits}
	randomised, origin := d.in.read(1), d.in.read(24) // no version since 0.9.5 of 1999 randomises
	ok := randomised == 0 && d.readCodes() && d.readColumn() && origin < len(d.column)
	switch overrun := d.in.at+maxCodeBits > 8*len(d.in.data); {
	case ok:
		return d.inverter.invert(binary.LittleEndian.AppendUint32(dst, uint32(d.in.at-from)), d.column, origin)
	case overrun:
		return binary.LittleEndian.AppendUint32(dst, 1<<31-1)
	}
	return binary.LittleEndian.AppendUint32(dst, 0)
}

// readCodes reads which bytes are used, which code each group has, and those codes.
func (d *Decoder) readCodes() bool {
	d.used = d.used[:0]
	for row, rows := 0, d.in.read(16); row < 16; row++ {
		for i := 0; i < 16 && rows>>(15-row)&1 == 1; i++ {
			if d.in.read(1) == 1 {
				d.used = append(d.used, byte(16*row+i))
			}
		}
	}
	codes, groups := d.in.read(3), d.in.read(15)
	if len(d.used) == 0 || codes < 2 || codes > len(d.codes) || !d.readSelectors(codes, groups) {
		return false
	}
	lengths := make([]uint8, len(d.used)+2, maxSymbols)
	for i := range codes {
		if !d.readLengths(lengths) || !d.codes[i].init(lengths) {
			return false
		}
	}
	return true
}

func (d *Decoder) readSelectors(codes, groups int) bool {
	recent := []byte{0, 1, 2, 3, 4, 5}
	d.selectors = d.selectors[:0]
	for range groups {
		rank := 0
		for d.in.read(1) == 1 {
			if rank++; rank == codes {
				return false
			}
		}
		d.selectors = append(d.selectors, moveToFront(recent, rank))
	}
	return true
}

// readLengths reads each as steps up or down from the last.
func (d *Decoder) readLengths(lengths []uint8) bool {
	length := d.in.read(5)
	for i := range lengths {
		for ; ; length += 1 - 2*d.in.read(1) {
			if length < 1 || length > maxCodeBits {
				return false
			} else if d.in.read(1) == 0 {
				break
			}
		}
		lengths[i] = uint8(length)
	}
	return true
}

func moveToFront(list []byte, rank int) byte {
	c := list[rank]
	if rank < 8 { // as most are, and a call would cost more
		for ; rank > 0; rank-- {
			list[rank] = list[rank-1]
		}
	} else {
		copy(list[1:], list[:rank])
	}
	list[0] = c
	return c
}

// readColumn reads symbols up to the one that ends the block. 0 and 1 are the digits of
// how often the latest byte repeats, and any other is one more than a byte's rank.
func (d *Decoder) readColumn() bool {
	column, end := d.column[:0], len(d.used)+1
	repeats, digit := 0, 1
	for _, selector := range d.selectors {
		c := &d.codes[selector]
		for range groupSize {
			bits := d.in.peek()
			entry := c.quick[bits>>(64-quickBits)]
			if entry == 0 {
				entry = c.long(bits)
			}
			d.in.at += int(entry & lengthMask)
			symbol := int(entry >> symbolShift)
			if symbol < 2 {
				if repeats, digit = repeats+digit<<symbol, 2*digit; repeats > maxBlock {
					return false
				}
				continue
			}
			if len(column)+repeats > maxBlock || symbol > end {
				return false
			}
			column, repeats, digit = appendRepeated(column, d.used[0], repeats), 0, 1
			if symbol == end {
				d.column = column
				return true
			}
			column = append(column, moveToFront(d.used, symbol-1))
		}
	}
	return false
}

func appendRepeated(dst []byte, c byte, count int) []byte {
	for word := uint64(c) * 0x0101010101010101; count > 0; count -= 8 {
		dst = binary.LittleEndian.AppendUint64(dst, word)[:len(dst)+min(count, 8)]
	}
	return dst
}

package block

import (
	"encoding/binary"
	"math/bits"
)

// Coordinates, times and serial numbers seldom repeat, so zstd can do little with
// their digits, but each is near an earlier one. A group of them is stored as those
// differences. Its form is its stride: how far back that earlier number is, as 2 is
// for pairs of coordinates.

const (
	maxStride = 4
	maxDigits = 18 // of a number times 10^scale, so that any difference fits 64 bits

	minDecimalGroup = 256 // bytes; a smaller one gains more from its neighbours' text
)

// decimals are the numbers of a group. Each is written with scale digits after its
// point, less any zeros at the end, but with no fewer than least.
type decimals struct {
	scaled       []int64
	scale, least int
	fractions    []uint8 // how many digits each has after its point
}

// pack appends to dst the differences of a group's terminated values, and returns their
// form. If they are not all decimals, or differ too much to gain by it, it returns dst and 0.
func (d *decimals) pack(dst, group []byte) ([]byte, form) {
	if len(group) < minDecimalGroup || !d.parse(group) {
		return dst, 0
	}
	stride, start := d.bestStride(), len(dst)
	dst = append(dst, byte(d.scale), byte(d.least))
	for i := range d.scaled {
		dst = binary.AppendVarint(dst, d.difference(i, stride))
	}
	if 3*(len(dst)-start) > len(group) { // digits alone compress to about that
		return dst[:start], 0
	}
	return dst, form(stride)
}

func (d *decimals) difference(i, stride int) int64 {
	if i < stride {
		return d.scaled[i]
	}
	return d.scaled[i] - d.scaled[i-stride]
}

// bestStride judges by the first numbers.
func (d *decimals) bestStride() (best int) {
	const sample = 128
	least := 0
	for stride := 1; stride <= maxStride; stride++ {
		cost := 0
		for i := maxStride; i < min(len(d.scaled), sample); i++ {
			difference := d.difference(i, stride)
			cost += bits.Len64(uint64(max(difference, -difference)))
		}
		if stride == 1 || cost < least {
			best, least = stride, cost
		}
	}
	return best
}

// parse reads a group, and reports whether its text can be had back from the result.
func (d *decimals) parse(group []byte) bool {
	d.scaled, d.fractions, d.scale, d.least = d.scaled[:0], d.fractions[:0], 0, maxDigits
	var (
		n                  int64
		start, point       = 0, -1
		longest, zeroEnded int // the most digits before a point, and after one if they end in 0
	)
	for i, c := range group {
		switch {
		case c-'0' < 10:
			n = 10*n + int64(c-'0')
		case c == '.' && point < 0:
			point = i
		case c == '-' && i == start:
		case c != Terminator:
			return false
		default:
			if group[start] == '-' {
				if start, n = start+1, -n; n == 0 {
					return false
				}
			}
			whole, fraction := i-start, 0
			if point >= 0 {
				whole, fraction = point-start, i-point-1
			}
			if whole == 0 || whole > 1 && group[start] == '0' || point == i-1 || fraction > maxDigits {
				return false
			}
			if group[i-1] == '0' {
				zeroEnded = max(zeroEnded, fraction)
			}
			d.scaled, d.fractions = append(d.scaled, n), append(d.fractions, uint8(fraction))
			d.scale, d.least, longest = max(d.scale, fraction), min(d.least, fraction), max(longest, whole)
			n, start, point = 0, i+1, -1
		}
	}
	if longest+d.scale > maxDigits || zeroEnded > d.least {
		return false
	}
	for i, fraction := range d.fractions {
		for range d.scale - int(fraction) {
			d.scaled[i] *= 10
		}
	}
	return true
}

// unpackDecimals undoes pack, and reports whether packed is well formed. It stops
// short of a text that no block could have had.
func unpackDecimals(dst, packed []byte, stride int) ([]byte, bool) {
	if len(packed) < 2 || packed[0] > maxDigits || packed[1] > packed[0] {
		return dst, false
	}
	scale, least := int(packed[0]), int(packed[1])
	var recent [maxStride]int64
	for i, rest := 0, packed[2:]; len(rest) > 0; i = (i + 1) % stride {
		difference, size := binary.Varint(rest)
		if size <= 0 || len(dst) > 4*MaxSize {
			return dst, false
		}
		recent[i], rest = recent[i]+difference, rest[size:]
		dst = append(appendDecimal(dst, recent[i], scale, least), Terminator)
	}
	return dst, true
}

func appendDecimal(dst []byte, n int64, scale, least int) []byte {
	magnitude := uint64(n)
	if n < 0 {
		dst, magnitude = append(dst, '-'), -magnitude
	}
	for ; scale > least && magnitude%10 == 0; scale-- {
		magnitude /= 10
	}
	var digits [24]byte
	at := len(digits)
	for place := 0; magnitude > 0 || place <= scale; place++ {
		if place == scale && scale > 0 {
			at--
			digits[at] = '.'
		}
		at--
		digits[at], magnitude = byte('0'+magnitude%10), magnitude/10
	}
	return append(dst, digits[at:]...)
}

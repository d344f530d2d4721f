package bzip2

import "slices"

// An inverter undoes the Burrows-Wheeler transform.
type inverter struct {
	// links has, for each sorted rotation, its first byte and above that the
	// rotation that begins one byte later.
	links []uint32
}

// invert appends the text whose sorted rotations end with column, and which is itself the rotation at origin.
func (v *inverter) invert(dst, column []byte, origin int) []byte {
	var next [256]uint32 // of the rotations that begin with each byte
	for _, c := range column {
		next[c]++
	}
	sum := uint32(0)
	for c, count := range next {
		next[c], sum = sum, sum+count
	}
	links := slices.Grow(v.links[:0], len(column))[:len(column)]
	for i, c := range column {
		links[next[c]] = uint32(i)<<8 | uint32(c)
		next[c]++
	}
	v.links = links

	dst = slices.Grow(dst, len(column))
	text, link := dst[len(dst):][:len(column)], uint32(origin)<<8
	for i := range text {
		link = links[link>>8]
		text[i] = byte(link)
	}
	return dst[:len(dst)+len(text)]
}

package bzip2

import (
	"encoding/binary"
	"io"
	"sync"
)

// An expander reads a block's text from its runs, in which four equal bytes are followed
// by the number of further ones. That can make 46 MB of 900 kB, so it is left until last.
type expander struct {
	runs      []byte
	last      byte
	equal     int // how many bytes like last have just come
	repeats   int // of last, that are yet to be read
	crc, want uint32
}

func (e *expander) Read(p []byte) (int, error) {
	runs, last, equal, n := e.runs, e.last, e.equal, 0
	for n < len(p) && (len(runs) > 0 || e.repeats > 0) {
		for ; e.repeats > 0 && n < len(p); e.repeats-- {
			p[n] = last
			n++
		}
		if equal == 4 {
			e.repeats, runs, equal = int(runs[0]), runs[1:], 0
			continue
		}
		i, out := 0, p[n:]
		for ; i < len(runs) && i < len(out) && equal < 4; i++ {
			c := runs[i]
			if c != last {
				equal = 0
			}
			out[i], last, equal = c, c, equal+1
		}
		runs, n = runs[i:], n+i
	}
	e.runs, e.last, e.equal, e.crc = runs, last, equal, updateCRC(e.crc, p[:n])
	switch {
	case n > 0:
		return n, nil
	case e.crc != e.want:
		return 0, errChecksum
	}
	return 0, io.EOF
}

// crcTables are for the usual CRC-32 with the highest bit first, eight bytes at a time.
var crcTables = sync.OnceValue(func() *[8][256]uint32 {
	t := new([8][256]uint32)
	for i := range 256 {
		crc := uint32(i) << 24
		for k := range t {
			for range 8 {
				crc = crc<<1 ^ crc>>31*0x04C11DB7
			}
			t[k][i] = crc
		}
	}
	return t
})

func updateCRC(crc uint32, p []byte) uint32 {
	t := crcTables()
	for crc = ^crc; len(p) >= 8; p = p[8:] {
		crc ^= binary.BigEndian.Uint32(p)
		crc = t[7][crc>>24] ^ t[6][byte(crc>>16)] ^ t[5][byte(crc>>8)] ^ t[4][byte(crc)] ^ t[3][p[4]] ^ t[2][p[5]] ^ t[1][p[6]] ^ t[0][p[7]]
	}
	for _, c := range p {
		crc = crc<<8 ^ t[0][byte(crc>>24)^c]
	}
	return ^crc
}

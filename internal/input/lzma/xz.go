package lzma

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"hash"
	"hash/crc32"
	"hash/crc64"
	"io"
	"math"
	"slices"
)

const (
	xzHeaderSize = 12 // and its footer's
	lzma2Filter  = 0x21
)

var errChecksum = errors.New("checksum mismatch")

// HasFilters reports whether an xz stream that begins with head has a filter besides LZMA2.
func HasFilters(head []byte) bool {
	return len(head) > xzHeaderSize+1 && head[xzHeaderSize] != 0 && head[xzHeaderSize+1]&3 != 0
}

// NewXZReader returns a reader of the xz stream that comes next in r, and takes nothing after it.
func NewXZReader(r io.Reader) (io.Reader, error) {
	z := &xzStream{src: counter{src: r}, records: crc32.NewIEEE()}
	header, err := z.take(xzHeaderSize)
	if err != nil {
		return nil, err
	} else if !isChecked(header[6:]) {
		return nil, errChecksum
	}
	switch z.flags = [2]byte(header[6:]); z.flags {
	case [2]byte{0, 0}:
	case [2]byte{0, 1}:
		z.check = crc32.NewIEEE()
	case [2]byte{0, 4}:
		z.check = crc64.New(crc64.MakeTable(crc64.ECMA))
	case [2]byte{0, 10}:
		z.check = sha256.New()
	default:
		return nil, ErrUnsupported
	}
	return &pieces{next: z.next}, nil
}

type xzStream struct {
	src   counter
	flags [2]byte
	check hash.Hash // of a block's text, if it has one

	chunks      chunks
	inBlock     bool
	start, size uint64 // the block's offset, and the size of its text so far

	// What the index must say of the blocks so far:
	blocks, recordsSize uint64
	records             hash.Hash32
}

type counter struct {
	src io.Reader
	n   uint64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.src.Read(p)
	c.n += uint64(n)
	return n, err
}

func (z *xzStream) take(size int) ([]byte, error) {
	p := make([]byte, size)
	_, err := readFull(&z.src, p)
	return p, err
}

// expect passes some bytes that must come next.
func (z *xzStream) expect(want []byte, otherwise error) error {
	got, err := z.take(len(want))
	if err == nil && !bytes.Equal(got, want) {
		return otherwise
	}
	return err
}

// padding returns the zeros that come next, to make a multiple of four bytes.
func (z *xzStream) padding() []byte { return make([]byte, -z.src.n%4) }

// isChecked reports whether p ends with the checksum of the rest.
func isChecked(p []byte) bool {
	return crc32.ChecksumIEEE(p[:len(p)-4]) == binary.LittleEndian.Uint32(p[len(p)-4:])
}

func (z *xzStream) next() ([]byte, error) {
	if !z.inBlock {
		return nil, z.beginBlock()
	}
	text, err := z.chunks.next()
	if z.size += uint64(len(text)); z.check != nil {
		z.check.Write(text)
	}
	if errors.Is(err, io.EOF) {
		err = z.endBlock()
	}
	return text, err
}

func (z *xzStream) beginBlock() error {
	z.start, z.size = z.src.n, 0
	first, err := z.take(1)
	if err != nil {
		return err
	} else if first[0] == 0 {
		return z.end()
	}
	header, err := z.take(4*int(first[0]) + 3)
	if err != nil {
		return err
	} else if !isChecked(slices.Concat(first, header)) {
		return errChecksum
	}
	flags, fields := header[0], header[1:len(header)-4]
	for range flags>>7 + flags>>6&1 { // its sizes, which the index has too
		_, n := binary.Uvarint(fields)
		fields = fields[max(n, 0):]
	}
	if flags&0x3F != 0 || len(fields) < 3 || fields[0] != lzma2Filter || fields[1] != 1 {
		return ErrUnsupported
	}
	z.inBlock = true
	return z.chunks.begin(&z.src, fields[2], math.MaxUint64)
}

func (z *xzStream) endBlock() error {
	var sum []byte
	if z.check != nil {
		if sum = z.check.Sum(nil); len(sum) <= 8 { // a number, which is stored lowest byte first
			slices.Reverse(sum)
		}
		z.check.Reset()
	}
	record := binary.AppendUvarint(binary.AppendUvarint(nil, z.src.n-z.start+uint64(len(sum))), z.size)
	z.records.Write(record)
	z.inBlock, z.blocks, z.recordsSize = false, z.blocks+1, z.recordsSize+uint64(len(record))
	return z.expect(append(z.padding(), sum...), errChecksum)
}

// end checks the index, whose first byte has been read, and the footer.
func (z *xzStream) end() error {
	index, records := crc32.NewIEEE(), crc32.NewIEEE()
	count := binary.AppendUvarint([]byte{0}, z.blocks)
	if err := z.expect(count[1:], errCorrupt); err != nil {
		return err
	}
	index.Write(count)
	if _, err := io.CopyN(io.MultiWriter(index, records), &z.src, int64(z.recordsSize)); errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	} else if err != nil {
		return err
	} else if records.Sum32() != z.records.Sum32() {
		return errCorrupt
	}
	padding := z.padding()
	index.Write(padding)
	fields := append(binary.LittleEndian.AppendUint32(nil, uint32((z.src.n-z.start+3)/4)), z.flags[:]...)
	rest := binary.LittleEndian.AppendUint32(padding, index.Sum32())
	rest = binary.LittleEndian.AppendUint32(rest, crc32.ChecksumIEEE(fields))
	if err := z.expect(slices.Concat(rest, fields, []byte("YZ")), errCorrupt); err != nil {
		return err
	}
	return io.EOF
}

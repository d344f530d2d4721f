// Package wire holds the few encodings that every part of a blob is made of:
// varints, strings and compressed frames.
package wire

import (
	"encoding/binary"
	"math"
)

// AppendInt appends n, which must not be negative, as a varint.
func AppendInt[T int | int64 | uint32](dst []byte, n T) []byte {
	return binary.AppendUvarint(dst, uint64(n))
}

// AppendString appends the length of s and then s.
func AppendString(dst []byte, s string) []byte {
	return append(AppendInt(dst, len(s)), s...)
}

// A Reader takes values off the front of untrusted bytes. After its first
// failure it returns only zeros, so a caller need check just once, at the end.
type Reader struct {
	data   []byte
	failed bool
}

// NewReader returns a Reader of data.
func NewReader(data []byte) Reader { return Reader{data: data} }

// Len returns the number of bytes left.
func (r *Reader) Len() int { return len(r.data) }

// Failed reports whether a value was cut short or out of range.
func (r *Reader) Failed() bool { return r.failed }

// Done reports whether all the bytes were read, without failure.
func (r *Reader) Done() bool { return !r.failed && len(r.data) == 0 }

// Fail marks the data as bad.
func (r *Reader) Fail() { r.data, r.failed = nil, true }

// Int reads a varint that is at most limit.
func (r *Reader) Int(limit int) int {
	v, n := binary.Uvarint(r.data)
	if n <= 0 || limit < 0 || v > uint64(limit) {
		r.Fail()
		return 0
	}
	r.data = r.data[n:]
	return int(v)
}

// Signed reads a zigzag varint.
func (r *Reader) Signed() int64 {
	v, n := binary.Varint(r.data)
	if n <= 0 {
		r.Fail()
		return 0
	}
	r.data = r.data[n:]
	return v
}

// Bytes returns the next n bytes, without copying them.
func (r *Reader) Bytes(n int) []byte {
	if n > len(r.data) {
		r.Fail()
		return nil
	}
	b := r.data[:n:n]
	r.data = r.data[n:]
	return b
}

// Uint32 reads four bytes, the lowest first.
func (r *Reader) Uint32() uint32 {
	if b := r.Bytes(4); len(b) == 4 {
		return binary.LittleEndian.Uint32(b)
	}
	return 0
}

// Text reads what [AppendString] wrote.
func (r *Reader) Text() string { return string(r.Bytes(r.Int(math.MaxInt))) }

package block

import (
	"errors"
	"slices"
	"unsafe"

	"github.com/copse/copse/core/event"
)

// A job is all that an Encoder needs to make one block. It travels as bytes,
// between goroutines or Web Workers but never between machines, so its words
// are copied in bulk, in the machine's own order.
type job struct {
	text    []byte
	events  []event.Event
	lengths []uint32
	outer   []event.Label // for each Close of a node opened earlier, and before any, the open node's label
	depth   uint32        // the nodes open at the start
	flags   Flags
}

// Flags say how blocks are encoded.
type Flags uint32

// The flags.
const (
	Best     Flags = 1 << iota // compress harder
	Decimals                   // use the forms for numbers, which programs that know only XML lack
	opening                    // the block is among the first, which are compressed a little harder
)

// A trailer ends a job's bytes. It holds the lengths of events, lengths and
// outer, then depth and flags.
type trailer [5]uint32

var errJob = errors.New("not a block job")

// marshal appends the rest of the job to its text, which is thus never copied.
func (j *job) marshal() []byte {
	t := trailer{uint32(len(j.events)), uint32(len(j.lengths)), uint32(len(j.outer)), j.depth, uint32(j.flags)}
	data := append(j.text, bytesOf(j.events)...) //nolint:gocritic // the job is spent
	data = append(data, bytesOf(j.lengths)...)
	data = append(data, bytesOf(j.outer)...)
	return append(data, bytesOf(t[:])...)
}

// unmarshal fills j from data, which j.text then shares.
func (j *job) unmarshal(data []byte) error {
	var t trailer
	if len(data) < 4*len(t) {
		return errJob
	}
	data, _ = popWords(data, t[:], uint32(len(t)))
	if 4*(int(t[0])+int(t[1])+int(t[2])) > len(data) || t[2] == 0 {
		return errJob
	}
	data, j.outer = popWords(data, j.outer, t[2])
	data, j.lengths = popWords(data, j.lengths, t[1])
	j.text, j.events = popWords(data, j.events, t[0])
	j.depth, j.flags = t[3], Flags(t[4])
	return nil
}

// popWords moves the last n words of data into buf, which it grows if need be.
func popWords[T ~uint32](data []byte, buf []T, n uint32) (rest []byte, words []T) {
	words = slices.Grow(buf[:0], int(n))[:n]
	at := len(data) - 4*int(n)
	copy(bytesOf(words), data[at:])
	return data[:at], words
}

func bytesOf[T ~uint32](words []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 4*len(words))
}

// Package extsort sorts more records than fit in memory.
//
// A [Sorter] writes sorted runs, and [Merge] reads any number of runs as one. The
// two share only bytes, so each may be in a worker of its own, and the bytes may
// lie in a file or with a browser. A record is a key and a payload. Keys are
// compared as bytes, and records with equal keys keep their order.
package extsort

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"io"
	"slices"
)

// A Sorter holds records until they fill its budget, and then writes them as a run.
type Sorter struct {
	out     *bufio.Writer
	budget  int
	records []byte // each is the sizes of its key and payload, as varints, and then those
	entries []entry
	sizes   []int64
}

// An entry stands for a record in a sort. With the start of the key at hand,
// most comparisons need not wait for the record to come from memory.
type entry struct {
	high, low uint64
	offset    uint32
	long      bool // the key has more than high and low hold
	keySize   uint8
}

const (
	prefixSize = 16
	entrySize  = 24
)

// NewSorter returns a sorter that writes its runs to w, one after another, and
// holds about budget bytes, which must be under 4 GB.
func NewSorter(w io.Writer, budget int) *Sorter {
	return &Sorter{out: bufio.NewWriterSize(w, 64<<10), budget: budget}
}

// Add takes a copy of a record.
func (s *Sorter) Add(key, payload []byte) error {
	var prefix [prefixSize]byte
	n := copy(prefix[:], key)
	s.entries = append(grown(s.entries, 1), entry{
		high: binary.BigEndian.Uint64(prefix[:]), low: binary.BigEndian.Uint64(prefix[8:]),
		offset: uint32(len(s.records)), long: len(key) > n, keySize: uint8(n),
	})
	s.records = grown(s.records, 2*binary.MaxVarintLen64+len(key)+len(payload))
	s.records = binary.AppendUvarint(s.records, uint64(len(key)))
	s.records = binary.AppendUvarint(s.records, uint64(len(payload)))
	s.records = append(append(s.records, key...), payload...)
	if len(s.records)+entrySize*len(s.entries) < s.budget {
		return nil
	}
	return s.writeRun()
}

// grown makes room by doubling. The small steps of append would leave several
// times the budget as garbage, which WebAssembly never gives back.
func grown[T any](s []T, n int) []T {
	if cap(s)-len(s) >= n {
		return s
	}
	return append(make([]T, 0, 2*len(s)+n), s...)
}

// Close writes the last run, and returns the size of each in bytes.
func (s *Sorter) Close() (sizes []int64, err error) {
	if len(s.entries) > 0 {
		err = s.writeRun()
	}
	return s.sizes, cmp.Or(err, s.out.Flush())
}

func (s *Sorter) writeRun() error {
	slices.SortFunc(s.entries, s.compare)
	for _, e := range s.entries {
		_, whole := s.record(e)
		if _, err := s.out.Write(whole); err != nil {
			return err
		}
	}
	s.sizes = append(s.sizes, int64(len(s.records)))
	s.records, s.entries = s.records[:0], s.entries[:0]
	return nil
}

func (s *Sorter) compare(a, b entry) int {
	switch {
	case a.high != b.high:
		return cmp.Compare(a.high, b.high)
	case a.low != b.low:
		return cmp.Compare(a.low, b.low)
	case a.keySize != b.keySize:
		return cmp.Compare(a.keySize, b.keySize)
	case a.long || b.long:
		keyA, _ := s.record(a)
		keyB, _ := s.record(b)
		if order := bytes.Compare(keyA, keyB); order != 0 {
			return order
		}
	}
	return cmp.Compare(a.offset, b.offset)
}

func (s *Sorter) record(e entry) (key, whole []byte) {
	data := s.records[e.offset:]
	keySize, n := binary.Uvarint(data)
	payloadSize, m := binary.Uvarint(data[n:])
	return data[n+m:][:keySize], data[:n+m+int(keySize+payloadSize)]
}

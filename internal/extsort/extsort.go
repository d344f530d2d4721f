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
	spare   []entry
	sizes   []int64
}

// An entry stands for a record in a sort. With the start of the key at hand,
// most of the sort need not wait for the record to come from memory.
type entry struct {
	digits [prefixSize + 1]byte // the start of the key, padded with zeros, and then its size, up to one more
	offset uint32
}

const (
	prefixSize = 11
	entrySize  = 2 * 16 // with its spare
)

// NewSorter returns a sorter that writes its runs to w, one after another, and
// holds about budget bytes, which must be under 4 GB.
func NewSorter(w io.Writer, budget int) *Sorter {
	return &Sorter{out: bufio.NewWriterSize(w, 64<<10), budget: budget}
}

// Add takes a copy of a record.
func (s *Sorter) Add(key, payload []byte) error {
	e := entry{offset: uint32(len(s.records))}
	copy(e.digits[:], key)
	e.digits[prefixSize] = byte(min(len(key), prefixSize+1))
	s.entries = append(grown(s.entries, 1), e)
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
	s.sort()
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

// sort orders the entries by their prefixes, a byte at a time from the last.
// That calls no function for each entry, which is most of the cost of
// comparing in WebAssembly. Only long keys with equal prefixes are then compared.
func (s *Sorter) sort() {
	s.spare = grown(s.spare[:0], len(s.entries))[:len(s.entries)]
	for digit := prefixSize; digit >= 0; digit-- {
		var starts [256]int
		for i := range s.entries {
			starts[s.entries[i].digits[digit]]++
		}
		if starts[s.entries[0].digits[digit]] == len(s.entries) {
			continue
		}
		sum := 0
		for value, count := range starts {
			starts[value], sum = sum, sum+count
		}
		for i := range s.entries {
			start := &starts[s.entries[i].digits[digit]]
			s.spare[*start] = s.entries[i]
			*start++
		}
		s.entries, s.spare = s.spare, s.entries
	}
	for rest := s.entries; len(rest) > 0; {
		n := 1
		for rest[0].digits[prefixSize] > prefixSize && n < len(rest) && rest[n].digits == rest[0].digits {
			n++
		}
		if n > 1 {
			slices.SortFunc(rest[:n], s.compare)
		}
		rest = rest[n:]
	}
}

func (s *Sorter) compare(a, b entry) int {
	keyA, _ := s.record(a)
	keyB, _ := s.record(b)
	return cmp.Or(bytes.Compare(keyA, keyB), cmp.Compare(a.offset, b.offset))
}

func (s *Sorter) record(e entry) (key, whole []byte) {
	data := s.records[e.offset:]
	keySize, n := binary.Uvarint(data)
	payloadSize, m := binary.Uvarint(data[n:])
	return data[n+m:][:keySize], data[:n+m+int(keySize+payloadSize)]
}

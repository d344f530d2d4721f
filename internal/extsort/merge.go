package extsort

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
)

// Runs are sorted runs in storage, in the order in which their records were added.
type Runs []*io.SectionReader

// Add appends the runs that one [Sorter] wrote to r.
func (runs *Runs) Add(r io.ReaderAt, sizes []int64) {
	var offset int64
	for _, size := range sizes {
		*runs = append(*runs, io.NewSectionReader(r, offset, size))
		offset += size
	}
}

const (
	// The runs share readBudget, within these bounds for each. A read costs a browser much besides its bytes.
	readBudget               = 16 << 20
	minReadSize, maxReadSize = 128 << 10, 1 << 20

	progressEvery = 1 << 14 // records
)

// Merge calls visit with every record in order, and tells progress now and then
// how many bytes that has covered. A record is valid during the call.
func Merge(runs Runs, progress func(done, total int64), visit func(key, payload []byte) error) error {
	var heap []*cursor
	var done, total int64
	for i, run := range runs {
		readSize := int64(min(max(readBudget/len(runs), minReadSize), maxReadSize))
		size := run.Size()
		c := &cursor{in: bufio.NewReaderSize(io.NewSectionReader(run, 0, size), int(min(size, readSize))), left: size, rank: i}
		if _, err := c.advance(); err != nil {
			return err
		}
		heap, total = append(heap, c), total+size
	}
	slices.SortFunc(heap, (*cursor).compare) // a sorted list is a heap
	for n := 1; len(heap) > 0; n++ {
		c := heap[0]
		if err := visit(c.key, c.record[len(c.key):]); err != nil {
			return err
		}
		if c.left == 0 {
			heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
		} else {
			size, err := c.advance()
			if err != nil {
				return err
			}
			done += size
		}
		siftDown(heap)
		if n%progressEvery == 0 {
			progress(done, total)
		}
	}
	return nil
}

// A cursor is at one record of a run.
type cursor struct {
	in          *bufio.Reader
	left        int64 // bytes after the record
	rank        int   // of the run
	key, record []byte
}

func (c *cursor) compare(other *cursor) int {
	if order := bytes.Compare(c.key, other.key); order != 0 {
		return order
	}
	return c.rank - other.rank
}

// advance reads the next record, and returns its size in the run.
func (c *cursor) advance() (int64, error) {
	head, err := c.in.Peek(int(min(2*binary.MaxVarintLen32, c.left)))
	if err != nil {
		return 0, readError(err)
	}
	keySize, n := binary.Uvarint(head)
	payloadSize, m := binary.Uvarint(head[max(n, 0):])
	size := int64(n+m) + int64(keySize+payloadSize)
	if n <= 0 || m <= 0 || size > c.left {
		return 0, readError(io.ErrUnexpectedEOF)
	}
	_, _ = c.in.Discard(n + m) // they are in the buffer
	c.record = slices.Grow(c.record[:0], int(keySize+payloadSize))[:keySize+payloadSize]
	c.key, c.left = c.record[:keySize], c.left-size
	if _, err := io.ReadFull(c.in, c.record); err != nil {
		return 0, readError(err)
	}
	return size, nil
}

func readError(err error) error { return fmt.Errorf("reading sorted rows back from storage: %w", err) }

// siftDown restores a heap whose first cursor has changed. Package heap would
// cost three calls through an interface for each level.
func siftDown(heap []*cursor) {
	for i, child := 0, 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].compare(heap[child]) < 0 {
			child++
		}
		if heap[i].compare(heap[child]) < 0 {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
}

package blob

import (
	"encoding/binary"
	"math"
	"sort"

	"github.com/copse/copse/core/blob/internal/block"
	"github.com/copse/copse/core/blob/internal/wire"
)

// A blockEntry is an entry of the block directory.
type blockEntry struct {
	extent
	block.Span
}

// appendExtent writes e's offset relative to the end of the entry before it,
// which nearly always makes it one byte.
func appendExtent(dst []byte, e, prev extent) []byte {
	dst = wire.AppendInt(binary.AppendVarint(dst, e.offset-prev.end()), e.size)
	return binary.LittleEndian.AppendUint32(dst, e.sum)
}

func readExtent(r *wire.Reader, prev extent, fileSize int64) extent {
	e := extent{prev.end() + r.Signed(), r.Int(maxFileSize), r.Uint32()}
	if !e.within(headerSize, fileSize) {
		r.Fail()
	}
	return e
}

func marshalPages(pages []extent) []byte {
	var b []byte
	var prev extent
	for _, e := range pages {
		b, prev = appendExtent(b, e, prev), e
	}
	return b
}

func parsePages(data []byte, fileSize int64) ([]extent, error) {
	var pages []extent
	var e extent
	r := wire.NewReader(data)
	for r.Len() > 0 {
		e = readExtent(&r, e, fileSize)
		pages = append(pages, e)
	}
	if r.Failed() {
		return nil, corrupt("an entry is out of range")
	}
	return pages, nil
}

// A directory lists the value blocks in document order.
type directory []blockEntry

func (d directory) marshal() []byte {
	var b []byte
	var prev extent
	for _, e := range d {
		b, prev = appendExtent(b, e.extent, prev), e.extent
		b = wire.AppendInt(wire.AppendInt(wire.AppendInt(b, e.Nodes), e.Carry), e.EndDepth)
	}
	return b
}

// parseDirectory reads the directory of a tree that has the given number of nodes.
func parseDirectory(data []byte, fileSize int64, nodes int) (directory, error) {
	var d directory
	var e blockEntry
	r := wire.NewReader(data)
	for r.Len() > 0 {
		prev := e
		e.extent = readExtent(&r, prev.extent, fileSize)
		e.First, e.Depth = prev.End(), prev.EndDepth
		e.Nodes, e.Carry = r.Int(block.MaxMarks), r.Int(block.MaxSize)
		e.EndDepth = r.Int(min(e.Depth+e.Nodes, math.MaxInt32))
		if e.offset < prev.end() || e.Carry > 0 && e.First == 0 {
			r.Fail()
		} else if e.Carry > 0 {
			d[len(d)-1].Partial = true
		}
		d = append(d, e)
	}
	if r.Failed() {
		return nil, corrupt("an entry is out of range")
	}
	if e.End() != nodes || e.EndDepth != 0 {
		return nil, corrupt("its blocks do not cover the tree")
	}
	return d, nil
}

// find returns the block in which node begins, or len(d) if it is past the last.
func (d directory) find(node int) int {
	return sort.Search(len(d), func(i int) bool { return d[i].End() > node })
}

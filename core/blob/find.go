package blob

import (
	"errors"
	"slices"

	"github.com/copse/copse/core/blob/internal/block"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// FindValues is the fast way to search the values of the nodes [from, to). It
// lets find look at them in bulk, and turns to the tree only for what that picks.
//
// find is called for each block, with the first node there that is in range and
// with all the block's values, in no useful order, each followed by the byte
// 0xFF. It returns ascending offsets in that text. visit then gets a Leaf item
// for each value that holds or is ended by one of them, in document order.
//
// A value too long for its block may match across the cut. So in a block that
// has only part of one, visit gets every value, as Leaf and More items, whatever
// find returned.
func (d *Document) FindValues(from, to int, find func(node int, text []byte) ([]int, error), visit func(*Item) error) error {
	s := scanner{d: d, from: from, to: to, find: find, visit: visit}
	return s.run()
}

// passOver reports whether block i is of an index, and its sieve rules it out.
func (s *scanner) passOver(i, last int) (bool, error) {
	span := s.d.blocks[i].Span
	if s.passes == nil || span.Carry > 0 || span.Partial {
		return false, nil
	}
	index, ref, err := s.d.reference(i, last)
	if index == nil {
		return false, err
	}
	if lacks, err := index.Lacks(ref, s.passes); !lacks || err != nil {
		return false, err
	}
	s.started = true
	_, err = s.find(min(max(span.First, s.from), s.to-1), nil)
	return true, err
}

// seek visits what s.find picks in b, which is block i, unless b must be scanned whole.
func (s *scanner) seek(i int, b *block.Block) (done bool, err error) {
	offsets, err := s.find(min(max(b.First, s.from), s.to-1), b.Text())
	if err != nil || b.Carry > 0 || b.Partial {
		return false, err
	}
	hits, err := s.hits(i, b, offsets)
	for _, h := range hits {
		if s.from <= h.Node && h.Node < s.to && err == nil {
			s.item = Item{Op: event.Leaf, Node: h.Node, Label: h.Label, Depth: h.Depth, Text: h.Value}
			err = s.visit(&s.item)
		}
	}
	return true, err
}

func (s *scanner) hits(i int, b *block.Block, offsets []int) (hits []block.Hit, err error) {
	if len(offsets) == 0 {
		return nil, nil
	}
	if !slices.IsSorted(offsets) {
		return nil, errors.New("the offsets of values to find do not ascend")
	}
	if s.seeker == nil {
		s.seeker = new(block.Seeker)
	}
	defer tree.Recover(&err)
	if hits, err = s.seeker.Seek(b, s.d.tree, s.d.names.valued, offsets); err != nil {
		return nil, s.d.blockError(i, corrupt(err))
	}
	return hits, nil
}

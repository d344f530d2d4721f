package block

import (
	"encoding/binary"
	"slices"

	"github.com/copse/copse/core/event"
)

// A Block can be filled from events too, where the document's own text is at
// hand. Its values are then in document order, and indexing it needs no tree.

// Fill makes b the block of span, whose events read puts in the batch that it is
// given. It reuses b's storage.
func (b *Block) Fill(span Span, read func(*event.Batch) error) error {
	if err := read(&b.source); err != nil {
		return err
	}
	b.Span, b.Marks, b.Places = span, b.Marks[:0], b.Places[:0]
	b.inOrder, b.finished, b.text = true, false, 0
	if nodes, carry := b.copyValues(); nodes != span.Nodes || carry != span.Carry {
		return errValues
	}
	return nil
}

// copyValues puts the values in data, as [Encoder.sort] does.
func (b *Block) copyValues() (nodes, carry int) {
	src := &b.source
	src.Text = slices.Grow(src.Text, wordSize)
	text, lengths := src.Text[:cap(src.Text)], src.Lengths
	data := emptied(b.data, len(src.Text)+len(lengths)+wordSize)
	data = data[:cap(data)]
	var from, to, texts int
	for _, e := range src.Events {
		op := e.Op()
		if op < event.Leaf {
			nodes += 1 - int(op) // an Open is 0 and a Close 1
			continue
		}
		size := int(lengths[texts])
		if texts++; op != event.Space {
			if op == event.Leaf {
				nodes++
			} else {
				carry += size
			}
			if size > shortValue {
				copy(data[to:], text[from:from+size])
			} else {
				for i := 0; i < size; i += wordSize {
					binary.LittleEndian.PutUint64(data[to+i:], binary.LittleEndian.Uint64(text[from+i:]))
				}
			}
			data[to+size] = Terminator
			to += size + 1
		}
		from += size
	}
	b.data = data[:to]
	return nodes, carry
}

type stretch struct{ start, end uint32 }

// indexEvents is Index for a filled block.
func (b *Block) indexEvents() {
	events, lengths := b.source.Events, b.source.Lengths
	marks := emptied(b.Marks, len(events)+1)[:len(events)+1]
	places := emptied(b.Places, b.Nodes)[:b.Nodes] // Fill has counted them.
	gaps := emptied(b.gaps, len(lengths)+1)[:len(lengths)+1]
	gaps[0] = stretch{}

	var marked, nodes, gapped, texts int
	var gap, at, value uint32 // the next mark's; where the next text is in the source, and the next value in data
	depth := uint32(b.Depth)
	for _, e := range events {
		var start, end uint32
		switch op := e.Op(); op {
		case event.Space:
			if gap == 0 {
				gapped++
				gap, gaps[gapped].start = uint32(gapped), at
			}
			at, texts = at+lengths[texts], texts+1
			gaps[gapped].end = at
			continue
		case event.Close:
			depth--
		case event.Open:
			places[nodes] = Place{uint32(marked), depth}
			nodes, depth = nodes+1, depth+1
		default:
			start, end = value, value+lengths[texts]
			if value, at, texts = end+1, at+lengths[texts], texts+1; op == event.More {
				gap = 0
				continue
			}
			places[nodes] = Place{uint32(marked), depth}
			nodes++
		}
		m := &marks[marked]
		m.Event, m.gap, m.start, m.end = e, gap, start, end
		marked, gap = marked+1, 0
	}
	marks[marked] = Mark{Event: edgeMark, gap: gap}
	b.Marks, b.Places, b.gaps, b.finished = marks[:marked+1], places, gaps, true
}

// appendHits is [Seeker.Seek] for a filled block, which carries no value.
func (b *Block) appendHits(hits []Hit, offsets []int) []Hit {
	node, depth, start, lengths := b.First, b.Depth, 0, b.source.Lengths
	for _, e := range b.source.Events {
		switch e.Op() {
		case event.Open:
			node, depth = node+1, depth+1
		case event.Close:
			depth--
		case event.More, event.Space:
			lengths = lengths[1:]
		case event.Leaf:
			if len(offsets) == 0 {
				return hits
			}
			end := start + int(lengths[0])
			if offsets[0] <= end {
				hits = append(hits, Hit{node, depth, e.Label(), b.data[start:end:end]})
			}
			for len(offsets) > 0 && offsets[0] <= end {
				offsets = offsets[1:]
			}
			node, start, lengths = node+1, end+1, lengths[1:]
		}
	}
	return hits
}

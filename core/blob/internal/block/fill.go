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

// indexEvents is Index for a filled block.
func (b *Block) indexEvents() {
	src := &b.source
	marks, places := emptied(b.Marks, 2*b.Nodes+b.Depth-b.EndDepth+1), emptied(b.Places, b.Nodes)
	runs := append(emptied(b.layout.runs, len(src.Lengths)+1), nil)
	depth, lengths := uint32(b.Depth), src.Lengths
	var gap, at, value uint32 // the gap so far is src.Text[gap:at]; the next value is at data[value]
	for _, e := range append(src.Events, edgeMark) {
		op := e.Op()
		if op == event.Space && len(lengths) > 0 {
			at, lengths = at+lengths[0], lengths[1:]
			continue
		}
		m := Mark{Event: e}
		if gap < at {
			m.gap, runs = uint32(len(runs)), append(runs, src.Text[gap:at:at])
		}
		if op == event.Open || op == event.Leaf {
			places = append(places, Place{uint32(len(marks)), depth})
		}
		switch op {
		case event.Open:
			depth++
		case event.Close:
			depth--
		case event.Leaf, event.More:
			m.start, m.end = value, value+lengths[0]
			value, at, lengths = m.end+1, at+lengths[0], lengths[1:]
		case event.Space: // the edge
		}
		if gap = at; op != event.More {
			marks = append(marks, m)
		}
	}
	b.Marks, b.Places, b.layout.runs, b.finished = marks, places, runs, true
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

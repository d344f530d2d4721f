package block

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/copse/copse/core/blob/internal/wire"
	"github.com/copse/copse/core/event"
)

// An Encoder turns jobs into stored blocks. It keeps nothing between jobs but
// storage. The zero value is ready to use.
type Encoder struct {
	job        job
	grouper    grouper
	layout     layoutEncoder
	decimals   decimals
	compressor wire.Compressor

	parents []event.Label
	values  []value
	ends    []uint32 // by group: its size, and after sort its end in sorted
	sorted  []byte
	plain   [][]byte // the groups that stay text
	text    []byte   // the two frames, before compression
	packed  []byte

	textStarts, packedStarts []int // of the groups in each
}

// A value is a piece of the job's text.
type value struct{ group, start, end uint32 }

// Encode appends to dst the stored block for a job that a [Cutter] made.
func (e *Encoder) Encode(dst, job []byte) ([]byte, error) {
	if err := e.job.unmarshal(job); err != nil {
		return nil, err
	}
	if indexTerminator(e.job.text) >= 0 {
		return nil, errors.New("the document's text is not UTF-8")
	}
	carry := e.classify()
	e.sort()
	e.assemble(carry)
	effort := wire.Fast
	if e.job.flags&Best != 0 {
		effort = wire.Best
	} else if e.job.flags&opening != 0 {
		effort = wire.Good
	}
	dst = e.compressor.Append(dst, e.packed, effort, e.packedStarts...)
	return e.compressor.Append(dst, e.text, effort, e.textStarts...), nil
}

// classify finds each value's group and codes the layout. It returns the text
// that continues a value of the block before.
func (e *Encoder) classify() (carry []byte) {
	j := &e.job
	e.grouper.reset()
	e.layout.reset()
	values, sizes, parents := e.values[:0], e.ends[:0], e.parents[:0]
	parent, outer, depth := j.outer[0], j.outer[1:], j.depth
	var gap, at uint32 // the gap so far is text[gap:at]
	lengths := j.lengths
	for _, ev := range j.events {
		op := ev.Op()
		if op >= event.More {
			if at, lengths = at+lengths[0], lengths[1:]; op == event.More {
				carry, gap = j.text[:at], at
			}
			continue
		}
		if op == event.Close {
			ev = closeMark
		}
		if slot := e.layout.slot(depth, ev); gap == at && *slot == guessEmpty {
			e.layout.hits++ // most gaps, and worth keeping from a call
		} else {
			e.layout.put(slot, j.text[gap:at], depth, ev)
		}
		e.layout.prev = ev
		switch n := len(parents); {
		case op == event.Leaf:
			group := e.grouper.group(parent, ev.Label())
			if int(group) == len(sizes) {
				sizes = append(sizes, 0)
			}
			sizes[group] += lengths[0] + 1
			values = append(values, value{group, at, at + lengths[0]})
			at, lengths = at+lengths[0], lengths[1:]
		case op == event.Open:
			parent, parents, depth = ev.Label(), append(parents, parent), depth+1
		case n > 0:
			parent, parents, depth = parents[n-1], parents[:n-1], depth-1
		default:
			parent, outer, depth = outer[0], outer[1:], depth-1
		}
		gap = at
	}
	e.layout.put(e.layout.slot(depth, edgeMark), j.text[gap:at], depth, edgeMark)
	e.values, e.ends, e.parents = values, sizes, parents
	return carry
}

// Most values are a few words long. Copying those a word at a time, past their
// end if need be, is several times cheaper than a call, above all in WebAssembly.
const (
	wordSize   = 8 // also the slack after each group, which takes the overrun
	shortValue = 64
)

// sort copies the values into e.sorted group by group, each with its terminator.
func (e *Encoder) sort() {
	next := e.ends
	var total uint32
	for group, size := range next {
		next[group] = total
		total += size + wordSize
	}
	text, sorted := e.job.text[:cap(e.job.text)], slices.Grow(e.sorted[:0], int(total))[:total]
	for _, v := range e.values {
		at, from, size := int(next[v.group]), int(v.start), int(v.end-v.start)
		if size > shortValue {
			copy(sorted[at:], text[from:from+size])
		} else {
			for i := 0; i < size; i += wordSize { // the job's trailer is the slack after its text
				binary.LittleEndian.PutUint64(sorted[at+i:], binary.LittleEndian.Uint64(text[from+i:]))
			}
		}
		sorted[at+size] = Terminator
		next[v.group] = uint32(at + size + 1)
	}
	e.sorted = sorted
}

// assemble lays out the two frames.
func (e *Encoder) assemble(carry []byte) {
	text, packed := wire.AppendInt(e.text[:0], len(e.ends)), e.packed[:0]
	plain, start := e.plain[:0], uint32(0)
	e.textStarts, e.packedStarts = e.textStarts[:0], e.packedStarts[:0]
	for _, end := range e.ends {
		group, before := e.sorted[start:end], len(packed)
		var f form
		if e.job.flags&Decimals != 0 {
			packed, f = e.decimals.pack(packed, group)
		}
		if f == 0 {
			packed, f = packHex(packed, group)
		}
		size := len(packed) - before
		if f == 0 {
			size, plain = len(group), append(plain, group)
		} else {
			e.packedStarts = append(e.packedStarts, before)
		}
		text = wire.AppendInt(wire.AppendInt(text, int(f)), size)
		start = end + wordSize
	}
	layout := e.layout.finish()
	text = append(wire.AppendInt(text, len(layout)), layout...)
	if len(carry) > 0 {
		text = append(append(text, carry...), Terminator)
	}
	for _, group := range plain {
		e.textStarts, text = append(e.textStarts, len(text)), append(text, group...)
	}
	e.text, e.packed, e.plain = text, packed, plain
}

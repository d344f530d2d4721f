package block

import (
	"bytes"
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
	compressor wire.Compressor

	parents []event.Label
	values  []value
	ends    []uint32 // by group: its size, and after sort its end in sorted
	sorted  []byte
	text    []byte // the two frames, before compression
	packed  []byte
}

// A value is a piece of the job's text.
type value struct{ group, start, end uint32 }

// Encode appends to dst the stored block for a job that a [Cutter] made.
func (e *Encoder) Encode(dst, job []byte) ([]byte, error) {
	if err := e.job.unmarshal(job); err != nil {
		return nil, err
	}
	carry := e.classify()
	e.sort()
	if bytes.IndexByte(carry, Terminator) >= 0 || bytes.Count(e.sorted, []byte{Terminator}) != len(e.values) {
		return nil, errors.New("a value is not UTF-8")
	}
	e.assemble(carry)
	effort := wire.Fast
	if e.job.best {
		effort = wire.Best
	}
	dst = e.compressor.Append(dst, e.text, effort)
	return e.compressor.Append(dst, e.packed, effort), nil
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
		switch ev.Op() {
		case event.Open:
			e.layout.put(j.text[gap:at], depth, ev)
			parents = append(parents, parent)
			parent = ev.Label()
			depth++
		case event.Close:
			e.layout.put(j.text[gap:at], depth, closeMark)
			if n := len(parents); n > 0 {
				parent, parents = parents[n-1], parents[:n-1]
			} else {
				parent, outer = outer[0], outer[1:]
			}
			depth--
		case event.Leaf:
			e.layout.put(j.text[gap:at], depth, ev)
			group := e.grouper.group(parent, ev.Label())
			if int(group) == len(sizes) {
				sizes = append(sizes, 0)
			}
			sizes[group] += lengths[0] + 1
			values = append(values, value{group, at, at + lengths[0]})
			at, lengths = at+lengths[0], lengths[1:]
		case event.More:
			at, lengths = lengths[0], lengths[1:]
			carry = j.text[:at]
		case event.Space:
			at, lengths = at+lengths[0], lengths[1:]
			continue
		}
		gap = at
	}
	e.layout.put(j.text[gap:at], depth, edgeMark)
	e.values, e.ends, e.parents = values, sizes, parents
	return carry
}

// sort copies the values into e.sorted group by group, each with its terminator.
func (e *Encoder) sort() {
	next := e.ends
	var total uint32
	for group, size := range next {
		next[group] = total
		total += size
	}
	sorted := slices.Grow(e.sorted[:0], int(total))[:total]
	for _, v := range e.values {
		at := next[v.group]
		at += uint32(copy(sorted[at:], e.job.text[v.start:v.end]))
		sorted[at] = Terminator
		next[v.group] = at + 1
	}
	e.sorted = sorted
}

// assemble lays out the two frames.
func (e *Encoder) assemble(carry []byte) {
	text, packed := wire.AppendInt(e.text[:0], len(e.ends)), e.packed[:0]
	var start, kept uint32 // groups that stay text close up in e.sorted
	for _, end := range e.ends {
		group, before := e.sorted[start:end], len(packed)
		var f form
		packed, f = packHex(packed, group)
		size := len(packed) - before
		if f == 0 {
			size = copy(e.sorted[kept:], group)
			kept += uint32(size)
		}
		text = wire.AppendInt(wire.AppendInt(text, int(f)), size)
		start = end
	}
	layout := e.layout.finish()
	text = append(wire.AppendInt(text, len(layout)), layout...)
	if len(carry) > 0 {
		text = append(append(text, carry...), Terminator)
	}
	e.text, e.packed = append(text, e.sorted[:kept]...), packed
}

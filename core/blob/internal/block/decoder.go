package block

import (
	"errors"
	"unsafe"

	"github.com/copse/copse/core/blob/internal/wire"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

var (
	errFrames = errors.New("its contents do not decompress")
	errGroups = errors.New("its groups do not add up")
	errValues = errors.New("its values do not match the tree")
	errShape  = errors.New("its nesting does not match the tree")
	errLayout = errors.New("its layout does not match the tree")
)

// A Mark is an event with its text. A finished Block ends with a Mark whose
// operation is Space, which only holds the last gap.
type Mark struct {
	Event      event.Event
	gap        uint32
	start, end uint32
}

// HasGap reports whether there may be layout before the mark.
func (m Mark) HasGap() bool { return m.gap != 0 }

// Below returns how many of marks come before the Close of the node that is open
// before them, and how many nodes those are. It returns zeros if there is no such Close.
func Below(marks []Mark) (n, nodes int) {
	depth := 0
	for i := range marks {
		switch marks[i].Event.Op() {
		case event.Open:
			depth, nodes = depth+1, nodes+1
		case event.Close:
			if depth--; depth < 0 {
				return i, nodes
			}
		default:
			nodes++
		}
	}
	return 0, 0
}

// A Place says where in a Block a node is.
type Place struct {
	Mark  uint32 // its index in Marks
	Depth uint32
}

// A Block is a stored block being read. [Decoder.Load] gives it its text, which
// needs no tree; [Block.Index] then matches text to nodes, as far as is needed.
type Block struct {
	Span
	Marks  []Mark  // those indexed so far
	Places []Place // of the nodes indexed so far, from First

	data     []byte
	text     int     // where in data the values begin
	groups   []group // by number
	grouper  grouper
	layout   layoutDecoder
	depth    uint32 // the nodes open after the last of Marks
	finished bool
	inOrder  bool // it was filled from events: see fill.go
	source   event.Batch
	gaps     []stretch // of its text, by a Mark's gap
	err      error     // a mismatch leaves the index half made, so it is final
}

// A group is the place of a group's values in data. Those before next are indexed.
type group struct{ start, next, end uint32 }

// A Decoder loads blocks. The zero value is ready to use.
type Decoder struct {
	wire.Decompressor
	packed []byte
}

// Load makes b the block that was stored for span, reusing b's storage.
func (d *Decoder) Load(b *Block, stored []byte, span Span) error {
	frames := wire.NewReader(stored)
	d.packed = d.Append(d.packed[:0], &frames, MaxSize)
	peek := frames
	b.data = emptied(b.data, peek.Int(MaxSize)+wire.Slack+maxUnpacked(len(d.packed)))
	b.data = d.Append(b.data, &frames, MaxSize)
	if !frames.Done() {
		return errFrames
	}
	b.Span, b.Marks, b.Places = span, b.Marks[:0], b.Places[:0]
	b.depth, b.finished, b.err = uint32(span.Depth), false, nil
	b.grouper.reset()

	r := wire.NewReader(b.data)
	count := r.Int(span.Nodes)
	table := r
	for range 2 * count {
		r.Int(MaxSize)
	}
	layout := r.Bytes(r.Int(MaxSize))
	b.text = len(b.data) - r.Len()
	if r.Failed() || !b.placeGroups(&table, count, d.packed) {
		return errGroups
	}
	b.layout.reset(layout)
	return nil
}

// emptied returns s with no items and room for at least n. Unlike slices.Grow it
// leaves fresh memory untouched, so room that is never used costs nothing.
func emptied[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, 0, max(n, cap(s)+cap(s)/4))
	}
	return s[:0]
}

// placeGroups finds the groups in data, first adding the packed ones to it as text.
func (b *Block) placeGroups(table *wire.Reader, count int, packed []byte) bool {
	at, end := b.text, len(b.data)
	if b.Carry > 0 {
		if indexTerminator(b.data[at:]) != b.Carry {
			return false
		}
		at += b.Carry + 1
	}
	b.groups = b.groups[:0]
	for range count {
		f, size := form(table.Int(maxForm)), table.Int(MaxSize)
		switch {
		case f == 0 && size <= end-at:
			b.groups = append(b.groups, group{uint32(at), uint32(at), uint32(at + size)})
			at += size
		case f > 0 && f <= maxStride && size <= len(packed):
			data, ok := unpackDecimals(b.data, packed[:size], int(f))
			if !ok {
				return false
			}
			b.groups = append(b.groups, group{uint32(len(b.data)), uint32(len(b.data)), uint32(len(data))})
			b.data, packed = data, packed[size:]
		case f.width() >= minHexWidth && size <= len(packed) && size%f.width() == 0:
			start := len(b.data)
			b.data, packed = unpackHex(b.data, packed[:size], f), packed[size:]
			b.groups = append(b.groups, group{uint32(start), uint32(start), uint32(len(b.data))})
		default:
			return false
		}
	}
	return !table.Failed() && at == end && len(packed) == 0
}

// Text returns all the block's values, each ended by [Terminator].
func (b *Block) Text() []byte { return b.data[b.text:len(b.data):len(b.data)] }

// Carried returns the text that continues the value of node First-1.
func (b *Block) Carried() []byte { return b.Text()[:b.Carry:b.Carry] }

// Value returns as much of a Leaf's value as is in this block.
func (b *Block) Value(m Mark) []byte { return b.data[m.start:m.end:m.end] }

// Gap returns the layout before m.
func (b *Block) Gap(m Mark) []byte {
	if b.inOrder {
		g := b.gaps[m.gap]
		return b.source.Text[g.start:g.end:g.end]
	}
	return b.layout.runs[m.gap]
}

// Memory returns the bytes that the block holds.
func (b *Block) Memory() int {
	const perGroup, perRun = 48, 24
	return int(unsafe.Sizeof(*b)) + cap(b.data) + len(b.groups)*perGroup + cap(b.layout.runs)*perRun +
		cap(b.source.Text) + 4*(cap(b.source.Events)+cap(b.source.Lengths)+2*cap(b.gaps)) +
		cap(b.Marks)*int(unsafe.Sizeof(Mark{})) + cap(b.Places)*int(unsafe.Sizeof(Place{}))
}

// Indexed reports whether Index has nothing to do for the nodes before to.
func (b *Block) Indexed(to int) bool {
	return b.err == nil && (b.finished || to < b.End() && to <= b.First+len(b.Places))
}

// Index extends Marks and Places over the nodes before to. Once that is all the
// block's nodes, it finishes the block. It only ever appends to them, and if t
// panics with a fault it can be called again. valued tells, by label, which
// nodes have values.
func (b *Block) Index(t *tree.Tree, valued []bool, to int) error {
	if b.err != nil || b.finished {
		return b.err
	}
	if b.inOrder {
		b.indexEvents()
		return nil
	}
	if len(b.Marks) == 0 { // there are at most as many closes as nodes, but for those of earlier nodes
		b.Marks = emptied(b.Marks, min(2*b.Nodes+b.Depth-b.EndDepth, MaxMarks)+1)
		b.Places = emptied(b.Places, b.Nodes)
	}
	if from, to := b.First+len(b.Places), min(to, b.End()); from < to {
		for run := range t.Runs(from, to) {
			if b.err = b.indexRun(&run, valued); b.err != nil {
				return b.err
			}
		}
	}
	if len(b.Places) == b.Nodes {
		b.err = b.finish()
	} else if b.layout.in.Failed() {
		b.err = errLayout
	}
	return b.err
}

func (b *Block) indexRun(run *tree.Run, valued []bool) error {
	for i := range run.Len() {
		label, depth := run.Label(i), uint32(run.Depth(i))
		if depth != b.depth && !b.closeTo(depth) {
			return errShape
		}
		b.Places = append(b.Places, Place{uint32(len(b.Marks)), depth})
		if !valued[label] {
			open := event.New(event.Open, label)
			b.Marks = append(b.Marks, Mark{Event: open, gap: b.layout.get(depth, open)})
			b.depth++
			continue
		}
		number := b.grouper.group(run.ParentLabel(i), label)
		if int(number) >= len(b.groups) {
			return errValues
		}
		g := &b.groups[number]
		size := indexTerminator(b.data[g.next:])
		if size < 0 || size >= int(g.end-g.next) {
			return errValues
		}
		leaf, end := event.New(event.Leaf, label), g.next+uint32(size)
		b.Marks = append(b.Marks, Mark{leaf, b.layout.get(depth, leaf), g.next, end})
		g.next = end + 1
	}
	return nil
}

// closeTo adds the marks that leave depth nodes open, if there can be such.
func (b *Block) closeTo(depth uint32) bool {
	if depth > b.depth || len(b.Marks)+int(b.depth-depth) > MaxMarks {
		return false
	}
	for ; b.depth > depth; b.depth-- {
		b.Marks = append(b.Marks, Mark{Event: closeMark, gap: b.layout.get(b.depth, closeMark)})
	}
	return true
}

// finish adds the marks after the last node, and checks that nothing is left over.
func (b *Block) finish() error {
	if !b.closeTo(uint32(b.EndDepth)) {
		return errShape
	}
	last := Mark{Event: edgeMark, gap: b.layout.get(b.depth, edgeMark)}
	layout := len(b.Gap(last)) // bounded, or one long run repeated could stand for terabytes
	for _, m := range b.Marks {
		layout += len(b.Gap(m))
	}
	if !b.layout.done() || layout > MaxSize {
		return errLayout
	}
	for _, g := range b.groups {
		if g.next != g.end {
			return errValues
		}
	}
	if b.Partial && (last.gap != 0 || !b.endsInValue()) {
		return errValues
	}
	b.Marks, b.finished = append(b.Marks, last), true
	return nil
}

func (b *Block) endsInValue() bool {
	if len(b.Marks) == 0 {
		return b.Carry > 0
	}
	return b.Marks[len(b.Marks)-1].Event.Op() == event.Leaf
}

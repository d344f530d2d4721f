package reloop

import (
	"bytes"
	"encoding/binary"
	"slices"
)

var returnNormally = []byte{opI32Const, 0, opReturn}

// labels is what a segment knows of the code that is written.
type labels struct {
	wanted bool // something branches forward to it
	runsOn bool // its next comes straight after it

	// How many blocks are open inside the one that ends at it, and inside its loop.
	blockDepth, loopDepth int
}

// A writer writes one function.
type writer struct {
	*function
	out   []byte
	depth int // how many blocks are open
}

// write returns the function's new body. A region opens a block for each item that is
// branched to, and each ends where its item begins. The program counter is 0 except on
// the way to where a goroutine resumes, which leads through a switch in each region.
func (f *function) write(top *region) []byte {
	order := top.appendOrder(nil)
	for i, s := range order {
		for _, step := range s.steps {
			s.leadTo(step.to)
		}
		if s.runsOn = i+1 < len(order) && s.next == order[i+1]; !s.runsOn {
			s.leadTo(s.next)
		}
	}

	w := &writer{function: f, out: slices.Clone(f.prologue)}
	if f.suspends {
		w.open(opBlock)
	}
	w.region(top, nil)
	return append(w.out, f.epilogue()...)
}

func (r *region) appendOrder(order []*segment) []*segment {
	for _, s := range r.items {
		if order = append(order, s); s.loop != nil {
			order = s.loop.appendOrder(order)
		}
	}
	return order
}

func (s *segment) leadTo(t *segment) {
	if t != nil && !s.descendsFrom(t) {
		t.wanted = true
	}
}

// region writes the body of the loop that head begins, or of the function if head is nil.
func (w *writer) region(r *region, head *segment) {
	for _, s := range slices.Backward(r.items) {
		if s.wanted || s.leadsToResumed() {
			s.blockDepth = w.open(opBlock)
		}
	}
	if r.resumed {
		w.resume(head)
	}
	if head != nil {
		w.segment(head)
	}
	for _, s := range r.items {
		if s.blockDepth > 0 {
			w.close()
		}
		if s.loop == nil {
			w.segment(s)
			continue
		}
		s.loopDepth = w.open(opLoop)
		w.region(s.loop, s)
		w.close()
	}
}

// resume writes the switch of head's loop. A program counter at which no goroutine was thought to resume traps.
func (w *writer) resume(head *segment) {
	w.out = append(w.out, opLocalGet, localPC)
	start, trap := w.open(opIf), w.open(opBlock)
	var table []int // of depths
	first := 0
	for pc, s := range w.byPC {
		if !s.resumed {
			continue
		}
		for s != head && s != nil && s.head != head {
			s = s.head
		}
		if s == nil {
			continue
		}
		if len(table) == 0 {
			first = pc
		}
		for len(table) < pc-first {
			table = append(table, trap)
		}
		if s == head {
			table = append(table, start)
		} else {
			table = append(table, s.blockDepth)
		}
	}
	if w.out = append(w.out, opLocalGet, localPC); first > 0 {
		w.out = append(appendConst(w.out, first), opI32Sub)
	}
	w.out = binary.AppendUvarint(append(w.out, opBrTable), uint64(len(table)))
	for _, depth := range append(table, trap) {
		w.label(depth)
	}
	if w.close(); head == nil {
		w.out = returnIfOnlyCompiling(w.out, w.depth)
	}
	w.out = append(w.out, opUnreachable)
	w.close()
}

func (w *writer) segment(s *segment) {
	for _, step := range s.steps {
		w.out = append(w.out, step.code...)
		w.depth += step.depth
		switch {
		case step.to != nil:
			w.clearPCFor(step.to)
			w.branch(step.op, s, step.to)
		case step.op != 0:
			w.out = append(w.out, step.op)
			w.label(1)
		}
		w.depth -= step.depth
	}
	if s.next != nil {
		if w.clearPCFor(s.next); !s.runsOn {
			w.branch(opBr, s, s.next)
		}
	} else if !bytes.HasSuffix(w.out, returnNormally) {
		w.out = append(w.out, opUnreachable)
	}
}

// clearPCFor lets control pass the switch that comes before t, if one does.
func (w *writer) clearPCFor(t *segment) {
	if t.loop != nil && t.loop.resumed {
		w.out = append(w.out, opI32Const, 0, opLocalSet, localPC)
	}
}

func (w *writer) branch(op byte, from, to *segment) {
	if w.out = append(w.out, op); from.descendsFrom(to) {
		w.label(to.loopDepth)
	} else {
		w.label(to.blockDepth)
	}
}

// label names the open block that has the given depth.
func (w *writer) label(depth int) { w.out = binary.AppendUvarint(w.out, uint64(w.depth-depth)) }

// open begins a block, and returns its depth.
func (w *writer) open(op byte) int {
	w.out = append(w.out, op, noResult)
	w.depth++
	return w.depth
}

func (w *writer) close() {
	w.out = append(w.out, opEnd)
	w.depth--
}

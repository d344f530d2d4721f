package reloop

import "bytes"

// Go's own locals and globals.
const (
	localPC  = 0 // the parameter that says where to resume, or 0 for a call
	localSP  = 1
	globalSP = 0
)

// A function is a body that Go's assembler (cmd/internal/obj/wasm) has laid out so:
//
//	block                     left by a goroutine that is being suspended; absent if nothing is called
//	  loop                    where every jump goes, once it has set the program counter
//	    block ...             one for each segment
//	      br_table            by the program counter
//	    end segment end segment end segment
//	  end
//	  unreachable
//	end
//	i32.const 1
type function struct {
	prologue []byte // the locals, and the copying of the stack pointer
	suspends bool   // it has the outer block
	segments []*segment
	byPC     []*segment
}

// A segment is code that is entered only at its start.
type segment struct {
	index   int
	steps   []step
	next    *segment // where control goes from its end, if it gets there
	resumed bool     // a goroutine may begin or resume here
	calls   bool     // it ends with a call, in which a goroutine may be suspended
	callee  int      // of that, or -1 if it is indirect

	flow
	labels
}

// A step is some code, and the branch after it.
type step struct {
	code  []byte
	op    byte     // opBr or opBrIf, or 0 for none
	to    *segment // nil to suspend
	depth int      // of the segment's own blocks round the branch
}

func parse(body []byte) (f *function, ok bool) {
	r := &reader{data: body}
	for n := r.unsigned(); n > 0 && !r.failed; n-- {
		r.unsigned()
		r.byte()
	}
	r.expect(opGlobalGet, globalSP, opLocalSet, localSP)
	f = &function{prologue: body[:len(body)-len(r.data)]}
	f.suspends = r.skip(opBlock, noResult)
	r.expect(opLoop, noResult)
	for r.skip(opBlock, noResult) {
		f.segments = append(f.segments, &segment{index: len(f.segments)})
	}
	f.parseSwitch(r)
	if r.failed {
		return nil, false
	}
	for _, s := range f.segments {
		f.parseSegment(r, s)
	}
	return f, !r.failed && bytes.Equal(r.data, f.epilogue())
}

func (f *function) epilogue() []byte {
	if f.suspends {
		return []byte{opUnreachable, opEnd, opI32Const, 1, opEnd}
	}
	return []byte{opUnreachable, opEnd}
}

func (f *function) parseSwitch(r *reader) {
	r.expect(opLocalGet, localPC, opBrTable)
	for n := r.unsigned(); n >= 0 && !r.failed; n-- { // The default comes last.
		f.byPC = append(f.byPC, at(r, f.segments, r.unsigned()))
	}
	r.expect(opEnd)
}

// parseSegment reads s and the end that follows it.
func (f *function) parseSegment(r *reader, s *segment) {
	if s.index+1 < len(f.segments) {
		s.next = f.segments[s.index+1]
	}
	toLoop := len(f.segments) - 1 - s.index // the label, outside the segment's own blocks
	code := r.data                          // from the last step on

	for depth := 0; !r.failed; {
		before := code[:len(code)-len(r.data)]
		if op, to := f.parseJump(r, toLoop+depth); op == opBr && depth == 0 {
			s.steps, s.next = append(s.steps, step{code: before}), to
			r.expect(opEnd)
			return
		} else if to != nil {
			s.steps, code = append(s.steps, step{before, op, to, depth}), r.data
			continue
		}
		switch op := r.byte(); op {
		case opBr, opBrIf:
			label := r.unsigned()
			if label < depth {
				continue
			}
			if label != toLoop+depth+1 {
				r.fail()
			}
			s.steps, code = append(s.steps, step{before, op, nil, depth}), r.data
			s.calls = s.calls || depth == 0
		case opCall:
			s.callee = r.unsigned()
		case opCallIndirect:
			s.callee = -1
			r.skipOperands(op)
		case opEnd:
			if depth--; depth < 0 {
				s.steps = append(s.steps, step{code: before})
				return
			}
		case opBlock, opLoop, opIf:
			depth++
			r.skipOperands(op)
		case opReturn, opUnreachable:
			if depth == 0 {
				s.next = nil
			}
		default:
			r.skipOperands(op)
		}
	}
}

// parseJump reads a jump through the switch, or an if that holds nothing else, should one come next.
func (f *function) parseJump(r *reader, toLoop int) (op byte, to *segment) {
	ahead, op := *r, byte(opBr)
	if ahead.skip(opIf, noResult) {
		op, toLoop = opBrIf, toLoop+1
	}
	if !ahead.skip(opI32Const) {
		return 0, nil
	}
	pc := ahead.unsigned()
	if !ahead.skip(opLocalSet, localPC, opBr) || ahead.unsigned() != toLoop || op == opBrIf && !ahead.skip(opEnd) {
		return 0, nil
	}
	*r = ahead
	return op, at(r, f.byPC, min(pc, len(f.byPC)-1))
}

// at returns segments[i], or else makes r fail.
func at(r *reader, segments []*segment, i int) *segment {
	if i < 0 || i >= len(segments) {
		r.fail()
		return nil
	}
	return segments[i]
}

package reloop

import "bytes"

// startOfCall is how Go makes room for a return address.
var startOfCall = []byte{opLocalGet, localSP, opI32Const, 8, opI32Sub}

// finalPanic returns what f calls last, if the compiler knew that it never returns. The sign of
// that is a nop after the call, which keeps the return address inside f.
func (f *function) finalPanic() (callee int, ok bool) {
	n := len(f.segments)
	if n < 3 {
		return 0, false
	}
	call := f.segments[n-3]
	return call.callee, call.calls && call.callee >= 0 && f.segments[n-2].is() && f.segments[n-1].is(opNop)
}

func (s *segment) is(code ...byte) bool {
	return len(s.steps) == 1 && bytes.Equal(s.steps[0].code, code)
}

// markCalls notes where a goroutine may resume, and where a panic leads nowhere. As Go lays
// it out, a panic seems to run on into whatever follows, and so to make loops where none are.
func (f *function) markCalls(neverReturns map[int]bool) {
	f.segments[0].resumed = true
	for _, s := range f.segments {
		switch {
		case !s.calls || s.next == nil:
		case neverReturns[s.callee]:
			s.next = nil
		default:
			s.next.resumed = true
			// A goroutine that has recovered resumes at a call with no arguments, which runs what else was deferred.
			code := bytes.TrimLeft(s.steps[0].code, string(rune(opNop)))
			s.resumed = s.resumed || bytes.HasPrefix(code, startOfCall)
		}
	}
}

package reloop

import "encoding/binary"

// The opcodes that matter here, from section 5.4 of the WebAssembly specification.
const (
	opUnreachable  = 0x00
	opNop          = 0x01
	opBlock        = 0x02
	opLoop         = 0x03
	opIf           = 0x04
	opElse         = 0x05
	opEnd          = 0x0b
	opBr           = 0x0c
	opBrIf         = 0x0d
	opBrTable      = 0x0e
	opReturn       = 0x0f
	opCall         = 0x10
	opCallIndirect = 0x11
	opDrop         = 0x1a
	opSelect       = 0x1b
	opLocalGet     = 0x20
	opLocalSet     = 0x21
	opGlobalGet    = 0x23
	opGlobalSet    = 0x24
	opFirstLoad    = 0x28
	opLastStore    = 0x3e
	opMemorySize   = 0x3f
	opI32Const     = 0x41
	opI64Const     = 0x42
	opF32Const     = 0x43
	opF64Const     = 0x44
	opFirstNumeric = 0x45
	opI32Eq        = 0x46
	opI32Sub       = 0x6b
	opLastNumeric  = 0xc4
	opExtended     = 0xfc

	// These follow opExtended.
	lastSaturating = 7
	memoryCopy     = 10
	memoryFill     = 11

	noResult = 0x40 // a block's type
)

// A reader reads WebAssembly's binary format. After a failure it is empty, and gives zeros.
type reader struct {
	data   []byte
	failed bool
}

func (r *reader) fail() { *r = reader{failed: true} }

func (r *reader) take(n int) []byte {
	if n < 0 || n > len(r.data) {
		r.fail()
		return nil
	}
	taken := r.data[:n]
	r.data = r.data[n:]
	return taken
}

func (r *reader) byte() byte {
	if b := r.take(1); len(b) == 1 {
		return b[0]
	}
	return 0
}

// unsigned reads a number. One that is signed is read rightly unless it is negative.
func (r *reader) unsigned() int {
	n, size := binary.Uvarint(r.data)
	if size <= 0 {
		r.fail()
		return 0
	}
	r.take(size)
	return int(n)
}

func (r *reader) sized() []byte { return r.take(r.unsigned()) }

// skip passes over the given bytes if they come next, and reports whether they did.
func (r *reader) skip(want ...byte) bool {
	found := len(r.data) >= len(want) && string(r.data[:len(want)]) == string(want)
	if found {
		r.take(len(want))
	}
	return found
}

func (r *reader) expect(want ...byte) {
	if !r.skip(want...) {
		r.fail()
	}
}

// skipOperands passes over the rest of an instruction that is no branch. It fails on one that Go does not use.
func (r *reader) skipOperands(op byte) {
	switch {
	case op >= opFirstNumeric && op <= opLastNumeric:
	case op == opUnreachable, op == opNop, op == opElse, op == opEnd, op == opReturn, op == opDrop, op == opSelect:
	case op >= opBlock && op <= opIf, op >= opLocalGet && op <= opGlobalSet, op >= opMemorySize && op <= opI64Const:
		for r.byte()&0x80 != 0 { //nolint:revive // Reading is the work.
		}
	case op == opCallIndirect, op >= opFirstLoad && op <= opLastStore:
		r.unsigned()
		r.unsigned()
	case op == opF32Const:
		r.take(4)
	case op == opF64Const:
		r.take(8)
	case op != opExtended:
		r.fail()
	case !r.skip(memoryCopy, 0, 0) && !r.skip(memoryFill, 0) && r.byte() > lastSaturating:
		r.fail()
	}
}

// appendConst appends an i32.const of n, which is not negative.
func appendConst(dst []byte, n int) []byte {
	for dst = append(dst, opI32Const); n >= 0x40; n >>= 7 {
		dst = append(dst, byte(n)|0x80)
	}
	return append(dst, byte(n))
}

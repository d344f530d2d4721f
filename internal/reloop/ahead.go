package reloop

// This file lets a page have functions compiled before they are needed. Chromium compiles
// each at its first call, and has no other way to be asked. So a rewritten function
// returns at once if its program counter is -1, and the module lists those that are
// worth calling so. web/workers/go.js is the other side.

import (
	"encoding/binary"
	"slices"
	"strings"
)

const (
	// aheadSection is the name of the custom section that has the list: places in the table, as little-endian uint32.
	aheadSection = "compile ahead"
	tableExport  = "table"

	tableKind     = 1 // of an export
	functionNames = 1 // a part of the name section
)

// returnIfOnlyCompiling leaves the function from under so many blocks.
func returnIfOnlyCompiling(dst []byte, depth int) []byte {
	const minusOne = 0x7f
	return binary.AppendUvarint(append(dst, opI32Const, 0, opLocalGet, localPC, opI32Const, minusOne, opI32Eq, opBrIf), uint64(depth))
}

// Parts of the linker's names for functions. A plain file needs about half of the usual ones to show its first
// rows. Most of the runtime that is used has run once a program has started, and most of other libraries never does.
var (
	usual  = []string{"_copse_", "main.", "slices.", "encoding_json."}
	seldom = []string{"_xpath", "_jsonpath", "folder", "query", "nfc", "_view_overview", "_view_inspect", "_block.__Encoder", "_block.__Cutter", "type_.eq"}
)

func worthCompiling(name string) bool {
	has := func(part string) bool { return strings.Contains(name, part) }
	return slices.ContainsFunc(usual, has) && !slices.ContainsFunc(seldom, has)
}

// listAhead returns the contents of the aheadSection, given those of the element and name
// sections, and which bodies were rewritten. Go's table has every body in order.
func listAhead(elements, names []byte, rewritten []bool) (list []byte, ok bool) {
	r := reader{data: elements}
	r.expect(1, 0, opI32Const)
	firstPlace := r.unsigned()
	r.expect(opEnd)
	count, firstFunction := r.unsigned(), r.unsigned()
	if r.failed || count != len(rewritten) {
		return nil, false
	}
	r = reader{data: names}
	r.expect(functionNames)
	r = reader{data: r.sized()}
	for n := r.unsigned(); n > 0 && !r.failed; n-- {
		body, name := r.unsigned()-firstFunction, string(r.sized())
		if body >= 0 && body < count && rewritten[body] && worthCompiling(name) {
			list = binary.LittleEndian.AppendUint32(list, uint32(firstPlace+body))
		}
	}
	return list, !r.failed
}

// exportTable returns the contents of an export section with the table added.
func exportTable(exports []byte) []byte {
	r := reader{data: exports}
	out := append(binary.AppendUvarint(nil, uint64(r.unsigned()+1)), r.data...)
	return append(appendSized(out, []byte(tableExport)), tableKind, 0)
}

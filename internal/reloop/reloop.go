// Package reloop gives the functions of a Go program for WebAssembly their
// branches and loops back.
//
// A goroutine must be able to leave a function at any call and resume there. Go
// arranges that by making each function one loop round one switch, and sends every
// jump through that switch. A browser then sees no loop that it could optimise, and
// takes each jump for a turn of a hot one, so it also optimises much that hardly runs.
//
// Here jumps become direct, and loops become WebAssembly's own. The switch is kept
// only for resuming. Data, function numbers and Go's program counters stay as they
// are, and so does any function that is not laid out as expected.
package reloop

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"slices"
)

const header = "\x00asm\x01\x00\x00\x00"

// The kinds of section that matter here.
const (
	customSection  = 0
	exportSection  = 7
	elementSection = 9
	codeSection    = 10
)

var errMalformed = errors.New("not a whole WebAssembly module")

// File rewrites the module in a file.
func File(name string, keepNames bool) error {
	module, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	if module, err = Module(module, keepNames); err != nil {
		return &os.PathError{Op: "reloop", Path: name, Err: err}
	}
	return os.WriteFile(name, module, 0o666)
}

type section struct {
	kind byte
	name string // of a custom one
	data []byte
}

// Module returns a module that does the same as the given one. If that has the names of its
// functions, it gets a list of those to compile ahead. Only a profile needs the names after that.
func Module(module []byte, keepNames bool) ([]byte, error) {
	sections, ok := split(module)
	if !ok {
		return nil, errMalformed
	}
	find := func(kind byte, name string) *section {
		if i := slices.IndexFunc(sections, func(s section) bool { return s.kind == kind && s.name == name }); i >= 0 {
			return &sections[i]
		}
		return new(section)
	}
	var rewritten []bool
	code, exports := find(codeSection, ""), find(exportSection, "")
	if code.data, rewritten, ok = rewriteAll(code.data); !ok {
		return nil, errMalformed
	}
	if list, ok := listAhead(find(elementSection, "").data, find(customSection, "name").data, rewritten); ok && list != nil {
		exports.data = exportTable(exports.data)
		sections = append(sections, section{customSection, aheadSection, list})
	}

	out := append(make([]byte, 0, len(module)), header...)
	for _, s := range sections {
		if s.kind == customSection {
			s.data = append(appendSized(nil, []byte(s.name)), s.data...)
		}
		if s.name != "name" || keepNames {
			out = appendSized(append(out, s.kind), s.data)
		}
	}
	return out, nil
}

func split(module []byte) (sections []section, ok bool) {
	rest, ok := bytes.CutPrefix(module, []byte(header))
	r := reader{data: rest}
	for ok && len(r.data) > 0 {
		s := section{kind: r.byte(), data: r.sized()}
		if contents := (reader{data: s.data}); s.kind == customSection {
			s.name = string(contents.sized())
			s.data, ok = contents.data, !contents.failed
		}
		sections = append(sections, s)
	}
	return sections, ok && !r.failed
}

func rewriteAll(code []byte) (out []byte, rewritten []bool, ok bool) {
	r := reader{data: code}
	var bodies [][]byte
	for n := r.unsigned(); n > 0 && !r.failed; n-- {
		bodies = append(bodies, r.sized())
	}
	functions := map[int]*function{}
	neverReturns := map[int]bool{}
	for i, body := range bodies {
		if f, ok := parse(body); ok {
			functions[i] = f
			if callee, ok := f.finalPanic(); ok {
				neverReturns[callee] = true
			}
		}
	}
	out, rewritten = binary.AppendUvarint(out, uint64(len(bodies))), make([]bool, len(bodies))
	for i, body := range bodies {
		if f := functions[i]; f != nil {
			f.markCalls(neverReturns)
			if top, ok := arrange(f.segments); ok {
				body, rewritten[i] = f.write(top), true
			}
		}
		out = appendSized(out, body)
	}
	return out, rewritten, !r.failed
}

func appendSized(dst, data []byte) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(data))), data...)
}

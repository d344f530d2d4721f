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
)

const (
	header      = "\x00asm\x01\x00\x00\x00"
	codeSection = 10
)

var errMalformed = errors.New("not a whole WebAssembly module")

// File rewrites the module in a file.
func File(name string) error {
	module, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	if module, err = Module(module); err != nil {
		return &os.PathError{Op: "reloop", Path: name, Err: err}
	}
	return os.WriteFile(name, module, 0o666)
}

// Module returns a module that does the same as the given one.
func Module(module []byte) ([]byte, error) {
	rest, ok := bytes.CutPrefix(module, []byte(header))
	if !ok {
		return nil, errMalformed
	}
	out := append(make([]byte, 0, len(module)), header...)
	for r := (reader{data: rest}); len(r.data) > 0; {
		id, section := r.byte(), r.sized()
		if id == codeSection {
			section, ok = rewriteAll(section)
		}
		if r.failed || !ok {
			return nil, errMalformed
		}
		out = appendSized(append(out, id), section)
	}
	return out, nil
}

func rewriteAll(section []byte) (out []byte, ok bool) {
	r := reader{data: section}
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
	out = binary.AppendUvarint(out, uint64(len(bodies)))
	for i, body := range bodies {
		if f := functions[i]; f != nil {
			f.markCalls(neverReturns)
			if top, ok := arrange(f.segments); ok {
				body = f.write(top)
			}
		}
		out = appendSized(out, body)
	}
	return out, !r.failed
}

func appendSized(dst, data []byte) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(data))), data...)
}

//go:build js && wasm

// Packer is the page's engine for turning a file into an index or a blob.
//
// Go has one thread in a browser, so the work is spread over Web Workers that
// all run this program. One calls index, pack or repack, and builds the tree. Its
// helpers call guess, which tokenizes some stretches of a file, and encode, which
// compresses a block of values. web/pack/worker holds the other side of each call.
package main

import (
	"errors"
	"runtime/debug"
	"syscall/js"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
)

func main() {
	debug.SetGCPercent(50) // WebAssembly never gives memory back, and packing makes little garbage
	js.Global().Set("copsePacker", map[string]any{
		"isPlain": task(isPlain),
		"index":   task(index),
		"pack":    task(packAll),
		"repack":  task(repack),
		"guess":   task(new(guesser).guess),
		"encode":  js.FuncOf(new(encoder).encode),
	})
	select {}
}

// task returns a function of a host that starts work, and then calls host.done or host.fail.
func task[T any](work func(*host) (T, error)) js.Func {
	return js.FuncOf(func(_ js.Value, args []js.Value) any {
		h := &host{Value: args[0]}
		go func() { // a call from JavaScript must not block
			if result, err := work(h); err != nil {
				h.Call("fail", describe(err))
			} else {
				h.Call("done", result)
			}
		}()
		return nil
	})
}

// describe returns what JavaScript needs to know of err.
func describe(err error) any {
	if syntax, ok := errors.AsType[*format.SyntaxError](err); ok {
		return map[string]any{"message": syntax.Message, "line": syntax.Line, "column": syntax.Column}
	}
	if thrown, ok := errors.AsType[js.Error](err); ok {
		return thrown.Value
	}
	return map[string]any{"message": err.Error()}
}

type encoder struct {
	blob.Encoder
	job, stored []byte
}

// encode(job, room) does a job. It puts the result in the array that room(size)
// returns, and itself returns an error's message or nothing.
func (e *encoder) encode(_ js.Value, args []js.Value) any {
	e.job = bytesOf(e.job, args[0])
	stored, err := e.Encode(e.stored[:0], e.job)
	if err != nil {
		return err.Error()
	}
	e.stored = stored
	js.CopyBytesToJS(args[1].Invoke(len(stored)), stored)
	return nil
}

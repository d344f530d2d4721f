//go:build js && wasm

// Packer is the page's engine for turning XML into a blob.
//
// Go has one thread in a browser, so the pipeline is spread over Web Workers
// that all run this program. One calls pack, which reads the XML and builds the
// tree; the others call encode, which compresses a block of values.
// web/pack/worker holds the other side of each call.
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
		"pack":   js.FuncOf(startPack),
		"encode": js.FuncOf(new(encoder).encode),
	})
	select {}
}

// startPack(host) packs the host's input, and then calls host.done or host.fail.
func startPack(_ js.Value, args []js.Value) any {
	h := &host{Value: args[0]}
	go func() { // a call from JavaScript must not block
		if member, err := packAll(h); err != nil {
			h.Call("fail", describe(err))
		} else {
			h.Call("done", member)
		}
	}()
	return nil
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

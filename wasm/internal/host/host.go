//go:build js && wasm

// Package host is the Go side of the workers that read a file. A worker gives each
// task an object to call: see Tasks in web/pack/worker/engine.js.
package host

import (
	"errors"
	"slices"
	"syscall/js"

	"github.com/copse/copse/internal/format"
)

// A Host is the worker's side of a task. It is also a pool, as packages blob and
// bzip2 know one, whose jobs go to other workers.
type Host struct {
	js.Value
	result []byte // of the last job waited for
}

// Task returns a function of a host that starts work, and then calls host.done or host.fail.
func Task[T any](work func(*Host) (T, error)) js.Func {
	return js.FuncOf(func(_ js.Value, args []js.Value) any {
		h := &Host{Value: args[0]}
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
	if rejected, ok := errors.AsType[*rejectionError](err); ok {
		return rejected.reason
	}
	return map[string]any{"message": err.Error()}
}

// Worker returns the other end of a pool: a function of a job, and of room, which gives
// the array for a result of some size. It returns an error's message or nothing.
func Worker(work func(dst, job []byte) ([]byte, error)) js.Func {
	var job, result []byte
	return js.FuncOf(func(_ js.Value, args []js.Value) any {
		var err error
		job = Bytes(job, args[0])
		if result, err = work(result[:0], job); err != nil {
			return err.Error()
		}
		js.CopyBytesToJS(args[1].Invoke(len(result)), result)
		return nil
	})
}

// Wait calls a method of the host that returns a promise, and blocks until that
// settles. Meanwhile the worker gets its messages.
func (h *Host) Wait(method string, args ...any) (js.Value, error) {
	return await(h.Call(method, args...))
}

// A rejectionError is why a promise failed.
type rejectionError struct{ reason js.Value }

func (e *rejectionError) Error() string { return e.reason.Get("message").String() }

// await is JavaScript's: what is no promise is its own value.
func await(promise js.Value) (value js.Value, err error) {
	if promise.Type() != js.TypeObject || promise.Get("then").IsUndefined() {
		return promise, nil
	}
	done := make(chan struct{})
	resolve := js.FuncOf(func(_ js.Value, args []js.Value) any {
		value = args[0]
		close(done)
		return nil
	})
	defer resolve.Release()
	reject := js.FuncOf(func(_ js.Value, args []js.Value) any {
		err = &rejectionError{args[0]}
		close(done)
		return nil
	})
	defer reject.Release()
	promise.Call("then", resolve, reject)
	<-done
	return value, err
}

// Copy returns a copy of data in a new array.
func Copy(data []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

// Lend returns a copy of data in an array that the host recycles.
func (h *Host) Lend(data []byte) js.Value {
	array := h.Call("borrow", len(data))
	js.CopyBytesToJS(array, data)
	return array
}

// Depth returns how many jobs may be under way.
func (h *Host) Depth() int { return h.Get("depth").Int() }

// Start has another worker begin a job, and returns a function that waits for the result.
func (h *Host) Start(job []byte) func() ([]byte, error) {
	promise := h.Call("start", h.Lend(job))
	return func() (_ []byte, err error) {
		h.result, err = h.Receive(h.result, promise)
		return h.result, err
	}
}

// Receive waits for another worker's answer, and copies it into buf.
func (h *Host) Receive(buf []byte, promise js.Value) ([]byte, error) {
	array, err := await(promise)
	if err != nil {
		return nil, err
	}
	buf = Bytes(buf, array)
	h.Call("release", array)
	return buf, nil
}

// Bytes copies a Uint8Array into buf, which it grows if need be.
func Bytes(buf []byte, array js.Value) []byte {
	n := array.Length()
	buf = slices.Grow(buf[:0], n)[:n]
	js.CopyBytesToGo(buf, array)
	return buf
}

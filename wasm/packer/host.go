//go:build js && wasm

package main

import (
	"io"
	"slices"
	"syscall/js"
)

// A host is the worker's side of a task: see Tasks in web/pack/worker/engine.js.
// It is the blob's io.WriterAt and its blob.Pool.
type host struct {
	js.Value
	result []byte // of the last job waited for
}

// wait calls a method of the host that returns a promise, and blocks until that
// settles. Meanwhile the worker gets its messages.
func (h *host) wait(method string, args ...any) (js.Value, error) {
	return await(h.Call(method, args...))
}

func await(promise js.Value) (value js.Value, err error) {
	done := make(chan struct{})
	resolve := js.FuncOf(func(_ js.Value, args []js.Value) any {
		value = args[0]
		close(done)
		return nil
	})
	defer resolve.Release()
	reject := js.FuncOf(func(_ js.Value, args []js.Value) any {
		err = js.Error{Value: args[0]}
		close(done)
		return nil
	})
	defer reject.Release()
	promise.Call("then", resolve, reject)
	<-done
	return value, err
}

// lend returns a copy of data in an array that the host recycles.
func (h *host) lend(data []byte) js.Value {
	array := h.Call("borrow", len(data))
	js.CopyBytesToJS(array, data)
	return array
}

func (h *host) WriteAt(data []byte, offset int64) (int, error) {
	if _, err := h.wait("write", h.lend(data), offset); err != nil {
		return 0, err
	}
	return len(data), nil
}

func (h *host) Depth() int { return h.Get("depth").Int() }

func (h *host) Start(job []byte) func() ([]byte, error) {
	promise := h.Call("compress", h.lend(job))
	return func() (_ []byte, err error) {
		h.result, err = h.receive(h.result, promise)
		return h.result, err
	}
}

// receive waits for a helper's answer, and copies it into buf.
func (h *host) receive(buf []byte, promise js.Value) ([]byte, error) {
	array, err := await(promise)
	if err != nil {
		return nil, err
	}
	buf = bytesOf(buf, array)
	h.Call("release", array)
	return buf, nil
}

// file returns one of the host's files: see Readable in web/pack/worker/input.js.
func (h *host) file(name string) *io.SectionReader {
	f := h.Get(name)
	return io.NewSectionReader(file{f}, 0, int64(f.Get("size").Float()))
}

type file struct{ js.Value }

func (f file) ReadAt(p []byte, offset int64) (int, error) {
	array, err := await(f.Call("readAt", offset, len(p)))
	if err != nil {
		return 0, err
	}
	if n := js.CopyBytesToGo(p, array); n < len(p) {
		return n, io.EOF
	}
	return len(p), nil
}

// bytesOf copies a Uint8Array into buf, which it grows if need be.
func bytesOf(buf []byte, array js.Value) []byte {
	n := array.Length()
	buf = slices.Grow(buf[:0], n)[:n]
	js.CopyBytesToGo(buf, array)
	return buf
}

// A stream reads the host's input in order.
type stream struct {
	*host
	buf, rest []byte
}

func (s *stream) Read(p []byte) (int, error) {
	for len(s.rest) == 0 {
		array, err := s.wait("read")
		if err != nil {
			return 0, err
		}
		if array.IsUndefined() {
			return 0, io.EOF
		}
		s.buf = bytesOf(s.buf, array)
		s.rest = s.buf
	}
	n := copy(p, s.rest)
	s.rest = s.rest[n:]
	return n, nil
}

// An archive reads the host's input anywhere, as a zip must be read. It fetches
// much more than is asked for, since each fetch is slow.
type archive struct {
	*host
	offset int64 // of window
	window []byte
}

func (a *archive) ReadAt(p []byte, offset int64) (int, error) {
	const windowSize = 1 << 20
	if offset < a.offset || offset+int64(len(p)) > a.offset+int64(len(a.window)) {
		array, err := a.wait("readAt", offset, max(len(p), windowSize))
		if err != nil {
			return 0, err
		}
		a.offset, a.window = offset, bytesOf(a.window, array)
	}
	if n := copy(p, a.window[offset-a.offset:]); n < len(p) {
		return n, io.EOF
	}
	return len(p), nil
}

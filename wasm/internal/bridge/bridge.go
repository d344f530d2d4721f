//go:build js && wasm

// Package bridge lets the page call Go handlers that run in a worker.
//
// Parameters and results cross as JSON, and bulk output as bytes. A worker has
// at most one document in its life, and the page cancels a call by ending the
// worker. The other half is web/engine/worker.js.
package bridge

import (
	"encoding/json"
	"fmt"
	"io"
	"syscall/js"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/inplace"
	"github.com/copse/copse/wasm/internal/heap"
)

var (
	host      js.Value // the object that worker.js provides
	handlers  = map[string]func(c *Call, params []byte) (any, error){}
	examples  = map[string][2]any{} // of each method's parameters and result
	document  format.Document
	fileBytes int64
	network   *remote // nil unless the document is remote

	// turn is held by the call that is running. Waiting for JavaScript lets
	// other calls start, and a Document is not for concurrent use.
	turn = make(chan struct{}, 1)
)

// Handle makes handler answer calls of method. It is for init functions, and
// `go run ./tools/calltypes` then gives the page the call's types.
// A panic in handler, such as a *tree.Fault, becomes the call's error.
func Handle[P, R any](method string, handler func(*Call, P) (R, error)) {
	if handlers[method] != nil {
		panic("bridge: two handlers for " + method)
	}
	examples[method] = [2]any{new(P), new(R)}
	handlers[method] = func(c *Call, encoded []byte) (any, error) {
		var params P
		if err := json.Unmarshal(encoded, &params); err != nil {
			return nil, fmt.Errorf("bad parameters for %s: %w", method, err)
		}
		return handler(c, params)
	}
}

// Serve answers calls for as long as the worker lives. It first has package json study the
// types of the calls that are sure to come, as a worker is often started before it is needed.
func Serve(expected ...string) {
	Handle("open", open)
	for _, method := range expected {
		for _, example := range examples[method] {
			if encoded, err := json.Marshal(example); err == nil {
				_ = json.Unmarshal(encoded, example) // The call itself will report any fault.
			}
		}
	}
	host = js.Global().Get("copseHost")
	var methods []any
	for method := range handlers {
		methods = append(methods, method)
	}
	host.Call("serve", methods, js.FuncOf(func(_ js.Value, args []js.Value) any {
		// A callback must not block, and a call may have to wait for the network.
		go answer(args[0].String(), args[1].String(), args[2])
		return nil
	}))
	select {}
}

type openParams struct {
	Scans bool `json:"scans"` // the worker is for passes over the document

	// FileBytes is the size of the file, if it is read in place.
	FileBytes int64 `json:"fileBytes,omitempty"`
}

// scanCacheSize is the cache of clusters for such a worker. A pass seldom comes
// back to one, and memory that is used again costs far less than fresh memory.
const scanCacheSize = 2 << 20

func open(_ *Call, p openParams) (_ struct{}, err error) {
	if fileBytes = p.FileBytes; fileBytes > 0 {
		document, err = inplace.Open(localFile{}, localFile{isText: true}, fileBytes)
	} else {
		document, err = openBlob()
	}
	if err == nil && p.Scans {
		document.Tree().SetCacheSize(scanCacheSize)
		heap.KeepSmall()
	}
	return struct{}{}, err
}

func openBlob() (format.Document, error) {
	var source io.ReaderAt = localFile{}
	if host.Call("isRemote").Bool() {
		network = &remote{fetch: fetchRemote}
		source = network
	}
	doc, err := blob.Open(source)
	if err != nil {
		return format.Document{}, err
	}
	return formats.Of(doc)
}

// FileBytes returns the size of the file if the document is read in place, and 0 if it is a blob.
func FileBytes() int64 { return fileBytes }

// answer runs a call. reply is the Reply of worker.js.
func answer(method, params string, reply js.Value) {
	turn <- struct{}{}
	defer func() { <-turn }()

	var encoded []byte
	err := guard(func() error {
		c := &Call{Doc: document, reply: reply}
		defer c.flush()
		result, err := handlers[method](c, []byte(params))
		if err != nil {
			return err
		}
		encoded, err = json.Marshal(result)
		return err
	})
	if err != nil {
		encoded, _ = json.Marshal(describe(err)) // It has only strings and numbers.
		reply.Call("reject", string(encoded))
		return
	}
	reply.Call("resolve", string(encoded))
}

// await blocks the calling goroutine until promise, which must not reject, has a value.
func await(promise js.Value) js.Value {
	values := make(chan js.Value, 1)
	then := js.FuncOf(func(_ js.Value, args []js.Value) any {
		values <- args[0]
		return nil
	})
	defer then.Release()
	promise.Call("then", then)
	return <-values
}

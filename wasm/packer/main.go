//go:build js && wasm

// Packer is the page's engine for turning text into an index or a blob. Every drop waits
// for it, so it links no decompressor, archive reader or code page: the unpacker has those.
//
// Go has one thread in a browser, so the work is spread over Web Workers that
// all run this program. One calls index, pack or repack, and builds the tree. Its
// helpers call guess, which tokenizes some stretches of a file, and work, which
// compresses a block of values. web/pack/worker holds the other side of each call.
package main

import (
	"syscall/js"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/wasm/internal/heap"
	"github.com/copse/copse/wasm/internal/host"
)

func main() {
	heap.KeepSmall()
	js.Global().Set("copseEngine", map[string]any{
		"isPlain": host.Task(isPlain),
		"index":   host.Task(index),
		"pack":    host.Task(packAll),
		"repack":  host.Task(repack),
		"guess":   host.Task(new(guesser).guess),
		"work":    host.Worker(new(blob.Encoder).Encode),
	})
	select {}
}

//go:build js && wasm

// Command viewer is the engine that browses a document. Each file here registers
// the handlers of one feature.
//
// The page waits for this download before it shows a remote document. So
// decompressors belong in the packer, and the query languages in the finder.
package main

import "github.com/copse/copse/wasm/internal/bridge"

func main() { bridge.Serve("open", "info", "rows", "values") }

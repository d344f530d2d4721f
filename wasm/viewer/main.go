//go:build js && wasm

// Command viewer is the engine that browses a blob. Each file here registers
// the handlers of one feature.
//
// The page waits for this download before it shows a remote document, so the
// XML reader and the compressor belong in the packer, and not here.
package main

import "github.com/copse/copse/wasm/internal/bridge"

func main() { bridge.Serve() }

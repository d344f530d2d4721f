//go:build js && wasm

// Command finder is the engine for searches, tables, exports and the Source view.
// It opens the same document as the viewer, in workers of its own, and a link's
// first rows do not wait for its download.
package main

import "github.com/copse/copse/wasm/internal/bridge"

func main() { bridge.Serve() }

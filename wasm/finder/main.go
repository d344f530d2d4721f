//go:build js && wasm

// Command finder is the engine for all that takes a query or a set of nodes:
// searches, tables and exports. It opens the same document as the viewer, in
// workers of its own, and a link's first rows do not wait for its download.
package main

import "github.com/copse/copse/wasm/internal/bridge"

func main() { bridge.Serve() }

//go:build js && wasm

// Command lesson is the engine of the Clusters and Statistics views. Unlike the
// viewer, it reads XML and builds trees, so the page fetches it only for them.
package main

import "github.com/copse/copse/wasm/internal/bridge"

func main() { bridge.Serve() }

// progress passes a long call's progress on to the page.
func progress(c *bridge.Call) func(done, total int64) error {
	return func(done, total int64) error {
		c.Progress(done, total)
		return nil
	}
}

// Reloop rewrites Go programs for WebAssembly in place, so that browsers run them
// faster. Package internal/reloop tells how.
//
//	go run ./tools/reloop FILE.wasm...
package main

import (
	"log"
	"os"

	"github.com/copse/copse/internal/reloop"
)

func main() {
	log.SetFlags(0)
	for _, name := range os.Args[1:] {
		if err := reloop.File(name); err != nil {
			log.Fatal(err)
		}
	}
}

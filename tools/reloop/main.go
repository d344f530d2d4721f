// Reloop rewrites Go programs for WebAssembly in place, so that browsers run them
// faster. Package internal/reloop tells how.
//
//	go run ./tools/reloop [-names] FILE.wasm...
package main

import (
	"flag"
	"log"

	"github.com/copse/copse/internal/reloop"
)

func main() {
	log.SetFlags(0)
	keepNames := flag.Bool("names", false, "keep the names of functions, for a profile")
	flag.Parse()
	for _, name := range flag.Args() {
		if err := reloop.File(name, *keepNames); err != nil {
			log.Fatal(err)
		}
	}
}

// Samples builds the page's large sample from Go's own source.
//
//	go run ./tools/samples web/samples/go-syntax.copse "$(go env GOROOT)"
package main

import (
	"log"
	"os"

	"github.com/copse/copse/internal/sample"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: samples OUT GOROOT")
	}
	if err := sample.Write(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

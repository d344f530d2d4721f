// Goast prints the syntax trees of the Go source under a folder as XML.
//
//	go run ./tools/goast "$(go env GOROOT)/src"
package main

import (
	"log"
	"os"

	"github.com/copse/copse/internal/goast"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: goast DIR")
	}
	if err := goast.Write(os.Stdout, os.DirFS(os.Args[1]), "."); err != nil {
		log.Fatal(err)
	}
}

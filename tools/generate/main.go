// Generate prints a large XML or JSON document that depends only on its flags.
//
//	go run ./tools/generate -shape nested -bytes 1e9 > nested.xml
//
// Records vary in their fields and their text, since a repeated record would
// flatter any compressor. The last node is the text "the very last node".
package main

import (
	"flag"
	"log"
	"math"
	"os"
)

func main() {
	log.SetFlags(0)
	var (
		shape = flag.String("shape", "nested", "flat (rows), nested (records), irregular (trees), or json (records, with -bytes)")
		bytes = flag.Float64("bytes", 0, "stop after this many bytes")
		nodes = flag.Float64("nodes", 0, "stop after this many nodes")
		seed  = flag.Uint64("seed", 1, "the seed of the random choices")
	)
	flag.Parse()
	if *shape == "json" && *bytes > 0 {
		if err := newGenerator(*seed).jsonDocument(os.Stdout, int(*bytes)); err != nil {
			log.Fatal(err)
		}
		return
	}
	record, ok := shapes[*shape]
	if !ok || *bytes <= 0 && *nodes <= 0 || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := newGenerator(*seed).document(os.Stdout, record, limit(*bytes), limit(*nodes)); err != nil {
		log.Fatal(err)
	}
}

func limit(value float64) int {
	if value <= 0 {
		return math.MaxInt
	}
	return int(value)
}

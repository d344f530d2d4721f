// Treebench measures core/tree: its space against the entropy bound, its speed
// beside sdsl-lite, how that scales, and how both move with m.
//
//	go run ./tools/bench/treebench [-only space,speed,scale,m] [-plot FILE.svg] CORPUS_DIR
//
// It prints Markdown tables. Run it from the module's root; the peer needs g++
// and Debian's libsdsl-dev.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
)

// A bench is the settings of one invocation.
type bench struct {
	corpus string
	runs   int
	plot   string
}

func main() {
	log.SetFlags(0)
	var b bench
	only := flag.String("only", "space,speed,scale,m", "the tables to print")
	flag.IntVar(&b.runs, "runs", 3, "take the median of this many runs")
	flag.StringVar(&b.plot, "plot", "", "draw the m table in this SVG `file`")
	flag.Parse()
	if b.corpus = flag.Arg(0); flag.NArg() != 1 || b.runs < 1 {
		flag.Usage()
		os.Exit(2)
	}
	tables := map[string]func() error{"space": b.space, "speed": b.speed, "scale": b.scale, "m": b.sweep}
	for name := range strings.SplitSeq(*only, ",") {
		table, ok := tables[name]
		if !ok {
			log.Fatalf("there is no table %q", name)
		}
		if err := table(); err != nil {
			log.Fatalf("%s: %v", name, err)
		}
	}
}

func heading(title string, columns ...string) {
	fmt.Printf("\n%s\n\n| %s |\n|%s\n", title, strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}

func verdict(met bool) string {
	if met {
		return "met"
	}
	return "MISSED"
}

func median(xs []float64) float64 {
	slices.Sort(xs)
	return xs[len(xs)/2]
}

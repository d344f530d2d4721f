package main

import (
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/copse/copse/core/tree"
)

// A point is the space and time of one m.
type point struct {
	m                  int
	bits, cached, cold float64
}

// sweep shows how m trades space for time, and what the context coding costs.
func (b *bench) sweep() error {
	heading("Space and time against m, on "+speedFile, "m", "Bits a node", "All tables, MB",
		"parent in ns, default cache", "No cache", "Context coding: bits a node", "Its parent in ns, default cache")
	var points []point
	for m := 1; m <= 1024; m *= 2 {
		plain, err := b.speedTree(tree.Options{M: m})
		if err != nil {
			return err
		}
		context, err := b.speedTree(tree.Options{M: m, Coding: tree.Context, K: tree.DefaultK})
		if err != nil {
			return err
		}
		parent := func(t *tree.Tree, cache int) float64 {
			queries := randomQueries(t, speedQueries/4)
			t.SetCacheSize(cache)
			return b.timeLoop(t, "parent", queries).ns
		}
		p := point{m, bitsPerNode(plain), parent(plain, defaultCache), parent(plain, noCache)}
		points = append(points, p)
		fmt.Printf("| %d | %.2f | %.1f | %.0f | %.0f | %.2f | %.0f |\n", m, p.bits, float64(tableBytes(plain))/1e6,
			p.cached, p.cold, bitsPerNode(context), parent(context, defaultCache))
	}
	if b.plot == "" {
		return nil
	}
	return os.WriteFile(b.plot, []byte(plot(points)), 0o644) //nolint:gosec // a picture for the docs
}

// plot draws time against space, on logarithmic axes.
func plot(points []point) string {
	x := func(bits float64) float64 { return 70 + 78*math.Log2(bits/0.25) }
	y := func(ns float64) float64 { return 350 - 90*math.Log10(ns/10) }
	var s strings.Builder
	add := func(format string, args ...any) { fmt.Fprintf(&s, format+"\n", args...) }

	add(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 400" font-family="sans-serif" font-size="12" fill="#333">`)
	add(`<rect width="640" height="400" fill="#fff"/>`)
	for bits := 0.25; bits <= 32; bits *= 2 {
		add(`<path d="M%.0f 30V350" stroke="#e4e4e4"/><text x="%.0f" y="368" text-anchor="middle">%g</text>`, x(bits), x(bits), bits)
	}
	for ns := 10.0; ns <= 1e4; ns *= 10 {
		add(`<path d="M70 %.0fH616" stroke="#e4e4e4"/><text x="62" y="%.0f" text-anchor="end">%g</text>`, y(ns), y(ns)+4, ns)
	}
	add(`<text x="343" y="390" text-anchor="middle">bits a node, with indexes (points are marked with m)</text>`)
	add(`<text transform="translate(16 190) rotate(-90)" text-anchor="middle">ns for the parent of a random node</text>`)
	for i, series := range []struct {
		name, colour, dashes string
		ns                   func(point) float64
	}{
		{"no cache", "#d55e00", "6 4", func(p point) float64 { return p.cold }},
		{"default cache of 32 MB", "#0072b2", "none", func(p point) float64 { return p.cached }},
	} {
		var line strings.Builder
		for _, p := range points {
			px, py := x(p.bits), y(series.ns(p))
			fmt.Fprintf(&line, " %.0f,%.0f", px, py)
			add(`<circle cx="%.0f" cy="%.0f" r="3.5" fill="%s"/>`, px, py, series.colour)
			add(`<text x="%.0f" y="%.0f" fill="%s" text-anchor="%s">%d</text>`,
				px+[]float64{5, -5}[i], py+[]float64{-7, 15}[i], series.colour, []string{"start", "end"}[i], p.m)
		}
		stroke := fmt.Sprintf(`fill="none" stroke="%s" stroke-width="2" stroke-dasharray="%s"`, series.colour, series.dashes)
		add(`<polyline points="%s" %s/>`, line.String()[1:], stroke)
		add(`<path d="M420 %dh30" %s/><text x="458" y="%d">%s</text>`, 46+20*i, stroke, 50+20*i, series.name)
	}
	add(`</svg>`)
	return s.String()
}

//go:build js && wasm

package main

import (
	"time"

	"github.com/copse/copse/internal/view/overview"
	"github.com/copse/copse/wasm/internal/bridge"
)

func init() {
	bridge.Handle("icicle", icicle)
	bridge.Handle("hints", hints)
	bridge.Handle("outline", outline)
}

type icicleParams struct {
	Focus                 overview.Span
	Levels, Detail, Bands int
}

// icicle emits the chart a level at a time.
func icicle(c *bridge.Call, p icicleParams) (struct{}, error) {
	o := overview.IcicleOptions{Levels: p.Levels, Detail: p.Detail, Bands: p.Bands, Prefetch: c.Each}
	done := 0
	return struct{}{}, overview.Icicle(c.Doc, p.Focus, o, func(level []overview.Cell) error {
		done++
		c.Progress(int64(done), int64(p.Levels))
		return c.Emit(level)
	})
}

func hints(c *bridge.Call, p struct{ Nodes []int }) ([]string, error) {
	return bridge.Collect(c, len(p.Nodes), func(i int) (string, error) { return overview.Hint(c.Doc, p.Nodes[i]) })
}

type outlineParams struct{ Node, Levels, Width, Paths int }

// outline emits the paths counted so far, ever less often, and returns them all.
func outline(c *bridge.Call, p outlineParams) ([]overview.Path, error) {
	start, due := time.Now(), 100*time.Millisecond
	progress := func(done, total int, sofar func() []overview.Path) error {
		c.Progress(int64(done), int64(total))
		if time.Since(start) < due {
			return nil
		}
		due = 2 * time.Since(start)
		return c.Emit(sofar())
	}
	return overview.Outline(c.Doc, p.Node, overview.OutlineOptions{
		Levels: p.Levels, Width: p.Width, Paths: p.Paths, Progress: progress,
	})
}

//go:build js && wasm

package main

import (
	"github.com/copse/copse/internal/stats"
	"github.com/copse/copse/wasm/internal/bridge"
)

func init() {
	bridge.Handle("space", func(c *bridge.Call, _ struct{}) (stats.Space, error) {
		return stats.SpaceOf(c.Doc.Blob()), nil
	})
	bridge.Handle("measures", func(c *bridge.Call, p struct{ K int }) (stats.Measures, error) {
		return stats.MeasuresOf(c.Doc.Blob(), p.K, progress(c))
	})
	bridge.Handle("try", func(c *bridge.Call, p struct{ M, Limit int }) (stats.Trial, error) {
		return stats.Try(c.Doc.Blob(), p.M, p.Limit, progress(c))
	})
}

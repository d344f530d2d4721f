//go:build js && wasm

package main

import (
	"io"

	"github.com/copse/copse/internal/extsort"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/view/table"
	"github.com/copse/copse/wasm/internal/bridge"
)

// These handlers are the steps of a table's passes, which web/table/passes.js
// puts together. The page stores what a step writes, and hands it to the next.
func init() {
	bridge.Handle("table.census", takeCensus)
	bridge.Handle("table.infer", inferColumns)
	bridge.Handle("table.list", listPart)
	bridge.Handle("table.export", exportPart)
	bridge.Handle("table.count", countPart)
	bridge.Handle("table.rank", rankCounts)
	bridge.Handle("table.profile", profileCounts)
	bridge.Handle("table.join", joinRuns)
	bridge.Handle("table.subtrees", writeRowSubtrees)
}

type partParams struct {
	Spec table.Spec `json:"spec"`
	Part table.Part `json:"part"`
	Form table.Form `json:"form,omitempty"`
}

// passCacheSize is the cache of values in a pass, which comes back only to the last few blocks.
const passCacheSize = 4 << 20

func (p partParams) start(c *bridge.Call) table.Part {
	c.Doc.SetCacheSize(passCacheSize)
	p.Part.Progress = c.Progress
	return p.Part
}

func (p partParams) run(c *bridge.Call, pass func(*table.Table, io.Writer, table.Part) (table.Output, error)) (table.Output, error) {
	t, err := table.Open(c.Doc, p.Spec)
	if err != nil {
		return table.Output{}, err
	}
	return pass(t, c, p.start(c))
}

func takeCensus(c *bridge.Call, p partParams) (table.Census, error) {
	return table.TakeCensus(c.Doc, p.Spec.Rows, p.start(c))
}

func inferColumns(c *bridge.Call, parts []table.Census) (table.Survey, error) {
	return table.Infer(c.Doc, parts...), nil
}

func listPart(c *bridge.Call, p partParams) (table.Output, error) {
	return p.run(c, (*table.Table).List)
}

func countPart(c *bridge.Call, p partParams) (table.Output, error) {
	return p.run(c, (*table.Table).Count)
}

func exportPart(c *bridge.Call, p partParams) (table.Output, error) {
	return p.run(c, func(t *table.Table, w io.Writer, part table.Part) (table.Output, error) {
		return t.Export(w, p.Form, part)
	})
}

// A stored is what one step wrote.
type stored struct {
	Output table.Output `json:"output"`
	Bytes  bridge.Blob  `json:"bytes"`
}

type runsParams struct {
	Parts []stored   `json:"parts"`
	Name  string     `json:"name,omitempty"` // of the column that was counted
	Form  table.Form `json:"form,omitempty"`
}

func (p runsParams) runs(c *bridge.Call) (runs extsort.Runs) {
	for _, part := range p.Parts {
		runs.Add(c.Open(part.Bytes), part.Output.Runs)
	}
	return runs
}

func rankCounts(c *bridge.Call, p runsParams) (table.Output, error) {
	return table.Rank(c, p.runs(c), p.Name, p.Form, table.Part{Progress: c.Progress})
}

func profileCounts(c *bridge.Call, p runsParams) (table.Profile, error) {
	outputs := make([]table.Output, len(p.Parts))
	for i, part := range p.Parts {
		outputs[i] = part.Output
	}
	return table.NewProfile(outputs, p.runs(c), c.Progress)
}

func joinRuns(c *bridge.Call, p runsParams) (struct{}, error) {
	return struct{}{}, table.Join(c, p.runs(c), c.Progress)
}

type rowSubtreesParams struct {
	List   bridge.Blob `json:"list"`
	Indent bool        `json:"indent,omitempty"`
}

func writeRowSubtrees(c *bridge.Call, p rowSubtreesParams) (r exported, err error) {
	err = table.WriteSubtrees(c, c.Doc, c.Open(p.List), format.WriteOptions{Indent: p.Indent, Warn: r.warn}, c.Progress)
	return r, err
}

//go:build js && wasm

package main

import (
	"slices"

	"github.com/copse/copse/core/query"
	"github.com/copse/copse/internal/view/table"
	"github.com/copse/copse/wasm/internal/bridge"
)

func init() {
	bridge.Handle("tables", tables)
	bridge.Handle("tableRows", tableRows)
	bridge.Handle("exportCSV", exportCSV)
}

type tablesParams struct {
	Node     int
	Siblings bool // the tables wanted are its parent's
}

// A tableChoice lists the tables under one node, and says where to begin.
type tableChoice struct {
	Start    table.Place  `json:"start"`
	Path     string       `json:"path"`
	Kinds    []table.Kind `json:"kinds,omitempty"`
	Complete bool         `json:"complete"`
}

func tables(c *bridge.Call, p tablesParams) (r tableChoice, err error) {
	r.Start.Parent = p.Node
	if p.Siblings {
		if r.Start, err = table.Locate(c.Doc, p.Node); err != nil {
			return r, err
		}
	}
	if r.Kinds, r.Complete, err = table.Kinds(c.Doc, r.Start.Parent); err != nil {
		return r, err
	}
	switch {
	case p.Siblings && !slices.Contains(r.Kinds, r.Start.Kind):
		r.Kinds = append(r.Kinds, r.Start.Kind)
	case !p.Siblings && len(r.Kinds) > 0:
		r.Start.Kind = r.Kinds[0]
	}
	r.Path, err = query.PathTail(c.Doc, r.Start.Parent, shownPathSteps)
	return r, err
}

type tableParams struct {
	window
	Name string
}

func tableRows(c *bridge.Call, p tableParams) ([]table.Row, error) {
	var t *table.Table
	err := c.Gather(func() (err error) {
		t, err = table.Open(c.Doc, p.Node, p.Name)
		return err
	})
	if err != nil {
		return nil, err
	}
	return fill(c, p.window, t.Row)
}

func exportCSV(c *bridge.Call, p tableParams) (struct{}, error) {
	t, err := table.Open(c.Doc, p.Node, p.Name)
	if err != nil {
		return struct{}{}, err
	}
	return struct{}{}, t.WriteCSV(c, func(done, total int) error {
		c.Progress(int64(done), int64(total))
		return nil
	})
}

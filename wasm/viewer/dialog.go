//go:build js && wasm

package main

import (
	"reflect"
	"slices"

	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/internal/query"
	table "github.com/copse/copse/internal/view/table/old"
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

// The table last asked about, since listing its rows may have taken a pass over the document.
var lastTable struct {
	rows  nodeset.Spec
	table *table.Table
}

func tableOf(c *bridge.Call, spec nodeset.Spec) (*table.Table, error) {
	if lastTable.table != nil && reflect.DeepEqual(spec, lastTable.rows) {
		return lastTable.table, nil
	}
	set, err := nodeset.Open(c.Doc, spec, nil)
	if err != nil {
		return nil, err
	}
	list, err := nodeset.ListOf(set)
	if err != nil {
		return nil, err
	}
	lastTable.rows, lastTable.table = spec, table.New(c.Doc, list)
	return lastTable.table, nil
}

type tableRowsParams struct {
	Nodes nodeset.Spec `json:"nodes"`
	From  int          `json:"from"`
	To    int          `json:"to"`
}

func tableRows(c *bridge.Call, p tableRowsParams) ([]table.Row, error) {
	var t *table.Table
	err := c.Gather(func() (err error) {
		t, err = tableOf(c, p.Nodes)
		return err
	})
	if err != nil {
		return nil, err
	}
	return fill(c, window{From: p.From, To: p.To}, t.Row)
}

func exportCSV(c *bridge.Call, p exportParams) (exported, error) {
	t, err := tableOf(c, p.Nodes)
	if err != nil {
		return exported{}, err
	}
	return exported{}, t.WriteCSV(c, func(done, total int) error {
		c.Progress(int64(done), int64(total))
		return nil
	})
}

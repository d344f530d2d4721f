//go:build js && wasm

package main

import (
	"errors"
	"strings"

	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/internal/view/table"
	"github.com/copse/copse/wasm/internal/bridge"
)

// These handlers answer at once. Those that pass over the document are in passes.go.
func init() {
	bridge.Handle("table.likely", likelyRecords)
	bridge.Handle("table.home", homeOfPath)
	bridge.Handle("table.first", firstRows)
	bridge.Handle("table.check", checkTable)
	bridge.Handle("table.rows", readRows)
	bridge.Handle("table.copy", copyRows)
	bridge.Handle("table.recipe", tableRecipe)
}

type nodeNumber struct {
	Node int `json:"node"`
}

func likelyRecords(c *bridge.Call, p nodeNumber) ([]table.Records, error) {
	return bridge.Gathered(c, func() ([]table.Records, error) { return table.Likely(c.Doc, p.Node) })
}

type rowsParams struct {
	Rows nodeset.Spec `json:"rows"`
}

func homeOfPath(c *bridge.Call, p rowsParams) (table.Home, error) {
	return table.HomeOf(c.Doc, p.Rows)
}

type tableStart struct {
	Survey    table.Survey   `json:"survey"`
	Refs      []table.Ref    `json:"refs"`
	Ancestors []table.Column `json:"ancestors"`
}

func firstRows(c *bridge.Call, p rowsParams) (r tableStart, err error) {
	refs, all, err := table.First(c.Doc, p.Rows, c.Progress)
	if err != nil {
		return r, err
	}
	census, err := table.Sample(c.Doc, refs, c.Each)
	if err != nil {
		return r, err
	}
	r = tableStart{table.Infer(c.Doc, census), refs, []table.Column{}}
	if r.Survey.Partial = !all || census.Cut; r.Survey.Partial {
		r.Survey.Truncated = false // only the whole pass can tell
	}
	if len(refs) > 0 {
		ancestors, err := table.Ancestors(c.Doc, refs[0].Node)
		r.Ancestors = append(r.Ancestors, ancestors...)
		return r, err
	}
	return r, nil
}

type tableParams struct {
	Spec   table.Spec  `json:"spec"`
	Refs   []table.Ref `json:"refs,omitempty"`
	Header bool        `json:"header,omitempty"`
	File   string      `json:"file,omitempty"` // the name of the document's
}

func checkTable(c *bridge.Call, p tableParams) (*table.Problem, error) {
	_, err := table.Open(c.Doc, p.Spec)
	if problem, ok := errors.AsType[*table.Problem](err); ok {
		return problem, nil
	}
	return nil, err
}

// eachRef reads rows so that those of a remote blob share round trips.
func eachRef[T any](c *bridge.Call, p tableParams, read func(*table.Table, table.Ref) (T, error)) ([]T, error) {
	var open *table.Table
	return bridge.Collect(c, len(p.Refs), func(i int) (row T, err error) {
		t := open
		if open = nil; t == nil { // a read that misses spoils the table
			if t, err = table.Open(c.Doc, p.Spec); err != nil {
				return row, err
			}
		}
		if row, err = read(t, p.Refs[i]); err == nil {
			open = t
		}
		return row, err
	})
}

func readRows(c *bridge.Call, p tableParams) ([]table.Row, error) {
	return eachRef(c, p, (*table.Table).Row)
}

func copyRows(c *bridge.Call, p tableParams) (header string, err error) {
	if p.Header {
		if header, err = table.Header(p.Spec.Columns, table.Pasted); err != nil {
			return "", err
		}
	}
	lines, err := eachRef(c, p, func(t *table.Table, ref table.Ref) (string, error) { return t.Line(ref, table.Pasted) })
	return header + strings.Join(lines, ""), err
}

func tableRecipe(c *bridge.Call, p tableParams) (table.Recipe, error) {
	t, err := table.Open(c.Doc, p.Spec)
	if err != nil {
		return table.Recipe{}, err
	}
	return t.Recipe(p.File)
}

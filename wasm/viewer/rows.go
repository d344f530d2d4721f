//go:build js && wasm

package main

import (
	"errors"
	"time"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/view/rows"
	"github.com/copse/copse/wasm/internal/bridge"
)

func init() {
	bridge.Handle("rows", rowPage)
	bridge.Handle("values", rowValues)
	bridge.Handle("breadcrumb", breadcrumb)
}

// rowViewer only caches, so a worker that takes over from a dead one loses nothing.
var rowViewer *rows.Viewer

func viewerOf(c *bridge.Call) *rows.Viewer {
	if rowViewer == nil {
		rowViewer = rows.New(c.Doc)
	}
	return rowViewer
}

func rowPage(c *bridge.Call, r rows.Request) (page rows.Page, err error) {
	err = c.Gather(func() (err error) {
		page, err = viewerOf(c).Page(r)
		return err
	})
	return page, err
}

type rowValuesParams struct {
	Nodes []int `json:"nodes"`
}

type rowValue struct {
	rows.Value
	Error string `json:"error,omitempty"` // set if the value is damaged; its neighbours may not be
}

// valuesBudget bounds how long a request for values can keep one for rows
// waiting. Each collapsed row in view may have a block of its own to unpack.
const valuesBudget = 2 * time.Millisecond

// rowValues answers null for the values that it had no time for.
func rowValues(c *bridge.Call, p rowValuesParams) ([]*rowValue, error) {
	values := make([]*rowValue, len(p.Nodes))
	var spent time.Duration
	err := c.Each(len(values), func(i int) error {
		if spent > valuesBudget {
			return nil
		}
		start := time.Now()
		value, err := viewerOf(c).Value(p.Nodes[i])
		switch {
		case err == nil:
			values[i] = &rowValue{Value: value}
		case errors.Is(err, blob.ErrChecksum), errors.Is(err, blob.ErrCorrupt), errors.Is(err, blob.ErrTruncated):
			values[i] = &rowValue{Error: err.Error()}
		default:
			return err // a miss costs no budget, so that all the blocks are fetched together
		}
		spent += time.Since(start)
		return nil
	})
	return values, err
}

type breadcrumbParams struct {
	Node int `json:"node"`
}

func breadcrumb(c *bridge.Call, p breadcrumbParams) (crumbs []rows.Crumb, err error) {
	err = c.Gather(func() (err error) {
		crumbs, err = viewerOf(c).Breadcrumb(p.Node)
		return err
	})
	return crumbs, err
}

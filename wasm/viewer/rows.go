//go:build js && wasm

package main

import (
	"errors"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/internal/view/rows"
	"github.com/copse/copse/wasm/internal/bridge"
)

func init() {
	bridge.Handle("rows", rowPage)
	bridge.Handle("values", rowValues)
	bridge.Handle("previews", rowPreviews)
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

func rowPage(c *bridge.Call, r rows.Request) (rows.Page, error) {
	return bridge.Gathered(c, func() (rows.Page, error) { return viewerOf(c).Page(r) })
}

type rowNodes struct {
	Nodes []int       `json:"nodes"`
	Query *query.Spec `json:"query,omitempty"` // if given, a long value is shown round its match
}

type rowValue struct {
	rows.Value
	Error string `json:"error,omitempty"` // set if the value is damaged; its neighbours may not be
}

func rowValues(c *bridge.Call, p rowNodes) ([]*rowValue, error) {
	return readEach(c, p, viewerOf(c).Excerpt, func(value rows.Value, damage string) *rowValue { return &rowValue{value, damage} })
}

type rowPreview struct {
	rows.Preview
	Error string `json:"error,omitempty"`
}

func rowPreviews(c *bridge.Call, p rowNodes) ([]*rowPreview, error) {
	return readEach(c, p, viewerOf(c).Preview, func(preview rows.Preview, damage string) *rowPreview { return &rowPreview{preview, damage} })
}

// readEach reads something of each node, and answers null for those that it had no time for.
func readEach[T, A any](c *bridge.Call, p rowNodes, read func(int, *query.Query) (T, error), answer func(T, string) *A) (_ []*A, err error) {
	q, err := p.Query.Words()
	if err != nil {
		return nil, err
	}
	answers := make([]*A, len(p.Nodes))
	return answers, c.Some(len(answers), func(i int) error {
		result, err := read(p.Nodes[i], q)
		switch {
		case err == nil:
			answers[i] = answer(result, "")
		case errors.Is(err, blob.ErrChecksum), errors.Is(err, blob.ErrCorrupt), errors.Is(err, blob.ErrTruncated):
			answers[i] = answer(*new(T), err.Error())
		default:
			return err
		}
		return nil
	})
}

type breadcrumbParams struct {
	Node int `json:"node"`
}

func breadcrumb(c *bridge.Call, p breadcrumbParams) ([]rows.Crumb, error) {
	return bridge.Gathered(c, func() ([]rows.Crumb, error) { return viewerOf(c).Breadcrumb(p.Node) })
}

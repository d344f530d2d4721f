//go:build js && wasm

package main

import (
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/internal/view/inspect"
	"github.com/copse/copse/wasm/internal/bridge"
)

const (
	valuePageBytes = 16_000
	shownPathSteps = 32
)

func init() {
	bridge.Handle("inspect", inspectNode)
	bridge.Handle("attributes", inspectAttributes)
	bridge.Handle("valuePage", inspectValue)
}

// A window is a stretch of a list that belongs to a node.
type window struct{ Node, From, To int }

// fill returns the window's items, whose reads of a remote blob go together.
func fill[T any](c *bridge.Call, w window, item func(index int) (T, error)) ([]T, error) {
	items := make([]T, max(w.To-w.From, 0))
	return items, c.Each(len(items), func(i int) (err error) {
		items[i], err = item(w.From + i)
		return err
	})
}

type inspection struct {
	inspect.Facts
	Path string `json:"path"`
}

func inspectNode(c *bridge.Call, p struct{ Node int }) (r inspection, err error) {
	err = c.Gather(func() (err error) {
		if r.Facts, err = inspect.Describe(c.Doc, p.Node); err == nil {
			r.Path, err = query.PathTail(c.Doc, p.Node, shownPathSteps)
		}
		return err
	})
	return r, err
}

func inspectAttributes(c *bridge.Call, w window) ([]inspect.Attribute, error) {
	return fill(c, w, func(i int) (inspect.Attribute, error) { return inspect.AttributeAt(c.Doc, w.Node, i) })
}

func inspectValue(c *bridge.Call, p struct{ Node, Page int }) (page inspect.Page, err error) {
	err = c.Gather(func() (err error) {
		page, err = inspect.PageAt(c.Doc, p.Node, p.Page, valuePageBytes)
		return err
	})
	return page, err
}

//go:build js && wasm

package main

import (
	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/export"
	"github.com/copse/copse/wasm/internal/bridge"
)

func init() {
	bridge.Handle("exportXML", exportXML)
	bridge.Handle("exportValue", exportValue)
}

func exportXML(c *bridge.Call, p nodePart) (struct{}, error) {
	t := c.Doc.Tree()
	v, err := p.find(t)
	if err != nil {
		return struct{}{}, err
	}
	total := int64(t.SubtreeSize(v))
	return struct{}{}, export.XML(c, c.Doc, p.Node, func(reached int) { c.Progress(int64(reached-p.Node), total) })
}

func exportValue(c *bridge.Call, p struct{ Node int }) (struct{}, error) {
	total, err := c.Doc.ValueSize(p.Node)
	if err != nil {
		return struct{}{}, err
	}
	var done int64
	return struct{}{}, c.Doc.Walk(p.Node, func(it *blob.Item) error {
		done += int64(len(it.Text))
		c.Progress(done, total)
		_, err := c.Write(it.Text)
		return err
	})
}

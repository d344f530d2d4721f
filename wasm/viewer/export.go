//go:build js && wasm

package main

import (
	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/wasm/internal/bridge"
)

func init() {
	bridge.Handle("exportSubtrees", exportSubtrees)
	bridge.Handle("exportValue", exportValue)
}

type exportParams struct {
	Nodes nodeset.Spec `json:"nodes"`
}

// exported is the result of every export.
type exported struct {
	Caveats []string `json:"caveats,omitempty"` // the first ways in which the output is not to be relied on
}

const maxCaveats = 5

func (r *exported) warn(caveat string) {
	if len(r.Caveats) < maxCaveats {
		r.Caveats = append(r.Caveats, caveat)
	}
}

// exportSubtrees reports its progress through the document, or through the subtree if it has just one to write.
func exportSubtrees(c *bridge.Call, p exportParams) (r exported, err error) {
	set, err := nodeset.Open(c.Doc, p.Nodes, nil)
	if err != nil {
		return r, err
	}
	t := c.Doc.Tree()
	from, total := 0, t.Len()
	if p.Nodes.Kind == nodeset.Single {
		from, total = p.Nodes.Node, t.SubtreeSize(t.Select(p.Nodes.Node))
	}
	err = nodeset.WriteSubtrees(c, c.Doc, set, format.WriteOptions{
		Progress: func(reached int) { c.Progress(int64(reached-from), int64(total)) },
		Warn:     r.warn,
	})
	return r, err
}

// exportValue writes the values of the nodes, end to end.
func exportValue(c *bridge.Call, p exportParams) (exported, error) {
	set, err := nodeset.Open(c.Doc, p.Nodes, nil)
	if err != nil {
		return exported{}, err
	}
	return exported{}, set.Each(func(node int) error {
		total, err := c.Doc.ValueSize(node)
		if err != nil {
			return err
		}
		var done int64
		return c.Doc.Walk(node, func(it *blob.Item) error {
			done += int64(len(it.Text))
			c.Progress(done, total)
			_, err := c.Write(it.Text)
			return err
		})
	})
}

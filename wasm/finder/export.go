//go:build js && wasm

package main

import (
	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/wasm/internal/bridge"
)

func init() {
	bridge.Handle("exportSubtrees", exportSubtrees)
	bridge.Handle("exportValue", exportValue)
	bridge.Handle("exportValues", exportValues)
	bridge.Handle("exportPaths", exportPaths)
}

type exportParams struct {
	Nodes nodeset.Spec `json:"nodes"`
}

type subtreesParams struct {
	Nodes  nodeset.Spec `json:"nodes"`
	Indent bool         `json:"indent,omitempty"`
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
func exportSubtrees(c *bridge.Call, p subtreesParams) (r exported, err error) {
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
		Indent:   p.Indent,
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
		if !c.Doc.LabelOf(c.Doc.Tree().Select(node)).Role.HasValue() {
			return c.Doc.WriteValue(c, node)
		}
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

// exportValues writes the whole string value of each node, and a newline after it.
func exportValues(c *bridge.Call, p exportParams) (exported, error) {
	return exported{}, writeLines(c, p.Nodes, func(node int) error { return c.Doc.WriteValue(c, node) })
}

// exportPaths writes the path of each node, on a line of its own.
func exportPaths(c *bridge.Call, p exportParams) (exported, error) {
	describer := query.NewDescriber(c.Doc)
	var path []byte
	return exported{}, writeLines(c, p.Nodes, func(node int) (err error) {
		if path, err = describer.AppendPath(path[:0], node); err != nil {
			return err
		}
		_, err = c.Write(path)
		return err
	})
}

func writeLines(c *bridge.Call, nodes nodeset.Spec, write func(node int) error) error {
	set, err := nodeset.Open(c.Doc, nodes, func(done, total int) { c.Progress(int64(done), int64(total)) })
	if err != nil {
		return err
	}
	newline := []byte{'\n'}
	return set.Each(func(node int) error {
		if err := write(node); err != nil {
			return err
		}
		_, err := c.Write(newline)
		return err
	})
}

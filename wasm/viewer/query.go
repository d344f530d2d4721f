//go:build js && wasm

package main

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"unicode/utf16"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/wasm/internal/bridge"
)

// No handler here needs a context that can end: the page cancels by ending the worker.
func init() {
	bridge.Handle("find", findHits)
	bridge.Handle("describe", describeHits)
	bridge.Handle("matches", matchRanges)
	bridge.Handle("resolve", resolveTarget)
	bridge.Handle("path", fullPath)
}

type findParams struct {
	Query query.Spec `json:"query"`
	Part  int        `json:"part,omitempty"`
	Parts int        `json:"parts,omitempty"`
}

type findResult struct {
	Value *string `json:"value,omitempty"`
}

// findHits writes each hit as a little-endian double, which holds any node's number.
func findHits(c *bridge.Call, p findParams) (findResult, error) {
	q, err := p.Query.Compile(c.Doc.Format)
	if err != nil {
		return findResult{}, err
	}
	o := query.Options{
		Node: p.Query.Within, Part: p.Part, Parts: p.Parts,
		Progress: func(done, total int) { c.Progress(int64(done), int64(total)) },
	}
	if !q.SelectsNodes() {
		value, err := q.Value(context.Background(), c.Doc, o)
		return findResult{&value}, err
	}
	var record [8]byte
	return findResult{}, q.Find(context.Background(), c.Doc, o, func(node int) error {
		binary.LittleEndian.PutUint64(record[:], math.Float64bits(float64(node)))
		_, err := c.Write(record[:])
		return err
	})
}

type describeParams struct {
	Nodes []int       `json:"nodes"`
	Query *query.Spec `json:"query,omitempty"` // if given, previews show its matches
}

type hitDescription struct {
	Path    string `json:"path"`
	Name    string `json:"name"` // the node's own, which the path ends with or near
	Preview string `json:"preview"`
}

// hitPathSteps is more of a path than a row has room for.
const hitPathSteps = 12

func describeHits(c *bridge.Call, p describeParams) (_ []hitDescription, err error) {
	d := query.NewDescriber(c.Doc)
	if p.Query != nil {
		if d.Query, err = p.Query.Compile(c.Doc.Format); err != nil {
			return nil, err
		}
	}
	descriptions := make([]hitDescription, len(p.Nodes))
	return descriptions, c.Each(len(p.Nodes), func(i int) error {
		path, pathErr := query.PathTail(c.Doc, p.Nodes[i], hitPathSteps)
		preview, previewErr := d.AppendPreview(nil, p.Nodes[i])
		if err := errors.Join(pathErr, previewErr); err != nil {
			return err
		}
		descriptions[i] = hitDescription{path, c.Doc.LabelOf(c.Doc.Tree().Select(p.Nodes[i])).Name, string(preview)}
		return nil
	})
}

type matchesParams struct {
	Query query.Spec `json:"query"`
	Texts []string   `json:"texts"`
}

// matchRanges returns the matches in each text, in the UTF-16 units that JavaScript counts.
func matchRanges(c *bridge.Call, p matchesParams) ([][][2]int, error) {
	q, err := p.Query.Compile(c.Doc.Format)
	if err != nil {
		return nil, err
	}
	all := make([][][2]int, len(p.Texts))
	for i, text := range p.Texts {
		all[i] = [][2]int{}
		offset, units := 0, 0
		advance := func(to int) int {
			for _, r := range text[offset:to] {
				units += utf16.RuneLen(r)
			}
			offset = to
			return units
		}
		for _, match := range q.Matches(text) {
			all[i] = append(all[i], [2]int{advance(match[0]), advance(match[1])})
		}
	}
	return all, nil
}

type resolveParams struct {
	Target string `json:"target"`
}

type nodeNumber struct {
	Node int `json:"node"`
}

func resolveTarget(c *bridge.Call, p resolveParams) (nodeNumber, error) {
	node, err := query.Resolve(context.Background(), c.Doc, p.Target)
	return nodeNumber{node}, err
}

type pathResult struct {
	Path string `json:"path"`
}

type pathParams struct {
	Node     int    `json:"node"`
	Notation string `json:"notation,omitempty"` // one of the format's, if not its query language
}

func fullPath(c *bridge.Call, p pathParams) (_ pathResult, err error) {
	if notator, ok := c.Doc.Format.(format.Notator); ok && p.Notation != "" {
		defer tree.Recover(&err)
		v, err := c.Doc.Select(p.Node)
		if err != nil {
			return pathResult{}, err
		}
		return pathResult{notator.PathIn(p.Notation, c.Doc, v)}, nil
	}
	path, err := query.Path(c.Doc, p.Node)
	return pathResult{path}, err
}

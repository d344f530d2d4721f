//go:build js && wasm

package main

import (
	"errors"
	"unicode/utf16"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/internal/view/rows"
	"github.com/copse/copse/wasm/internal/bridge"
)

// These handlers show the hits that the finder has found.
func init() {
	bridge.Handle("describe", describeHits)
	bridge.Handle("matches", matchRanges)
	bridge.Handle("path", fullPath)
}

type describeParams struct {
	Nodes []int       `json:"nodes"`
	Query *query.Spec `json:"query,omitempty"` // if given, previews show its matches
}

type hitDescription struct {
	Path    string `json:"path"`
	File    string `json:"file,omitempty"` // the start of Path that names the file, in a folder
	Name    string `json:"name"`           // the node's own, which the path ends with or near
	Preview string `json:"preview"`

	Content []format.Piece `json:"content,omitempty"` // of an element, whose Preview has little but its tag
}

// hitPathSteps is more of a path than a row has room for.
const hitPathSteps = 12

func describeHits(c *bridge.Call, p describeParams) (_ []hitDescription, err error) {
	d := query.NewDescriber(c.Doc)
	d.Reach = rows.MatchReach
	if d.Query, err = p.Query.Words(); err != nil {
		return nil, err
	}
	files := format.NewFiles(c.Doc.Blob())
	descriptions := make([]hitDescription, len(p.Nodes))
	return descriptions, c.Each(len(p.Nodes), func(i int) error {
		path, pathErr := query.PathTail(c.Doc, p.Nodes[i], hitPathSteps)
		preview, previewErr := d.AppendPreview(nil, p.Nodes[i])
		if err := errors.Join(pathErr, previewErr); err != nil {
			return err
		}
		v := c.Doc.Tree().Select(p.Nodes[i])
		label := c.Doc.LabelOf(v)
		if label.Role.IsEntry() {
			label.Name = c.Doc.NameOf(v)
		}
		descriptions[i] = hitDescription{Path: path, Name: label.Name, Preview: string(preview)}
		if file := files.Of(p.Nodes[i]); file.From > 0 {
			descriptions[i].File, _ = query.Path(c.Doc, file.From) // those steps have just been read
		}
		if label.Role != format.Element || p.Query == nil {
			return nil
		}
		content, err := viewerOf(c).Preview(p.Nodes[i], nil)
		descriptions[i].Content = content.Pieces
		return err
	})
}

type matchesParams struct {
	Query query.Spec `json:"query"`
	Texts []string   `json:"texts"`
}

type textMatches struct {
	Whole     [][2]int `json:"whole,omitempty"`
	Fragments [][2]int `json:"fragments,omitempty"` // see [query.Query.Fragments]
}

func matchRanges(_ *bridge.Call, p matchesParams) ([]textMatches, error) {
	all := make([]textMatches, len(p.Texts))
	q, err := p.Query.Words()
	if q == nil {
		return all, err
	}
	for i, text := range p.Texts {
		if all[i].Whole = inUTF16(text, q.Matches(text)); all[i].Whole == nil {
			all[i].Fragments = inUTF16(text, q.Fragments(text))
		}
	}
	return all, nil
}

// inUTF16 turns ascending ranges of bytes into the units that JavaScript counts.
func inUTF16(text string, ranges [][]int) (converted [][2]int) {
	offset, units := 0, 0
	advance := func(to int) int {
		for _, r := range text[offset:max(to, offset)] {
			units += utf16.RuneLen(r)
		}
		offset = max(to, offset)
		return units
	}
	for _, r := range ranges {
		converted = append(converted, [2]int{advance(r[0]), advance(r[1])})
	}
	return converted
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

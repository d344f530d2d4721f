//go:build js && wasm

package main

import (
	"context"
	"encoding/binary"
	"errors"
	"math"
	"strings"
	"unicode/utf16"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/internal/view/rows"
	"github.com/copse/copse/wasm/internal/bridge"
)

// No handler here needs a context that can end: the page cancels by ending the worker.
func init() {
	bridge.Handle("find", findHits)
	bridge.Handle("describe", describeHits)
	bridge.Handle("matches", matchRanges)
	bridge.Handle("explain", explainQuery)
	bridge.Handle("suggest", suggest)
	bridge.Handle("resolve", resolveTarget)
	bridge.Handle("path", fullPath)
}

type findParams struct {
	Query query.Spec `json:"query"`
	Part  int        `json:"part,omitempty"`
	Parts int        `json:"parts,omitempty"`
}

type findResult struct {
	Value    *string   `json:"value,omitempty"`
	Sequence *sequence `json:"sequence,omitempty"`
	Nothing  bool      `json:"nothing,omitempty"` // the value or sequence is one that may need a hint
}

// A sequence is as much of one as is worth listing.
type sequence struct {
	Values []string `json:"values"`
	Count  int      `json:"count"`
	first  string   // whole
}

const (
	listedValues     = 50_000
	listedValueBytes = 300
)

func (s *sequence) add(value string) error {
	if s.Count++; s.Count == 1 {
		s.first = value
	} else if s.Count > listedValues {
		return nil
	}
	if len(value) > listedValueBytes {
		value = strings.ToValidUTF8(value[:listedValueBytes], "") + "…"
	}
	s.Values = append(s.Values, value)
	return nil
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
	switch {
	case q.GivesSequence():
		s := &sequence{Values: []string{}}
		err := q.Values(context.Background(), c.Doc, o, s.add)
		if s.Count != 1 {
			return findResult{Sequence: s, Nothing: s.Count == 0}, err
		}
		return findResult{Value: &s.first, Nothing: query.IsNothing(s.first)}, err
	case !q.SelectsNodes():
		value, err := q.Value(context.Background(), c.Doc, o)
		return findResult{Value: &value, Nothing: query.IsNothing(value)}, err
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

	Content []format.Piece `json:"content,omitempty"` // of an element, whose Preview has little but its tag
}

// hitPathSteps is more of a path than a row has room for.
const hitPathSteps = 12

func describeHits(c *bridge.Call, p describeParams) (_ []hitDescription, err error) {
	d := query.NewDescriber(c.Doc)
	d.Reach = rows.MatchReach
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
		label := c.Doc.LabelOf(c.Doc.Tree().Select(p.Nodes[i]))
		descriptions[i] = hitDescription{Path: path, Name: label.Name, Preview: string(preview)}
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

func matchRanges(c *bridge.Call, p matchesParams) ([]textMatches, error) {
	q, err := p.Query.Compile(c.Doc.Format)
	if err != nil {
		return nil, err
	}
	all := make([]textMatches, len(p.Texts))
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

type explainParams struct {
	Query query.Spec `json:"query"`
}

func explainQuery(c *bridge.Call, p explainParams) ([]format.Hint, error) {
	q, err := p.Query.Compile(c.Doc.Format)
	if err != nil {
		return nil, err
	}
	hints, err := q.Explain(context.Background(), c.Doc, p.Query.Within)
	return append([]format.Hint{}, hints...), err
}

type suggestParams struct {
	Text       string `json:"text"` // of an expression, only what is before the caret
	Expression bool   `json:"expression"`
	Within     int    `json:"within,omitempty"`
}

type suggestions struct {
	Start int      `json:"start"` // of what a word replaces, in UTF-16 units
	Words []string `json:"words,omitempty"`
	Query string   `json:"query,omitempty"` // the expression that words look like
}

const maxSuggestions = 10

func suggest(c *bridge.Call, p suggestParams) (s suggestions, err error) {
	if !p.Expression {
		s.Query, err = query.AsExpression(context.Background(), c.Doc, p.Text, p.Within)
	} else if completer, ok := c.Doc.Format.(format.Completer); ok {
		s.Start, s.Words = completer.Complete(c.Doc, p.Text, maxSuggestions)
		s.Start = len(utf16.Encode([]rune(p.Text[:s.Start])))
	}
	return s, err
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

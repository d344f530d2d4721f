//go:build js && wasm

package main

import (
	"context"
	"encoding/binary"
	"math"
	"strings"
	"unicode/utf16"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/wasm/internal/bridge"
)

// No handler here needs a context that can end: the page cancels by ending the worker.
func init() {
	bridge.Handle("find", findHits)
	bridge.Handle("explain", explainQuery)
	bridge.Handle("suggest", suggest)
	bridge.Handle("resolve", resolveTarget)
	bridge.Handle("prepare", prepare)
}

// prepare is for the page to start a worker before it has anything to ask.
func prepare(*bridge.Call, struct{}) (struct{}, error) { return struct{}{}, nil }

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

func resolveTarget(c *bridge.Call, p resolveParams) (nodeNumber, error) {
	node, err := query.Resolve(context.Background(), c.Doc, p.Target)
	return nodeNumber{node}, err
}

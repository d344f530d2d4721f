package main

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"testing"
)

func generate(t *testing.T, shape string, seed uint64, maxBytes, maxNodes int) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := newGenerator(seed).document(&b, shapes[shape], maxBytes, maxNodes); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

// parse counts a document's nodes, and returns its last text.
func parse(t *testing.T, document []byte) (nodes int, last string) {
	t.Helper()
	decoder := xml.NewDecoder(bytes.NewReader(document))
	for nodes = 1; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nodes, last
		}
		if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			nodes += 1 + len(token.Attr)
		case xml.CharData:
			if len(bytes.TrimSpace(token)) > 0 {
				nodes, last = nodes+1, string(token)
			}
		}
	}
}

func TestEveryShapeIsWellFormedAndStopsAtItsLimit(t *testing.T) {
	for shape := range shapes {
		nodes, last := parse(t, generate(t, shape, 1, math.MaxInt, 50_000))
		if nodes < 50_000 || nodes > 55_000 || last != lastText {
			t.Errorf("%s: asked for 50,000 nodes, got %d, the last of them %q", shape, nodes, last)
		}
		if size := len(generate(t, shape, 1, 2_000_000, math.MaxInt)); size < 2_000_000 || size > 2_200_000 {
			t.Errorf("%s: asked for 2 MB, got %d bytes", shape, size)
		}
	}
}

func TestTheSeedDecidesTheDocument(t *testing.T) {
	for shape := range shapes {
		document := func(seed uint64) string { return string(generate(t, shape, seed, 10_000, math.MaxInt)) }
		if first := document(1); first != document(1) || first == document(2) {
			t.Errorf("%s: want the same document from the same seed, and another from another", shape)
		}
	}
}

func TestTheJSONIsValid(t *testing.T) {
	var b bytes.Buffer
	if err := newGenerator(1).jsonDocument(&b, 1_500_000); err != nil || !json.Valid(b.Bytes()) || b.Len() < 1_500_000 || b.Len() > 1_510_000 {
		t.Errorf("got %d bytes (%v), which end %q", b.Len(), err, b.Bytes()[max(b.Len()-200, 0):])
	}
}

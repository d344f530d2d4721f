package stats_test

import (
	"encoding/json"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/stats"
)

// Ten nodes: #document(r(a(@x, #text), a(@x, #text), a, b)).
const small = `<r><a x="1">p</a><a x="2">q</a><a/><b/></r>`

func TestJSONOfASmallDocumentIsAsTheDefinitionsGive(t *testing.T) {
	doc := packtest.Open(t, small)
	s, err := stats.Of(doc, 1, 3, nil)
	if err != nil {
		t.Fatal(err)
	}
	encoded, err := json.Marshal(s)
	if err != nil {
		t.Fatal(err)
	}
	var got map[string]any
	if err := json.Unmarshal(encoded, &got); err != nil {
		t.Fatal(err)
	}

	log := math.Log2
	for field, want := range map[string]float64{
		"nodes": 10, "labels": 6, "height": 3, "k": 1, "m": 3,
		"h_tree":              (6*log(10.0/6) + 2*log(5) + 2*log(10)) / 10, // six leaves, two of degree 2, one of 1, one of 4
		"h_labels":            (3*log(4.0/3) + log(4) + 4) / 10,            // thrice a and once b under r; @x or #text under a
		"h_tree_given_labels": (2*log(3.0/2) + log(3)) / 10,                // only a has two degrees
		"h_labels_given_tree": (2 + 4) / 10.0,                              // the leaves under r, and those under a
		// #document(r*), twice a(@x, #text), and a, b.
		"clusters": 4, "distinct_clusters": 3, "ports": 1,
		"h_clusters":            (2*log(2) + 2*log(4)) / 10,
		"h_clusters_by_context": (2*log(3.0/2) + log(3)) / 10,
		"blob_bytes":            float64(doc.Size()),
	} {
		if value, ok := got[field].(float64); !ok || math.Abs(value-want) > 1e-12 {
			t.Errorf("%s = %v, want %v", field, got[field], want)
		}
	}
}

func TestStructureIsAllButValues(t *testing.T) {
	s := stats.SpaceOf(packtest.Open(t, small))
	var total, values int64
	for _, part := range s.Parts {
		if total += part.Bytes; part.Name == blob.ValuesPart {
			values = part.Bytes
		}
	}
	if values == 0 || total != s.BlobBytes || s.StructureBytes != total-values {
		t.Errorf("space = %+v", s)
	}
}

func TestMDefaultsToTheBlobsOwn(t *testing.T) {
	doc := packtest.Open(t, small, blob.Options{M: 2})
	s, err := stats.Of(doc, 2, 0, nil)
	if err != nil || s.M != 2 || s.Clusters != doc.Tree().Clusters() {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestNegativeParametersAreRefused(t *testing.T) {
	doc := packtest.Open(t, small)
	for _, km := range [][2]int{{-1, 3}, {2, -1}} {
		if _, err := stats.Of(doc, km[0], km[1], nil); err == nil {
			t.Errorf("k, m = %v gave no error", km)
		}
	}
}

func TestProgressCanCancel(t *testing.T) {
	doc := packtest.Open(t, "<r>"+strings.Repeat("<a/>", 1000)+"</r>")
	stop := errors.New("stop")
	if _, err := stats.Of(doc, 2, 0, func(_, _ int64) error { return stop }); !errors.Is(err, stop) {
		t.Errorf("err = %v", err)
	}
}

func TestTrialAtTheBlobsOwnMHasItsSize(t *testing.T) {
	doc := packtest.Open(t, "<r>"+strings.Repeat(small, 500)+"</r>", blob.Options{M: 16})
	trial, err := stats.Try(doc, 16, math.MaxInt, nil)
	if err != nil {
		t.Fatal(err)
	}
	for i, part := range doc.Tree().Parts() {
		if got := trial.Parts[i]; got.Name != part.Name || got.Bytes != int64(part.Bytes) {
			t.Errorf("part %d = %+v, want %+v", i, got, part)
		}
	}
	if start, err := stats.Try(doc, 1, 100, nil); err != nil || start.Nodes != 100 || start.Clusters != 100 {
		t.Errorf("the first 100 nodes at m = 1 gave %+v, %v", start, err)
	}
}

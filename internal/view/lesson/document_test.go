package lesson

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/naive"
	"github.com/copse/copse/internal/pack/packtest"
)

var packed = Options{M: 8, K: 2}

// records returns a document of more than 3,000 nodes, and its tree.
func records(t *testing.T) (format.Document, naive.Tree) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 0))
	var xml strings.Builder
	depths := []int{0, 1}
	for range 600 {
		fields := 1 + r.IntN(4)
		fmt.Fprintf(&xml, "<row>%s</row>", strings.Repeat("<f>text</f>", fields))
		depths = append(depths, 2)
		for range fields {
			depths = append(depths, 3, 4)
		}
	}
	doc := packtest.Document(t, "<rows>"+xml.String()+"</rows>", blob.Options{M: packed.M, K: packed.K})
	return doc, naive.FromDepths(depths, naive.Labels(1, r))
}

func TestDocumentIsShownAsStoredOrCutAgain(t *testing.T) {
	doc, pointers := records(t)
	for o, caption := range map[Options]string{packed: "the blob’s own", {M: packed.M}: "the blob’s own", {M: 3}: "the whole tree"} {
		l, err := OfDocument(doc, 0, o, nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, focus := range []int{0, 1, 1500, len(pointers) - 1} {
			s := sceneAt(t, l, focus)
			if !l.Covers(focus) || !strings.Contains(s.Caption, caption) {
				t.Errorf("%+v round node %d: %s", o, focus, s.Caption)
			}
			checkScene(t, s, pointers)
		}
	}
}

func TestExcerptKeepsTheDocumentsNumbersAndSaysWhatItIs(t *testing.T) {
	doc, pointers := records(t)
	for _, focus := range []int{0, 777, 2000, len(pointers) - 1} {
		l, err := ofDocument(doc, focus, Options{M: 3}, 1200, nil)
		if err != nil {
			t.Fatal(err)
		}
		s := sceneAt(t, l, focus)
		if !strings.Contains(s.Caption, "as a tree of their own") || !l.Covers(focus) || l.Covers((focus+1500)%len(pointers)) {
			t.Errorf("round node %d: %s", focus, s.Caption)
		}
		for _, v := range s.Nodes {
			if want := nth(pointers[v.Number].Ancestors(), 0); v.Parent != want {
				t.Fatalf("node %+v has the parent %d", v, want)
			}
			checkTrace(t, l, Query{Op: "parent", V: v.Number}, v.Parent, 0)
		}
	}
}

func TestCuttingAgainCanBeCancelled(t *testing.T) {
	doc, _ := records(t)
	stop := errors.New("stop")
	if _, err := OfDocument(doc, 0, Options{M: 3}, func(_, _ int64) error { return stop }); !errors.Is(err, stop) {
		t.Errorf("err = %v", err)
	}
}

// Package packtest makes blobs for tests.
package packtest

import (
	"bytes"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/pack"
)

// Bytes returns the blob of text in any format, packed with the options given or else the usual ones.
func Bytes(t testing.TB, text string, options ...blob.Options) []byte {
	t.Helper()
	o := blob.Options{K: tree.DefaultK}
	if len(options) > 0 {
		o = options[0]
	}
	src, err := input.Open(strings.NewReader(text), input.Options{})
	if err != nil {
		t.Fatalf("reading a document: %v", err)
	}
	o.Format = src.Format()
	var file pack.Memory
	if _, err := blob.Write(&file, src, o); err != nil {
		t.Fatalf("packing a document: %v", err)
	}
	return file.Bytes()
}

// Open returns the document of what [Bytes] returns.
func Open(t testing.TB, text string, options ...blob.Options) *blob.Document {
	t.Helper()
	doc, err := blob.Open(bytes.NewReader(Bytes(t, text, options...)))
	if err != nil {
		t.Fatalf("opening a new blob: %v", err)
	}
	return doc
}

// Document is [Open], with the document's format.
func Document(t testing.TB, text string, options ...blob.Options) format.Document {
	t.Helper()
	doc, err := formats.Of(Open(t, text, options...))
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

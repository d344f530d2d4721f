//go:build js && wasm

package main

import (
	"strings"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/wasm/internal/bridge"
)

// These handlers describe the document, and give web/copse.js its navigation.
func init() {
	bridge.Handle("info", documentInfo)
	bridge.Handle("document.label", labelOfNode)
	bridge.Handle("document.parent", parentOfNode)
	bridge.Handle("document.children", childrenOfNode)
	bridge.Handle("document.value", valueOfNode)
	bridge.Handle("document.file", fileOfNode)
}

type documentFacts struct {
	ID        string       `json:"id"`
	Nodes     int          `json:"nodes"`
	Height    int          `json:"height"`
	Labels    int          `json:"labels"`
	BlobBytes int64        `json:"blobBytes"` // or those of its index, if it is read in place
	FileBytes int64        `json:"fileBytes"` // 0 unless it is
	M         int          `json:"m"`
	K         int          `json:"k"`
	Coding    string       `json:"coding"`
	Format    format.Terms `json:"format"`
	Report    event.Report `json:"report"`
}

func documentInfo(c *bridge.Call, _ struct{}) (documentFacts, error) {
	t, report := c.Doc.Tree(), c.Doc.Report()
	if report.Warnings == nil { // The page is spared a null.
		report = event.Report{Warnings: []event.Warning{}, Counts: map[string]int{}}
	}
	coding := "plain"
	if t.Options().Coding == tree.Context {
		coding = "context"
	}
	return documentFacts{
		ID: c.Doc.ID(), Nodes: t.Len(), Height: t.Height(), Labels: c.Doc.Labels(), BlobBytes: c.Doc.Size(),
		FileBytes: bridge.FileBytes(),
		M:         t.Options().M, K: t.Options().K, Coding: coding, Format: c.Doc.Format.Terms(), Report: report,
	}, nil
}

// A nodePart is a node and a stretch of its children, or a limit on its value's bytes.
type nodePart struct {
	Node  int `json:"node"`
	Start int `json:"start,omitempty"`
	Limit int `json:"limit,omitempty"`
}

func labelOfNode(c *bridge.Call, p nodePart) (string, error) {
	v, err := c.Doc.Select(p.Node)
	if err != nil {
		return "", err
	}
	return c.Doc.LabelOf(v).Title, nil
}

// fileOfNode returns nil for a node that is in no named file or folder.
func fileOfNode(c *bridge.Call, p nodePart) (path *string, err error) {
	if err := c.Doc.CheckNode(p.Node); err != nil || !c.Doc.IsFolder() || p.Node == 0 {
		return nil, err
	}
	return new(format.NewFiles(c.Doc.Blob()).Path(p.Node)), nil
}

// parentOfNode returns nil for the root.
func parentOfNode(c *bridge.Call, p nodePart) (number *int, err error) {
	t := c.Doc.Tree()
	v, err := c.Doc.Select(p.Node)
	if err != nil {
		return nil, err
	}
	if parent, ok := t.Parent(v); ok {
		number = new(t.Preorder(parent))
	}
	return number, nil
}

func childrenOfNode(c *bridge.Call, p nodePart) ([]int, error) {
	t := c.Doc.Tree()
	v, err := c.Doc.Select(p.Node)
	if err != nil {
		return nil, err
	}
	children := make([]int, max(0, min(p.Limit, t.Degree(v)-p.Start)))
	return children, c.Each(len(children), func(i int) error {
		child, _ := t.Child(v, p.Start+i)
		children[i] = t.Preorder(child)
		return nil
	})
}

// valueOfNode returns nil for a node of a kind that has no value.
func valueOfNode(c *bridge.Call, p nodePart) (value *string, err error) {
	v, err := c.Doc.Select(p.Node)
	if err != nil || !c.Doc.LabelOf(v).Role.HasValue() {
		return nil, err
	}
	text, err := c.Doc.ReadValue(nil, p.Node, 0, p.Limit)
	return new(strings.ToValidUTF8(string(text), "")), err // The limit may have cut a character.
}

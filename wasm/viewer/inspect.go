//go:build js && wasm

package main

import (
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/internal/view/inspect"
	"github.com/copse/copse/wasm/internal/bridge"
)

const (
	valuePageBytes = 16_000
	shownPathSteps = 32
)

func init() {
	bridge.Handle("inspect", inspectNode)
	bridge.Handle("attributes", inspectAttributes)
	bridge.Handle("valuePage", inspectValue)
	bridge.Handle("content", inspectContent)
	bridge.Handle("nested", readNested)
}

// A window is a stretch of a list that belongs to a node.
type window struct{ Node, From, To int }

type inspection struct {
	inspect.Facts
	Path   string       `json:"path"`
	Format format.Terms `json:"format"` // in which the node is written
	InFile bool         `json:"inFile"` // it is no folder, and so has a line
}

func inspectNode(c *bridge.Call, p struct{ Node int }) (r inspection, err error) {
	err = c.Gather(func() (err error) {
		if r.Facts, err = inspect.Describe(c.Doc, p.Node); err == nil {
			r.Format = c.Doc.TermsOf(c.Doc.Tree().Select(p.Node))
			r.InFile = format.NewFiles(c.Doc.Blob()).Of(p.Node).IsFile
			r.Path, err = query.PathTail(c.Doc, p.Node, shownPathSteps)
		}
		return err
	})
	return r, err
}

func inspectAttributes(c *bridge.Call, w window) ([]inspect.Attribute, error) {
	return bridge.Collect(c, w.To-w.From, func(i int) (inspect.Attribute, error) {
		return inspect.AttributeAt(c.Doc, w.Node, w.From+i)
	})
}

type pageParams struct {
	Node  int         `json:"node"`
	Page  int         `json:"page"`
	Query *query.Spec `json:"query,omitempty"` // whose matches are marked
	Step  int         `json:"step,omitempty"`  // 1 or -1 goes on to the nearest page with a match
}

type markedPage struct {
	inspect.Page
	Marks [][2]int `json:"marks,omitempty"`
}

func inspectValue(c *bridge.Call, p pageParams) (r markedPage, err error) {
	q, err := p.Query.Words()
	if err != nil {
		return r, err
	}
	var page *inspect.Page
	read := func() (err error) {
		page, err = inspect.SeekPage(c.Doc, p.Node, p.Page, p.Step, valuePageBytes, q)
		return err
	}
	if p.Step != 0 {
		err = read() // Gather would start the search again after each fetch.
	} else {
		err = c.Gather(read)
	}
	if err != nil {
		return r, err
	}
	return markedPage{*page, inUTF16(page.Text, page.Marks(q))}, nil
}

func inspectContent(c *bridge.Call, p struct{ Node int }) (inspect.Excerpt, error) {
	return bridge.Gathered(c, func() (inspect.Excerpt, error) { return inspect.Content(c.Doc, p.Node) })
}

type nestedParams struct {
	Text  string `json:"text"`
	Whole bool   `json:"whole"`
}

type nested struct {
	inspect.Excerpt
	Title     string `json:"title"` // of its format
	Extension string `json:"extension"`
}

// readNested returns nil for text that is no document.
func readNested(_ *bridge.Call, p nestedParams) (r *nested, _ error) {
	if f, excerpt := inspect.Nested(formats.All, p.Text, p.Whole); f != nil {
		r = &nested{excerpt, f.Terms().Title, f.Terms().Extension}
	}
	return r, nil
}

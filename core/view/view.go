// Package view computes the rows of a document that are on a screen, at a cost
// that depends on the screen and not on the document.
//
// A row shows one node. An element's row also shows its first attributes and,
// if that is all the element holds, its text. The root has no row. Rows are
// known by their node's preorder number and are never counted or listed: a
// screen is found from its first row, the anchor, and from the expansion,
// which says what is open as a rule with exceptions.
package view

import (
	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/view/rows"
)

// A Request asks for a screen of rows. It holds the whole state of the view,
// and stays valid for a longer document that begins with the same nodes.
type Request struct {
	Expansion string `json:"expansion"` // from an earlier Page; "" opens the root element
	Anchor    int    `json:"anchor"`    // the row that holds this node comes first
	Selected  int    `json:"selected"`  // a node, or -1
	Count     int    `json:"count"`     // how many rows fit on the screen
	Clusters  bool   `json:"clusters"`  // whether rows name their cluster

	// These are applied in order.
	Action *Action  `json:"action"`
	Seek   *float64 `json:"seek"`   // where the scrollbar is dragged to, from 0 to 1
	Scroll int      `json:"scroll"` // rows to move down, or up if negative
}

// A Page is a screen of rows, and the state that the next Request starts from.
type Page struct {
	// Rows are the Count rows that fit and up to two more, which may show in
	// part. There are fewer only if the document has fewer.
	Rows      []Row  `json:"rows"`
	Expansion string `json:"expansion"`
	Selected  int    `json:"selected"`

	// Aligned says that the screen stopped at an end of the document or moved
	// to a row, so that its first row should show whole.
	Aligned bool `json:"aligned"`

	// Before and After estimate how many rows lie above and below Rows. Each
	// is zero exactly when there are none.
	Before float64 `json:"before"`
	After  float64 `json:"after"`
}

// A Viewer answers requests for one document. It is not safe for concurrent use.
type Viewer struct {
	rows *rows.Viewer
	err  error // why there is none
}

// New returns a viewer of doc.
func New(doc *blob.Document) *Viewer {
	d, err := formats.Of(doc)
	if err != nil {
		return &Viewer{err: err}
	}
	return &Viewer{rows: rows.New(d)}
}

// Page returns the screen that r leads to. If it fails to read the document it
// has changed nothing, and can be called again.
func (v *Viewer) Page(r Request) (Page, error) {
	if v.err != nil {
		return Page{}, v.err
	}
	request := rows.Request{
		Expansion: r.Expansion, Anchor: r.Anchor, Selected: r.Selected, Count: r.Count, Clusters: r.Clusters,
		Seek: r.Seek, Scroll: r.Scroll,
	}
	if a := r.Action; a != nil {
		request.Action = &rows.Action{Verb: rows.Verb(a.Verb), Node: a.Node, N: a.N, Prefix: a.Prefix}
	}
	p, err := v.rows.Page(request)
	page := Page{Expansion: p.Expansion, Selected: p.Selected, Aligned: p.Aligned, Before: p.Before, After: p.After}
	for _, row := range p.Rows {
		page.Rows = append(page.Rows, rowOf(row))
	}
	return page, err
}

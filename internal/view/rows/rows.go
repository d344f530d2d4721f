// Package rows computes the rows of a document that are on a screen, at a cost
// that depends on the screen and not on the document.
//
// A row shows one node. An element's row also shows its first attributes and,
// if that is all the element holds, its text. The root has no row. Rows are
// known by their node's preorder number and are never counted or listed: a
// screen is found from its first row, the anchor, and from the expansion,
// which says what is open as a rule with exceptions.
//
// A screen has only names. Values, and previews of what closed rows hold, are
// asked for afterwards.
package rows

import (
	"errors"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A Request asks for a screen of rows. It holds the whole state of the view,
// and stays valid for a longer document that begins with the same nodes.
type Request struct {
	Expansion string `json:"expansion"`          // from an earlier Page; "" opens the top nodes
	Anchor    int    `json:"anchor"`             // the row that holds this node comes first
	Selected  int    `json:"selected"`           // a node, or -1
	Count     int    `json:"count"`              // how many rows fit on the screen
	Clusters  bool   `json:"clusters,omitempty"` // whether rows name their cluster
	Pinned    int    `json:"pinned,omitempty"`   // how many rows at the top may be covered by their ancestors
	Options

	// These are applied in order.
	Action *Action  `json:"action,omitempty"`
	Seek   *float64 `json:"seek,omitempty"`   // where the scrollbar is dragged to, from 0 to 1
	Scroll int      `json:"scroll,omitempty"` // rows to move down, or up if negative
}

// A Page is a screen of rows, and the state that the next Request starts from.
type Page struct {
	// Rows are the Count rows that fit and up to two more, which may show in
	// part. There are fewer only if the document has fewer.
	Rows      []Row  `json:"rows"`
	Expansion string `json:"expansion"`
	Selected  int    `json:"selected"`
	Options

	// Ancestors are the nearest of the first row, outermost first: at most Pinned of them.
	Ancestors []Row `json:"ancestors,omitempty"`

	// Aligned says that the screen stopped at an end of the document or moved
	// to a row, so that its first row should show whole.
	Aligned bool `json:"aligned"`

	// Before and After estimate how many rows lie above and below Rows. Each
	// is zero exactly when there are none.
	Before float64 `json:"before"`
	After  float64 `json:"after"`
}

const (
	maxCount = 1000 // rows on a screen
	maxSteps = 4096 // rows passed by one scroll, move or search
	overhang = 2    // rows that may show in part
)

// A Viewer answers requests for one document. It is not safe for concurrent use.
type Viewer struct {
	doc  format.Document
	last *expansion // the expansion changes far less often than the anchor
}

// New returns a viewer of doc.
func New(doc format.Document) *Viewer { return &Viewer{doc: doc} }

// Page returns the screen that r leads to. If it fails to read the document it
// has changed nothing, and can be called again.
func (v *Viewer) Page(r Request) (Page, error) {
	if r.Count < 1 {
		return Page{}, errors.New("a screen must fit at least one row")
	}
	nodes := v.doc.Tree().Len()
	if nodes == 1 {
		return Page{Selected: r.Selected, Options: r.Options}, nil
	}
	s := screen{anchor: clamp(r.Anchor, 1, nodes-1), selected: r.Selected, count: min(r.Count, maxCount)}
	s.pinned = clamp(r.Pinned, 0, s.count-1)
	page, err := v.page(&s, r)
	if err != nil {
		s.lookAhead(v.doc, r)
	}
	return page, err
}

func (v *Viewer) page(s *screen, r Request) (page Page, err error) {
	defer tree.Recover(&err)
	if v.last == nil || v.last.source != r.Expansion || v.last.Options != r.Options {
		if v.last, err = parseExpansion(v.doc, r.Options, r.Expansion); err != nil {
			return Page{}, err
		}
	}
	s.expansion = v.last
	if r.Action != nil {
		if err := s.act(*r.Action); err != nil {
			return Page{}, err
		}
	}
	if r.Seek != nil {
		s.seek(clamp(*r.Seek, 0, 1))
	}
	s.scroll(r.Scroll)
	page = s.page(r.Clusters)
	v.last = s.expansion
	return page, nil
}

func clamp[T int | float64](x, lo, hi T) T { return max(lo, min(x, hi)) }

package inspect

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/query"
)

// A Page is a part of a value.
type Page struct {
	Text  string `json:"text"`
	Index int    `json:"index"` // from 0
	Pages int    `json:"pages"` // in the whole value: at least 1
	Bytes int64  `json:"bytes"` // in the whole value

	around string // Text with some more on either side, into which a match may reach
	start  int    // of Text in that
}

// pageMargin is how far a match may reach beyond a page and still be marked on it.
const pageMargin = 1000

// Marks returns the parts of the page's text that lie in the matches of a search, which may be nil.
func (p *Page) Marks(q *query.Query) (marks [][]int) {
	if q == nil {
		return nil
	}
	for _, m := range q.Matches(p.around) {
		if m[0], m[1] = max(m[0]-p.start, 0), min(m[1]-p.start, len(p.Text)); m[0] < m[1] {
			marks = append(marks, m)
		}
	}
	return marks
}

// PageAt returns the page with the given index, from 0, of a node's value. A page
// has the characters that end in its share of size bytes, so the pages can be
// read in any order, are each valid UTF-8, and join up to the value.
func PageAt(doc format.Document, node, index, size int) (p *Page, err error) {
	defer tree.Recover(&err)
	if size < utf8.UTFMax {
		return nil, errors.New("a page must have room for a character")
	}
	if _, err := doc.Select(node); err != nil {
		return nil, err
	}
	p = &Page{Index: index}
	if p.Bytes, err = doc.ValueSize(node); err != nil {
		return nil, err
	}
	p.Pages = int(max(p.Bytes-1, 0)/int64(size)) + 1
	if index < 0 || index >= p.Pages {
		return nil, fmt.Errorf("there is no page %d: the last is %d", index, p.Pages-1)
	}
	start := int64(index) * int64(size)
	lead := int(min(start, pageMargin))
	text, err := doc.ReadValue(nil, node, start-int64(lead), lead+size+pageMargin)
	if err != nil {
		return nil, err
	}
	p.around, p.start = string(text), len(format.Head(text, lead))
	p.Text = p.around[p.start:len(format.Head(text, lead+size))]
	return p, nil
}

// SeekPage returns the first page that has a match, looking from the page with the given
// index and going round the value by steps of 1 or -1. If none has, it returns that page.
func SeekPage(doc format.Document, node, index, step, size int, q *query.Query) (p *Page, err error) {
	for seen := 0; ; seen++ {
		if p, err = PageAt(doc, node, index, size); err != nil || step == 0 || seen == p.Pages || p.Marks(q) != nil {
			return p, err
		}
		index = (index + step + p.Pages) % p.Pages
	}
}

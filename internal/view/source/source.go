// Package source is the Source view: a document's text in numbered, coloured rows.
//
// For a file that is read in place the text is the file's own. For a blob it is
// rebuilt, and numbered with the lines of the source. Either way it is made a block
// at a time, so no request takes longer in a larger document.
//
// The text of a folder is that of each file in turn, under a heading and with its own lines.
package source

import (
	"fmt"
	"slices"

	"github.com/copse/copse/internal/blockref"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/lines"
)

// A Place is where a row begins.
type Place struct {
	Block   int `json:"block"`
	Segment int `json:"segment"`
}

// A Point is a place between two characters of a row.
type Point struct {
	Place Place `json:"place"`
	Unit  int   `json:"unit"` // the UTF-16 units before it, as JavaScript counts
}

// A View shows one document. It is not safe for concurrent use.
type View struct {
	doc     format.Document
	painter format.Painter
	blocks  blockref.Blocks
	lines   *lines.Table
	files   *format.Files
	pages   []*page // the latest first
	scale   scale   // zero until it is first wanted
}

// keptPages covers a screen that spans two blocks, with a neighbour on each side.
const keptPages = 4

// New returns the view of a document.
func New(doc format.Document) (*View, error) {
	painter, ok := doc.Format.(format.Painter)
	if !ok {
		return nil, fmt.Errorf("the text of %s cannot be shown", doc.Format.Terms().Title)
	}
	return &View{doc: doc, painter: painter, blocks: doc.Blocks(), lines: lines.New(doc), files: format.NewFiles(doc.Blob())}, nil
}

func (v *View) page(block int) (p *page, err error) {
	if i := slices.IndexFunc(v.pages, func(p *page) bool { return p.block == block }); i >= 0 {
		p = v.pages[i]
		v.pages = slices.Delete(v.pages, i, i+1)
	} else if p, err = v.makePage(block); err != nil {
		return nil, err
	}
	v.pages = slices.Insert(v.pages[:min(len(v.pages), keptPages-1)], 0, p)
	return p, nil
}

// A cursor is at one segment of a page.
type cursor struct {
	*page
	index int
}

func (c cursor) segment() *segment { return &c.segments[c.index] }

func (c cursor) place() Place { return Place{c.block, c.index} }

// cursorAt checks a place that came from outside.
func (v *View) cursorAt(place Place) (cursor, error) {
	if place.Block >= 0 && place.Block < v.blocks.Len() {
		p, err := v.page(place.Block)
		if err != nil || place.Segment >= 0 && place.Segment < len(p.segments) {
			return cursor{p, place.Segment}, err
		}
	}
	return cursor{}, fmt.Errorf("the text has no row %d in block %d", place.Segment, place.Block)
}

// step returns the segment after c, or with a direction of -1 that before it.
func (v *View) step(c cursor, direction int) (_ cursor, ok bool, err error) {
	if c.index += direction; c.index >= 0 && c.index < len(c.segments) {
		return c, true, nil
	}
	block := c.block + direction
	if block < 0 || block >= v.blocks.Len() {
		return c, false, nil
	}
	if c.page, err = v.page(block); err != nil {
		return c, false, err
	}
	if c.index = 0; direction < 0 {
		c.index = len(c.segments) - 1
	}
	return c, true, nil
}

// joins reports whether next, which follows c, is in the same row. A block may end
// anywhere, and must not break a line in two.
func (c cursor) joins(next cursor) bool { return next.index == 0 && !c.segment().endsLine() }

// rowStart returns the first segment of c's row, and the units between the two.
func (v *View) rowStart(c cursor) (_ cursor, units int, err error) {
	for c.index == 0 {
		before, ok, err := v.step(c, -1)
		if !ok || !before.joins(c) {
			return c, units, err
		}
		c, units = before, units+countUnits(before.content())
	}
	return c, units, nil
}

// rowFrom returns the segments of the row that begins at c, and the start of the
// next row, which has no page if there is none.
func (v *View) rowFrom(c cursor) (row []cursor, next cursor, err error) {
	for {
		row = append(row, c)
		next, ok, err := v.step(c, +1)
		if !ok {
			return row, cursor{}, err
		} else if !c.joins(next) {
			return row, next, nil
		}
		c = next
	}
}

// content returns the segment's text without its line end.
func (c cursor) content() []byte { return c.text[c.segment().start:c.segment().end] }

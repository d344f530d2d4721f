package source

import (
	"cmp"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/copse/copse/internal/lines"
)

// A Spot is a point, and the node that is there.
type Spot struct {
	Point Point `json:"point"`
	Node  int   `json:"node"`
}

// OfNode returns where a node begins.
func (v *View) OfNode(node int) (Spot, error) {
	if err := v.doc.CheckNode(node); err != nil {
		return Spot{}, err
	}
	p, err := v.page(v.blocks.Find(node))
	if err != nil {
		return Spot{}, err
	}
	point, err := v.pointAt(p, p.starts[node-p.first])
	return Spot{point, node}, err
}

// OfLine returns the spot at a line and column of the file that holds the node within, both
// from 1. A line or column that is past the end stands for the end. A rebuilt text has no columns.
func (v *View) OfLine(within, line, column int) (Spot, error) {
	if err := v.doc.CheckNode(within); err != nil {
		return Spot{}, err
	}
	base, err := v.lines.Base(within)
	if err != nil {
		return Spot{}, err
	}
	line += base
	p, err := v.pageOfLine(line, column)
	if err != nil {
		return Spot{}, err
	}
	index := slices.IndexFunc(p.segments, func(s segment) bool { return s.line >= line })
	offset := len(p.text)
	if index >= 0 {
		offset = p.segments[index].start
	}
	if p.exact && p.line == line {
		column -= p.column - 1
	}
	for ; p.exact && column > 1 && offset < len(p.text) && p.text[offset] != '\n' && p.text[offset] != '\r'; column-- {
		_, size := utf8.DecodeRune(p.text[offset:])
		offset += size
	}
	point, err := v.pointAt(p, offset)
	return Spot{point, p.nodeAt(offset)}, err
}

// pageOfLine returns the last page that begins at or before a line and column.
func (v *View) pageOfLine(line, column int) (*page, error) {
	if !v.blocks.HasLines() {
		return nil, lines.ErrNone
	}
	first, err := v.blocks.FindLine(line)
	if err != nil {
		return nil, err
	}
	last, err := v.blocks.FindLine(line + 1)
	later := sort.Search(last-first, func(i int) bool {
		startLine, startColumn, failure := v.blocks.Start(first + 1 + i)
		err = cmp.Or(err, failure)
		return startLine != line || startColumn > column
	})
	if err != nil {
		return nil, err
	}
	return v.page(first + later)
}

func (v *View) pointAt(p *page, offset int) (Point, error) {
	c := cursor{p, p.segmentAt(offset)}
	s := c.segment()
	start, units, err := v.rowStart(c)
	return Point{start.place(), units + countUnits(p.text[s.start:min(offset, s.end)])}, err
}

// nodeAt returns the node at an offset. Validators point at the indentation before
// a tag or the line end after it, so layout stands for its neighbour on the line.
func (p *page) nodeAt(offset int) int {
	i := p.spanAt(offset)
	if i < 0 {
		return max(p.first-1, 0)
	}
	if s := p.segments[p.segmentAt(offset)]; p.spans[i].layout {
		if p.spans[i].start > s.start {
			i--
		} else if p.spanEnd(i) < s.end {
			i++
		}
	}
	return p.spans[i].node
}

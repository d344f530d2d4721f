package source

import (
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A Row is a line of the text, or a part of a long one.
type Row struct {
	Place  Place   `json:"place"`
	Pieces []Piece `json:"pieces"`
	File   string  `json:"file,omitempty"`   // that it is in, if the document is a folder
	Line   int     `json:"line,omitempty"`   // in the source, if that is known
	Column int     `json:"column,omitempty"` // of its start, in an exact text
	Indent int     `json:"indent,omitempty"` // in characters, besides any in its text

	// From and To say how far through the text it begins and ends. From is 0 only for
	// the first row, and To is 1 only for the last.
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

// A Piece is a stretch of a row in one style.
type Piece struct {
	Style  format.Style `json:"style,omitempty"`
	Text   string       `json:"text"`
	Node   int          `json:"node"`             // the innermost that it is a part of
	Begins bool         `json:"begins,omitempty"` // that node
	Layout bool         `json:"layout,omitempty"` // it is white space, and in no value
}

// lineSize is how many bytes are taken to fill a line of the screen.
const lineSize = 100

// Rows returns the row at a place, with enough others to fill about so many lines
// of a screen above it and below it.
func (v *View) Rows(place Place, above, below int) (rows []Row, err error) {
	at, err := v.cursorAt(place)
	if err != nil {
		return nil, err
	}
	for c := at; above > 0; {
		before, ok, err := v.step(c, -1)
		if ok {
			c, _, err = v.rowStart(before)
		}
		if err != nil {
			return nil, err
		} else if !ok {
			break
		}
		row, height, _, err := v.row(c)
		if err != nil {
			return nil, err
		}
		rows, above = append(rows, row), above-height
	}
	slices.Reverse(rows)
	for c := at; c.page != nil && below >= 0; {
		row, height, next, err := v.row(c)
		if err != nil {
			return nil, err
		}
		if c == at {
			height = 1
		}
		rows, below, c = append(rows, row), below-height, next
	}
	return rows, nil
}

// row returns the row that begins at c, a guess at its height in lines, and the next row's start.
func (v *View) row(c cursor) (row Row, height int, next cursor, err error) {
	parts, next, err := v.rowFrom(c)
	if err != nil {
		return row, 0, next, err
	}
	row = Row{Place: c.place(), Pieces: []Piece{}, Column: c.segment().column, Indent: c.segment().indent, To: 1}
	size := 0
	for _, part := range parts {
		if row.Line == 0 {
			row.Line = part.segment().line
		}
		row.Pieces, size = part.appendPieces(row.Pieces), size+len(part.content())
	}
	if err := v.placeInFile(&row, c); err != nil {
		return row, 0, next, err
	}
	scale, err := v.measure()
	if row.From = scale.fraction(c); next.page != nil {
		row.To = scale.fraction(next)
	}
	return row, 1 + size/lineSize, next, err
}

// placeInFile gives the row at c its file, and that file's own line.
func (v *View) placeInFile(row *Row, c cursor) (err error) {
	if !v.files.Many {
		return nil
	}
	defer tree.Recover(&err)
	node := max(c.first-1, 0)
	if i := c.spanAt(c.segment().start); i >= 0 {
		node = c.spans[i].node
	}
	base, err := v.lines.Base(node)
	row.File, row.Line = v.files.Path(node), max(row.Line-base, 0)
	if v.files.Of(node).Format == "" || v.doc.LabelOf(v.doc.Tree().Select(node)).Role == format.Fault {
		row.Line = 0
	}
	return err
}

func (c cursor) appendPieces(dst []Piece) []Piece {
	s := c.segment()
	for i, at := c.spanAt(s.start), s.start; at < s.end; i++ {
		span, end := c.spans[i], min(c.spanEnd(i), s.end)
		own := span.node - c.first
		begins := own >= 0 && own < len(c.starts) && c.starts[own] == at
		dst, at = append(dst, Piece{span.style, string(c.text[at:end]), span.node, begins, span.layout}), end
	}
	return dst
}

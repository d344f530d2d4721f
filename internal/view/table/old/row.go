package old

import (
	"errors"
	"fmt"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A Row is as much of one element as a screen can use. [Table.WriteCSV] gives
// all of it.
type Row struct {
	Node  int    `json:"node"`
	Cells []Cell `json:"cells"`
	More  bool   `json:"more,omitempty"` // it has children or attributes that were not looked at
}

// A Cell stands for the nodes of a row that have one path.
type Cell struct {
	Column string       `json:"column"`
	Style  format.Style `json:"style"`            // of the column's header
	Count  int          `json:"count"`            // how many there are
	Text   string       `json:"text"`             // their texts, a line each
	Cut    bool         `json:"cut,omitempty"`    // Text is only the beginning
	Nested int          `json:"nested,omitempty"` // the nodes under those that hold elements and no text of their own
}

// The bounds of a Row.
const (
	maxChildren   = 500 // of the row
	maxChildNodes = 100 // in each child
	maxCellBytes  = 200
)

// Row returns the row with the given index, from 0. Its cost does not depend on
// the index, nor on the size of the row.
func (t *Table) Row(index int) (row Row, err error) {
	defer tree.Recover(&err)
	if index < 0 || index >= t.rows.Len() {
		return Row{}, fmt.Errorf("there is no row %d: the last is %d", index, t.rows.Len()-1)
	}
	v := t.t.Select(t.rows.At(index))
	fields, more := t.firstFields(v)
	row = Row{Node: t.t.Preorder(v), Cells: []Cell{}, More: more}
	for len(fields) > 0 {
		n := 1
		for n < len(fields) && fields[n].column == fields[0].column {
			n++
		}
		if fields[0].column.shown() {
			cell, err := t.cell(fields[:n])
			if err != nil {
				return Row{}, err
			}
			row.Cells = append(row.Cells, cell)
		}
		fields = fields[n:]
	}
	return row, nil
}

// firstFields returns the fields near the start of a row and of each of its
// children, by column.
func (t *Table) firstFields(row tree.Node) (fields []field, more bool) {
	s := splitter{columns: newColumns(t.doc), emit: func(f field) { fields = append(fields, f) }}
	depth, seen := t.t.Depth(row), 0
	s.add(t.t.Preorder(row), 0, t.t.Label(row))
	for child := range t.t.Children(row) {
		if seen++; seen > maxChildren {
			more = true
			break
		}
		from, size := t.t.Preorder(child), t.t.SubtreeSize(child)
		for run := range t.t.Runs(from, from+min(size, maxChildNodes)) {
			for i := range run.Len() {
				s.add(run.First+i, run.Depth(i)-depth, run.Label(i))
			}
		}
		more = more || size > maxChildNodes && !s.child.elements
		s.endChild(from + size)
	}
	s.columns.arrange()
	sortByColumn(fields)
	return fields, more
}

// cell describes the fields of one row and column.
func (t *Table) cell(fields []field) (Cell, error) {
	cell := Cell{Column: fields[0].column.path(), Style: fields[0].column.label.Role.NameStyle(), Count: len(fields)}
	var text []byte
	for _, f := range fields {
		if f.elements && !f.text {
			cell.Nested += f.end - f.node - 1
		}
		if !f.text || cell.Cut {
			continue
		}
		if len(text) > 0 {
			text = append(text, '\n')
		}
		var err error
		if text, cell.Cut, err = t.appendHead(text, f); err != nil {
			return Cell{}, err
		}
	}
	cell.Text = string(format.Head(text, maxCellBytes))
	return cell, nil
}

// appendHead appends a field's text until dst is longer than a cell, and reports
// whether it may have left any out.
func (t *Table) appendHead(dst []byte, f field) (_ []byte, cut bool, err error) {
	switch room := maxCellBytes + 1 - len(dst); {
	case room <= 0:
	case f.value != 0:
		dst, err = t.doc.ReadValue(dst, f.value, 0, room)
	default:
		items := 0
		err = t.doc.Walk(f.node, func(it *blob.Item) error {
			if items++; items > maxChildNodes || len(dst) > maxCellBytes {
				return errEnough
			}
			if t.isText(it) {
				dst = append(dst, it.Text[:min(len(it.Text), room)]...)
			}
			return nil
		})
		if errors.Is(err, errEnough) {
			return dst, true, nil
		}
	}
	return dst, len(dst) > maxCellBytes, err
}

// errEnough stops a walk early.
var errEnough = errors.New("enough text")

// isText reports whether an item is part of the string value of the elements
// round it.
func (t *Table) isText(it *blob.Item) bool {
	return it.Op == event.Space ||
		(it.Op == event.Leaf || it.Op == event.More) && t.doc.Label(it.Label).Role == format.Text
}

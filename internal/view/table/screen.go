package table

import (
	"fmt"
	"math"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/nodeset"
)

// A Row is as much of a row as a screen can use.
type Row struct {
	Node  int    `json:"node"` // where it leads: under [Spec.Each], the repeating child
	Cells []Cell `json:"cells"`
}

// A Cell is the values of one column in a row.
type Cell struct {
	Text   string `json:"text"`             // a line for each
	Count  int    `json:"count,omitempty"`  // how many there are, if several
	Cut    bool   `json:"cut,omitempty"`    // Text may be only the beginning
	Number bool   `json:"number,omitempty"` // Text is a number
}

// What is read for a screen, so that its cost does not depend on the size of the rows.
const (
	screenReach  = 100_000 // nodes of a row
	screenRoom   = 4 << 20 // bytes of a row
	maxCellBytes = 300
	firstRows    = 200
	firstNodes   = 200_000 // in all of the first rows
)

// Row returns a row for a screen.
func (t *Table) Row(ref Ref) (row Row, err error) {
	defer tree.Recover(&err)
	if row.Node, err = t.goTo(ref, t.each == nil); err != nil {
		return row, err
	}
	row.Cells = make([]Cell, len(t.columns))
	for i, s := range t.columns {
		text := t.text(s.cell)
		row.Cells[i] = Cell{Text: string(format.Head(text, maxCellBytes)), Cut: len(text) > maxCellBytes, Number: isNumber(text)}
		if len(s.cell) > 1 {
			row.Cells[i].Count = len(s.cell)
		}
		if t.router.cut && s.climber == nil && (len(s.cell) != 1 || !s.cell[0].role.HasValue()) {
			row.Cells[i].Cut = true
		}
	}
	return row, nil
}

// Header returns the line that names some columns.
func Header(columns []Column, form Form) (string, error) {
	lines, err := linerOf(columns, form)
	if err != nil {
		return "", err
	}
	return string(lines.header()), nil
}

// Line returns a whole row, as an export has it.
func (t *Table) Line(ref Ref, form Form) (_ string, err error) {
	defer tree.Recover(&err)
	lines, err := linerOf(t.spec.Columns, form)
	if err != nil {
		return "", err
	}
	if _, err := t.goTo(ref, false); err != nil {
		return "", err
	}
	if t.router.cut {
		return "", t.router.tooLarge()
	}
	return string(t.line(lines)), nil
}

// goTo sets the cells to a row's, or to what its start has, and returns the node that it leads to.
func (t *Table) goTo(ref Ref, start bool) (node int, err error) {
	r := t.router
	if r.reach, r.room = math.MaxInt, maxRecordBytes; start {
		r.reach, r.room = screenReach, screenRoom
	}
	if err := r.load(ref.Node); err != nil {
		return 0, err
	}
	if err := t.fill(); err != nil {
		return 0, err
	}
	if ref.Nth < 0 || ref.Nth >= t.rowsInRecord() {
		return 0, fmt.Errorf("node %d has no row %d", ref.Node, ref.Nth)
	}
	return t.selectRow(ref.Nth), nil
}

// First returns the first rows of a set, and whether those are all. It reads no further than they lie.
func First(doc format.Document, rows nodeset.Spec, progress func(done, total int64)) (refs []Ref, all bool, err error) {
	defer tree.Recover(&err)
	if err := checkRows(doc, rows); err != nil {
		return nil, false, err
	}
	from, to, err := nodeset.Extent(doc, rows)
	if err != nil {
		return nil, false, err
	}
	t, nodes := doc.Tree(), 0
	refs = []Ref{}
	reach := func(node int) { progress(int64(max(node-from, 0)), int64(to-from)) }
	err = eachNode(doc, rows, from, to, reach, func(node int) error {
		refs = append(refs, Ref{Node: node})
		if nodes += min(t.SubtreeSize(t.Select(node)), screenReach); len(refs) == firstRows || nodes >= firstNodes {
			return errStop
		}
		return nil
	})
	return refs, err == nil, stopped(err)
}

package old

import (
	"fmt"
	"io"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
)

const (
	maxColumns    = 1 << 18  // with fieldBudget, this bounds the memory of an export
	fieldBudget   = 1 << 18  // the most fields that are sorted at once
	valueChunk    = 64 << 10 // bytes
	progressEvery = 1 << 16  // nodes
)

// WriteCSV writes the whole table as UTF-8 CSV with a header line. It passes
// over the rows twice, first to learn every column. Memory does not grow with
// the number or the size of the rows.
//
// A child element is a column unless it only ever holds attributes or other
// elements. Its cell is all the text inside it. If it repeats in a row, line i
// of its cell, and of its attributes' cells, is from its i-th occurrence.
//
// A cell that a spreadsheet could take for a formula begins with an added
// apostrophe.
//
// If progress is not nil it is called now and then, and may return an error to
// stop.
func (t *Table) WriteCSV(w io.Writer, progress func(done, total int) error) error {
	return t.writeCSV(w, progress, fieldBudget)
}

func (t *Table) writeCSV(w io.Writer, progress func(done, total int) error, budget int) (err error) {
	defer tree.Recover(&err)
	e := exporter{Table: t, out: newSheet(w), columns: newColumns(t.doc), budget: budget, progress: progress}
	if err := e.findColumns(); err != nil {
		return err
	}
	e.writeHeader()
	if err := e.writeRows(); err != nil {
		return err
	}
	return e.out.flush()
}

// An exporter is the state of one WriteCSV.
type exporter struct {
	*Table
	out     *sheet
	columns *columns
	written []*column // the columns of the file
	budget  int

	progress   func(done, total int) error
	done       int // rows, in both passes
	unreported int // nodes

	fields []field // of the current row, or of some of its columns
	line   int     // of the open cell
	chunk  []byte
}

// split gives emit the fields of a row.
func (e *exporter) split(row int, emit func(field)) error {
	s := splitter{columns: e.columns, emit: emit}
	v := e.t.Select(row)
	end, depth := row+e.t.SubtreeSize(v), e.t.Depth(v)
	e.columns.row++
	for run := range e.t.Runs(row, end) {
		if err := e.check(run.Len()); err != nil {
			return err
		}
		for i := range run.Len() {
			s.add(run.First+i, run.Depth(i)-depth, run.Label(i))
		}
	}
	s.endChild(end)
	return nil
}

// check reports progress over some nodes, and says whether the export can go on.
func (e *exporter) check(nodes int) error {
	if len(e.columns.byKey) > maxColumns {
		return fmt.Errorf("the table has more than %d columns, too many to export", maxColumns)
	}
	if e.unreported += nodes; e.progress != nil && e.unreported >= progressEvery {
		e.unreported = 0
		e.out.fail(e.progress(e.done, 2*e.rows.Len()))
	}
	return e.out.err
}

// findColumns is the first pass. It reads no values.
func (e *exporter) findColumns() error {
	err := e.rows.Each(func(row int) error {
		e.done++
		return e.split(row, func(field) {})
	})
	if err != nil {
		return err
	}
	for _, c := range e.columns.arrange() {
		if c.index = unwritten; c.simple() {
			c.index = len(e.written)
			e.written = append(e.written, c)
		}
	}
	return nil
}

// unwritten is the index of a column that the file lacks.
const unwritten = -1

// writeHeader names the columns. A leading @ would begin a formula, so an
// attribute goes by its bare name unless a child has that name too.
func (e *exporter) writeHeader() {
	for i, c := range e.written {
		name := c.path()
		if c.isAttribute() {
			if name = c.label.Name; e.columns.byKey[key{title: name}] != nil {
				name = "./" + c.label.Title
			}
		}
		e.out.moveTo(i)
		e.out.write([]byte(name))
	}
	if len(e.written) == 0 && e.rows.Len() > 0 { // the rows are empty, but there is still a line for each
		e.out.write([]byte(e.doc.LabelOf(e.t.Select(e.rows.At(0))).Title))
	}
	e.out.endLine(len(e.written))
}

// writeRows is the second pass.
func (e *exporter) writeRows() error {
	return e.rows.Each(func(row int) error {
		if err := e.split(row, e.collect); err != nil {
			return err
		}
		e.done++
		if e.line = 0; len(e.fields) <= e.budget {
			e.writeFields()
		} else if err := e.writeHugeRow(row); err != nil {
			return err
		}
		e.out.endLine(len(e.written))
		return e.out.err
	})
}

// collect keeps a field for later, unless the budget is already exceeded.
func (e *exporter) collect(f field) {
	if f.column.index != unwritten && len(e.fields) <= e.budget {
		e.fields = append(e.fields, f)
	}
}

func (e *exporter) writeFields() {
	sortByColumn(e.fields)
	for _, f := range e.fields {
		e.writeField(f)
	}
	e.fields = e.fields[:0]
}

// writeHugeRow writes a row whose fields are too many to sort. It reads the row
// again for each group of columns that fits the budget. A column that alone does
// not fit needs no sorting.
func (e *exporter) writeHugeRow(row int) error {
	counts := make([]int, len(e.written))
	for i, c := range e.written {
		if c.row == e.columns.row {
			counts[i] = c.inRow
		}
	}
	e.fields = e.fields[:0]
	for first, end := 0, 0; first < len(counts); first = end {
		sum := counts[first]
		for end = first + 1; end < len(counts) && sum+counts[end] <= e.budget; end++ {
			sum += counts[end]
		}
		take := e.collect
		if sum > e.budget {
			take = e.writeField
		}
		emit := func(f field) {
			if first <= f.column.index && f.column.index < end {
				take(f)
			}
		}
		if err := e.split(row, emit); err != nil {
			return err
		}
		e.writeFields()
	}
	return nil
}

var newline = []byte{'\n'}

// writeField adds a field to the open line. Fields come by column, and then in
// document order.
func (e *exporter) writeField(f field) {
	if e.out.err != nil {
		return
	}
	if e.out.moveTo(f.column.index) {
		e.line = 0
	}
	for ; e.line < f.nth; e.line++ {
		e.out.write(newline)
	}
	switch {
	case f.value != 0:
		e.out.fail(e.writeValue(f.value))
	case f.mixed:
		e.out.fail(e.doc.Walk(f.node, func(it *blob.Item) error {
			if e.isText(it) {
				e.out.write(it.Text)
			}
			return e.out.err
		}))
	}
}

func (e *exporter) writeValue(node int) (err error) {
	for offset := int64(0); e.out.err == nil; offset += valueChunk {
		if e.chunk, err = e.doc.ReadValue(e.chunk[:0], node, offset, valueChunk); err != nil {
			return err
		}
		if e.out.write(e.chunk); len(e.chunk) < valueChunk {
			break
		}
	}
	return nil
}

package table

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/extsort"
	"github.com/copse/copse/internal/format"
)

// An Output says what a part of a pass has written.
type Output struct {
	Rows   int     `json:"rows"`
	Filled int     `json:"filled,omitempty"` // of a count: the rows whose cell is not empty
	Runs   []int64 `json:"runs,omitempty"`   // the sizes of the sorted runs, if it wrote any
}

const writeSize = 64 << 10

// Export writes a line for each of a part's rows. If the table has sort keys
// they are in runs, for [Join]; otherwise the parts' outputs, end to end, are the file.
func (t *Table) Export(w io.Writer, form Form, p Part) (Output, error) {
	lines, err := linerOf(t.spec.Columns, form)
	if err != nil {
		return Output{}, err
	}
	var header []byte
	if p.Index == 0 {
		header = lines.header()
	}
	return t.write(w, p, header, func(Ref) []byte { return t.line(lines) })
}

func linerOf(columns []Column, form Form) (*liner, error) {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.Name
	}
	return newLiner(form, names)
}

func (t *Table) line(lines *liner) []byte {
	for i, s := range t.columns {
		lines.add(i, s.cell, t.text(s.cell))
	}
	return lines.end()
}

// RefSize is the size of a [Ref] in a list: its node as a float64, which
// JavaScript can read, and its Nth as a uint32, both little-endian.
const RefSize = 12

// List is like [Table.Export], but writes the [Ref] of each row.
func (t *Table) List(w io.Writer, p Part) (Output, error) {
	var encoded [RefSize]byte
	return t.write(w, p, nil, func(r Ref) []byte {
		binary.LittleEndian.PutUint64(encoded[:], math.Float64bits(float64(r.Node)))
		binary.LittleEndian.PutUint32(encoded[8:], uint32(r.Nth))
		return encoded[:]
	})
}

func decodeRef(encoded []byte) Ref {
	return Ref{int(math.Float64frombits(binary.LittleEndian.Uint64(encoded))), int(binary.LittleEndian.Uint32(encoded[8:]))}
}

func (t *Table) write(w io.Writer, p Part, header []byte, encode func(Ref) []byte) (o Output, err error) {
	if len(t.keys) == 0 {
		out := bufio.NewWriterSize(w, writeSize)
		_, _ = out.Write(header) // an error sticks
		err := t.eachRow(p, func(r Ref) error {
			o.Rows++
			_, err := out.Write(encode(r))
			return err
		})
		if err != nil {
			return o, err
		}
		return o, out.Flush()
	}
	sorter := extsort.NewSorter(w, p.budget())
	if err := sorter.Add(nil, header); err != nil { // the empty key comes first
		return o, err
	}
	var key []byte
	err = t.eachRow(p, func(r Ref) error {
		o.Rows++
		key = key[:0]
		for i, s := range t.keys {
			key = appendKey(key, t.text(s.cell), t.spec.Sort[i].Descending)
		}
		return sorter.Add(key, encode(r))
	})
	if err != nil {
		return o, err
	}
	o.Runs, err = sorter.Close()
	return o, err
}

// Join writes the rows of sorted runs in their order.
func Join(w io.Writer, runs extsort.Runs, progress func(done, total int64)) error {
	out := bufio.NewWriterSize(w, writeSize)
	err := extsort.Merge(runs, progress, func(_, row []byte) error {
		_, err := out.Write(row)
		return err
	})
	if err != nil {
		return err
	}
	return out.Flush()
}

// WriteSubtrees writes the nodes of the rows in a list, which [Table.List] has
// made, as one document. A node that has several rows in a run is written once.
func WriteSubtrees(w io.Writer, doc format.Document, list *io.SectionReader, o format.WriteOptions, progress func(done, total int64)) (err error) {
	defer tree.Recover(&err)
	in, out := bufio.NewReaderSize(list, 256<<10), bufio.NewWriterSize(w, writeSize)
	var encoded [RefSize]byte
	var origin format.Origin // of the first row
	if n, _ := list.ReadAt(encoded[:], 0); n == RefSize {
		first, err := doc.Select(decodeRef(encoded[:]).Node)
		if err != nil {
			return err
		}
		origin = doc.LabelOf(first).Origin
	}
	before, between, after := doc.Dialect(origin).Wrapper()
	_, _ = out.WriteString(before) // an error sticks
	for done, last := int64(0), -1; ; done += RefSize {
		if _, err := io.ReadFull(in, encoded[:]); errors.Is(err, io.EOF) {
			_, err = out.WriteString(after)
			return cmp.Or(err, out.Flush())
		} else if err != nil {
			return err
		}
		node := decodeRef(encoded[:]).Node
		if node == last {
			continue
		}
		if last >= 0 {
			_, _ = out.WriteString(between)
		}
		if err := doc.Format.Write(out, doc, node, o); err != nil {
			return err
		}
		if last = node; done/RefSize%256 == 0 {
			progress(done, list.Size())
		}
	}
}

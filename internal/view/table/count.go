package table

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strconv"

	"github.com/copse/copse/internal/extsort"
	"github.com/copse/copse/internal/format"
)

// A tally is how often one value occurs in a column.
type tally struct {
	rows  int // that have it
	times int // in all, as a row may have it twice
	last  int // the number of the last such row
}

// tallySize is about what a map takes for a tally, besides its value.
const tallySize = 96

// A counter tallies values until they fill its budget, and then hands them to a sorter.
type counter struct {
	sorter  *extsort.Sorter
	indexOf map[string]int32
	tallies []tally
	size    int
}

// Count tallies the values of the table's one column, and writes the tallies as
// runs, for [Rank] or [NewProfile]. An empty cell counts as the value "".
func (t *Table) Count(w io.Writer, p Part) (o Output, err error) {
	if len(t.columns) != 1 {
		return o, errors.New("a count takes one column")
	}
	c := counter{sorter: extsort.NewSorter(w, p.budget()/2), indexOf: map[string]int32{}}
	err = t.eachRow(p, func(Ref) error {
		o.Rows++
		filled := false
		for _, v := range t.columns[0].cell {
			if len(v.text) > 0 {
				filled = true
				c.add(v.text, o.Rows)
			}
		}
		if filled {
			o.Filled++
		} else {
			c.add(nil, o.Rows)
		}
		if c.size < p.budget()/2 {
			return nil
		}
		return c.flush()
	})
	if err == nil {
		err = c.flush()
	}
	if err != nil {
		return o, err
	}
	o.Runs, err = c.sorter.Close()
	return o, err
}

func (c *counter) add(text []byte, row int) {
	i, ok := c.indexOf[string(text)]
	if !ok {
		i, c.tallies = int32(len(c.tallies)), append(c.tallies, tally{})
		c.indexOf[string(text)] = i
		c.size += tallySize + len(text)
	}
	t := &c.tallies[i]
	if t.times++; t.last != row {
		t.rows, t.last = t.rows+1, row
	}
}

// flush makes a record of each tally. Its key is the value's sort key, and then
// the value, since 1 and 1.0 sort alike.
func (c *counter) flush() error {
	var key, payload []byte
	for text, i := range c.indexOf {
		key = append(appendKey(key[:0], []byte(text), false), text...)
		payload = payload[:0]
		for _, n := range []int{len(text), c.tallies[i].rows, c.tallies[i].times} {
			payload = binary.AppendUvarint(payload, uint64(n))
		}
		if err := c.sorter.Add(key, payload); err != nil {
			return err
		}
	}
	clear(c.indexOf)
	c.tallies, c.size = c.tallies[:0], 0
	return nil
}

// eachTally calls visit once for each value in the runs of a count, in sorted order.
func eachTally(runs extsort.Runs, progress func(done, total int64), visit func(text []byte, t tally) error) error {
	var last, text []byte // the key of the open tally, and its end
	var sum tally
	err := extsort.Merge(runs, progress, func(key, payload []byte) error {
		next := func() int {
			n, size := binary.Uvarint(payload)
			payload = payload[size:]
			return int(n)
		}
		if size := next(); !bytes.Equal(key, last) {
			if sum.rows > 0 {
				if err := visit(text, sum); err != nil {
					return err
				}
			}
			last, sum = append(last[:0], key...), tally{}
			text = last[len(last)-size:]
		}
		sum.rows += next()
		sum.times += next()
		return nil
	})
	if err != nil || sum.rows == 0 {
		return err
	}
	return visit(text, sum)
}

// Rank makes a line of each value in the runs of a count, with the number of
// rows that have it. It writes them as new runs, commonest first, for [Join].
func Rank(w io.Writer, runs extsort.Runs, name string, form Form, p Part) (o Output, err error) {
	names := []string{name, "count"}
	if name == names[1] {
		names[1] = "rows"
	}
	lines, err := newLiner(form, names)
	if err != nil {
		return o, err
	}
	sorter := extsort.NewSorter(w, p.budget())
	if err := sorter.Add(nil, lines.header()); err != nil {
		return o, err
	}
	var key [8]byte
	var digits []byte
	err = eachTally(runs, p.report, func(text []byte, t tally) error {
		o.Rows++
		digits = strconv.AppendInt(digits[:0], int64(t.rows), 10)
		lines.add(0, []value{{text: text, role: format.Text}}, text)
		lines.add(1, []value{{text: digits, role: format.Number}}, digits)
		binary.BigEndian.PutUint64(key[:], ^uint64(t.rows))
		return sorter.Add(key[:], lines.end())
	})
	if err != nil {
		return o, err
	}
	o.Runs, err = sorter.Close()
	return o, err
}

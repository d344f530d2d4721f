package inplace

import (
	"encoding/binary"
	"errors"
	"maps"
	"slices"
	"unsafe"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
)

// References, jobs and pieces travel as bytes between the workers of one program,
// and never between machines or versions.

var errMessage = errors.New("a message between workers is malformed")

// A reference is what an index keeps of a stretch.
type reference struct {
	start    int64 // as in Text
	from     format.Cut
	open     []event.Label // as in format.Path
	to       int64
	last     bool
	repaired bool // it gave a warning
	cutOff   int  // the nodes that are closed after it, if a preview ends there
	checksum uint64
	skipped  []event.Shift // in the pieces before it that have no events
}

func (r *reference) transfer(c *codec) {
	number(c, &r.start)
	c.cut(&r.from)
	array(c, &r.open)
	number(c, &r.to)
	c.flag(&r.last)
	c.flag(&r.repaired)
	number(c, &r.cutOff)
	number(c, &r.checksum)
	c.shifts(&r.skipped)
}

func (r *reference) marshal() []byte {
	var c codec
	r.transfer(&c)
	return c.data
}

func parseReference(data []byte) (r reference, ok bool) {
	c := codec{data: data, reading: true}
	r.transfer(&c)
	return r, !c.failed
}

func (j *Job) transfer(c *codec) {
	number(c, &j.First)
	number(c, &j.Count)
	array(c, &j.Like)
	c.flag(&j.WithText)
}

// Append appends the job as bytes, for [Worker.Answer].
func (j Job) Append(dst []byte) []byte {
	c := codec{data: dst}
	j.transfer(&c)
	return c.data
}

// Answer is [Worker.Do] for a worker that shares no memory with its caller. It
// appends the pieces to dst, for [ParsePieces].
func (w *Worker) Answer(dst, job []byte) ([]byte, error) {
	var j Job
	in := codec{data: job, reading: true}
	if j.transfer(&in); in.failed {
		return nil, errMessage
	}
	w.answered = w.Do(j, w.answered)
	out := codec{data: dst}
	list(&out, &w.answered, (*Piece).transfer)
	return out.data, nil
}

// ParsePieces reads what [Worker.Answer] gave, and reuses the storage of spare pieces.
func ParsePieces(data []byte, spare []Piece) ([]Piece, error) {
	c := codec{data: data, reading: true}
	if list(&c, &spare, (*Piece).transfer); c.failed {
		return nil, errMessage
	}
	return spare, nil
}

// transfer leaves out the warnings of a guess, of which only the counts are used.
func (p *Piece) transfer(c *codec) {
	if number(c, &p.from); p.from < 0 {
		return
	}
	if c.reading {
		p.Stretch = format.Stretch{} // its state may still be in use
	}
	c.cut(&p.End)
	c.flag(&p.Last)
	c.counts(&p.Report.Counts)
	array(c, &p.Assumed)
	number(c, &p.checksum)
	list(c, &p.batch.Names, func(name *event.Name, c *codec) {
		c.text(&name.Text)
		c.flag(&name.Valued)
	})
	array(c, &p.batch.Events)
	array(c, &p.batch.Lengths)
	array(c, &p.batch.Text)
	c.shifts(&p.batch.Shifts)
	array(c, &p.opened)
	for _, n := range []*int{&p.nodes, &p.carry, &p.closed, &p.height} {
		number(c, n)
	}
}

// A codec either writes or reads, so that one function can give a layout for both.
type codec struct {
	data            []byte
	reading, failed bool
}

func number[T int | int64 | uint64](c *codec, n *T) {
	if !c.reading {
		c.data = binary.AppendVarint(c.data, int64(*n))
		return
	}
	v, size := binary.Varint(c.data)
	*n, c.data, c.failed = T(v), c.data[max(size, 0):], c.failed || size <= 0
}

// resize transfers the length of s, whose items take at least size bytes each.
func resize[T any](c *codec, s *[]T, size int) {
	n := len(*s)
	if number(c, &n); !c.reading {
		return
	}
	if n < 0 || n > len(c.data)/size {
		n, c.failed = 0, true
	}
	*s = slices.Grow((*s)[:0], n)[:n]
}

func list[T any](c *codec, s *[]T, item func(*T, *codec)) {
	resize(c, s, 1)
	for i := range *s {
		item(&(*s)[i], c)
	}
}

// array transfers numbers in bulk, in the machine's own order.
func array[T ~byte | ~uint32](c *codec, s *[]T) {
	size := int(unsafe.Sizeof(T(0)))
	resize(c, s, size)
	raw := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(*s))), size*len(*s))
	if c.reading {
		c.data = c.data[copy(raw, c.data):]
	} else {
		c.data = append(c.data, raw...)
	}
}

func (c *codec) flag(b *bool) {
	n := 0
	if *b {
		n = 1
	}
	number(c, &n)
	*b = n == 1
}

func (c *codec) text(s *string) {
	n := len(*s)
	switch number(c, &n); {
	case !c.reading:
		c.data = append(c.data, *s...)
	case n < 0 || n > len(c.data):
		c.failed = true
	default:
		*s, c.data = string(c.data[:n]), c.data[n:]
	}
}

func (c *codec) cut(cut *format.Cut) {
	number(c, &cut.Offset)
	number(c, &cut.Line)
	number(c, &cut.Column)
	array(c, &cut.State)
}

func (c *codec) shifts(shifts *[]event.Shift) {
	list(c, shifts, func(s *event.Shift, c *codec) {
		number(c, &s.Event)
		number(c, &s.Lines)
		c.flag(&s.InValue)
	})
}

func (c *codec) counts(counts *map[string]int) {
	var kinds []string
	if len(*counts) > 0 {
		kinds = slices.Collect(maps.Keys(*counts))
	}
	if c.reading {
		*counts = map[string]int{}
	}
	list(c, &kinds, func(kind *string, c *codec) {
		c.text(kind)
		n := (*counts)[*kind]
		number(c, &n)
		(*counts)[*kind] = n
	})
}

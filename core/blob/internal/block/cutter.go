package block

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/copse/copse/core/event"
)

// A Cut is one block's worth of the event stream.
type Cut struct {
	Span                 // all but Partial, which the next Cut's Carry tells
	Events []event.Event // valid during the call that is given the Cut
	Job    []byte        // for an Encoder; the receiver owns it
	Lines  Lines
}

// openingBlocks get zstd's default level in place of its fastest. That saves 4% of their
// size for a sixth more time, which for so many is some 10 ms that nobody waits for.
const openingBlocks = 16

// A Cutter cuts events into blocks. A block ends before the first mark that
// finds it full, or else inside a text that would overfill it by a quarter.
// Both rules count only marks and bytes, so batching cannot move a cut.
type Cutter struct {
	full, overfull int
	emit           func(Cut) (spare []byte, err error)

	valued []bool        // by label
	open   []event.Label // the open nodes, above a stand-in for the root's parent
	floor  int           // the least len(open) in this block
	last   event.Op      // of the last event that was not a More
	cost   int
	cuts   int
	span   Span
	job    job
	shifts shiftQueue
	taken  []Shift // those of the last block, kept for their storage
}

// NewCutter returns a Cutter of blocks of about size bytes. It gives each to
// emit, which may hand back the Job of an earlier one to be filled again.
func NewCutter(size int, flags Flags, emit func(Cut) (spare []byte, err error)) *Cutter {
	return &Cutter{
		full: size, overfull: size + size/4, emit: emit,
		open: []event.Label{0}, floor: 1, last: event.Close,
		job: job{outer: []event.Label{0}, flags: flags | opening},
	}
}

// Feed takes the next batch.
func (c *Cutter) Feed(b *event.Batch) error {
	for _, name := range b.Names {
		c.valued = append(c.valued, name.Valued)
	}
	c.shifts.addBatch(b, c.marks())
	rest := *b
	for {
		if err := c.fill(&rest); err != nil || len(rest.Events) == 0 {
			return err
		}
		var err error
		if isMark(rest.Events[0]) && c.cost >= c.full {
			err = c.cut(false)
		} else {
			err = c.split(&rest)
		}
		if err != nil {
			return err
		}
	}
}

// Close emits the last block.
func (c *Cutter) Close() error {
	if len(c.open) > 1 || c.span.End() == 0 {
		return errors.New("the events end before the root is closed")
	}
	return c.cut(false)
}

func isMark(e event.Event) bool { return e.Op() <= event.Leaf }

// fill moves from b to the job as many events as fit without a cut, and stops
// at a More. It runs for every event of the document, so it only counts, and
// then copies in bulk.
func (c *Cutter) fill(b *event.Batch) error {
	var events, texts, bytes, nodes int
	cost := c.cost
	for _, e := range b.Events {
		op, next := e.Op(), cost
		if op <= event.Leaf {
			if cost >= c.full {
				break
			}
			next += markCost
		}
		if op >= event.Leaf {
			size := int(b.Lengths[texts])
			if next += size; op != event.Leaf && op != event.Space || size > 0 && next > c.overfull {
				break
			}
			texts, bytes = texts+1, bytes+size
		}
		if op == event.Close {
			if !c.pop() {
				return misfit(e)
			}
		} else if op != event.Space {
			if label := int(e.Label()); label >= len(c.valued) || c.valued[label] != (op == event.Leaf) {
				return misfit(e)
			}
			if nodes++; op == event.Open {
				c.open = append(c.open, e.Label())
			}
		}
		cost, events = next, events+1
	}
	c.cost, c.span.Nodes = cost, c.span.Nodes+nodes
	c.take(b, events, texts, bytes)
	return nil
}

// pop closes the innermost node, if there is one.
func (c *Cutter) pop() bool {
	n := len(c.open) - 1
	if n < c.floor {
		if n == 0 {
			return false
		}
		c.floor, c.job.outer = n, append(c.job.outer, c.open[n-1])
	}
	c.open = c.open[:n]
	return true
}

// take moves the first events of b to the job, with so many texts and bytes.
func (c *Cutter) take(b *event.Batch, events, texts, bytes int) {
	if events > 0 {
		c.last = b.Events[events-1].Op()
	}
	c.job.events = append(c.job.events, b.Events[:events]...)
	c.job.lengths = append(c.job.lengths, b.Lengths[:texts]...)
	c.job.text = append(c.job.text, b.Text[:bytes]...)
	b.Events, b.Lengths, b.Text = b.Events[events:], b.Lengths[texts:], b.Text[bytes:]
}

// split takes b's first event the slow way: it is a More, or its text does not fit.
func (c *Cutter) split(b *event.Batch) error {
	e := b.Events[0]
	if e.Op() == event.More {
		if c.last != event.Leaf && c.last != event.Space {
			return misfit(e)
		}
	} else {
		if e.Op() > event.Space {
			return misfit(e)
		}
		bare := event.Batch{Events: b.Events[:1], Lengths: []uint32{0}}
		if err := c.fill(&bare); err != nil {
			return err
		}
	}
	text := b.Text[:b.Lengths[0]]
	b.Events, b.Lengths, b.Text = b.Events[1:], b.Lengths[1:], b.Text[len(text):]
	for {
		n := c.room(text)
		c.extend(text[:n])
		if text = text[n:]; len(text) == 0 {
			return nil
		}
		if err := c.cut(true); err != nil {
			return err
		}
	}
}

// room returns how much of text the block takes: up to its limit, and then to
// the end of a rune.
func (c *Cutter) room(text []byte) int {
	n := min(max(c.overfull-c.cost, 0), len(text))
	for n < len(text) && !utf8.RuneStart(text[n]) && c.cost+n < c.overfull+utf8.UTFMax {
		n++
	}
	return n
}

// extend adds to the job's last text. So a job has no More event, unless it
// begins with one to continue a value.
func (c *Cutter) extend(text []byte) {
	j := &c.job
	if len(j.events) == 0 {
		op := event.Space
		if c.last == event.Leaf {
			op = event.More
		}
		j.events, j.lengths = append(j.events, event.New(op, 0)), append(j.lengths, 0)
	}
	j.lengths[len(j.lengths)-1] += uint32(len(text))
	j.text = append(j.text, text...)
	c.cost += len(text)
}

// cut ends the block before a mark, or inside a text.
func (c *Cutter) cut(inText bool) error {
	j := &c.job
	depth := len(c.open) - 1
	c.span.EndDepth = depth
	if j.events[0].Op() == event.More {
		c.span.Carry = int(j.lengths[0])
	}
	lines := c.takeLines(inText)
	spare, err := c.emit(Cut{c.span, j.events, j.marshal(), lines})
	if spare == nil && c.cost >= c.full { // more is to come, and appending would grow it in many steps
		spare = make([]byte, 0, 2*c.full)
	}
	j.text, j.events, j.lengths = spare[:0], j.events[:0], j.lengths[:0]
	j.outer, j.depth = append(j.outer[:0], c.open[depth]), uint32(depth)
	c.span = Span{First: c.span.End(), Depth: depth}
	c.cost, c.floor = 0, len(c.open)
	if c.cuts++; c.cuts == openingBlocks {
		j.flags &^= opening
	}
	return err
}

func misfit(e event.Event) error {
	return fmt.Errorf("an event (operation %d, label %d) does not fit the names and events before it", e.Op(), e.Label())
}

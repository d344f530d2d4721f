package table

import (
	"errors"
	"iter"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/blockref"
)

// errStop ends a scan or a search early.
var errStop = errors.New("stop")

func stopped(err error) error {
	if errors.Is(err, errStop) {
		return nil
	}
	return err
}

// A queue holds the next rows of a pass. The search for rows keeps only a batch
// ahead of their reading, so the clusters and blocks that it decodes are still at hand.
type queue struct {
	nodes []int
	more  func() ([]int, bool)
}

// peek returns the row after the next few, or -1.
func (q *queue) peek(after int) int {
	for after >= len(q.nodes) {
		batch, ok := q.more()
		if !ok {
			return -1
		}
		q.nodes = append(q.nodes, batch...)
	}
	return q.nodes[after]
}

// load reads one row.
func (l *loader) load(node int) error {
	l.reset()
	err := l.doc.Walk(node, func(it *blob.Item) error {
		if l.add(it); l.cut {
			return errStop
		}
		return nil
	})
	l.closeAll()
	return stopped(err)
}

func (l *loader) closeAll() {
	for len(l.open) > 0 {
		l.close()
	}
}

// Rows that are this many nodes apart begin a shared scan, and end one. The second is a few blocks of values.
const (
	nearGap = 1 << 12
	farGap  = 1 << 16
)

// loadEach reads ascending rows, and calls visit when each is in the record.
func (l *loader) loadEach(batches iter.Seq[[]int], visit func() error) error {
	more, stop := iter.Pull(batches)
	defer stop()
	q := &queue{more: more}
	for q.peek(0) >= 0 {
		read := l.takeOne
		if second := q.peek(1); second >= 0 && second-q.peek(0) < nearGap {
			read = l.sweep
		}
		if err := read(q, visit); err != nil {
			return err
		}
	}
	return nil
}

func (l *loader) takeOne(q *queue, visit func() error) error {
	if err := l.load(q.nodes[0]); err != nil {
		return err
	}
	q.nodes = q.nodes[1:]
	return visit()
}

// sweep reads rows in one scan, for as long as they lie close together.
func (l *loader) sweep(q *queue, visit func() error) error {
	next, reached, inside := q.peek(0), 0, false
	catchUp := func() (err error) { // with the rows that lay within the last
		for next = q.peek(0); err == nil && 0 <= next && next <= reached; next = q.peek(0) {
			err = l.takeOne(q, visit)
		}
		if err == nil && (next < 0 || next-reached >= farGap) {
			return errStop
		}
		return err
	}
	return stopped(l.doc.Scan(next, l.doc.Tree().Len(), func(it *blob.Item) error {
		if !inside && it.Node > next { // It was among nodes that were skipped.
			reached = it.Node - 1
			if err := catchUp(); err != nil {
				return err
			}
		}
		reached = max(reached, it.Node)
		switch {
		case !inside && (it.Node != next || it.Op != event.Open && it.Op != event.Leaf):
			return nil
		case !inside:
			l.reset()
		case l.readers == 0 && it.Op == event.Space:
			return nil
		}
		if inside = l.add(it) && !l.cut; inside {
			if it.Op == event.Open && l.hidden == 1 && l.readers == 0 {
				return blockref.ErrSkip
			}
			return nil
		}
		l.closeAll()
		q.nodes = q.nodes[1:]
		if err := visit(); err != nil {
			return err
		}
		return catchUp()
	}))
}

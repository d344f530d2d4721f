package inplacetest

import (
	"fmt"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/lines"
)

// compareLines checks each node's line, in the index and in the blob, against a
// plain count of the line ends before the place that a trace gives it.
func compareLines(indexed, packed format.Document) error {
	tables := [...]*lines.Table{lines.New(indexed), lines.New(packed)}
	blocks, node, line := indexed.Blocks(), 0, 1
	var b event.Batch
	for i := range blocks.Len() {
		trace, err := blocks.Trace(&b, i)
		if err != nil {
			return err
		}
		if line, _, err = blocks.Start(i); err != nil {
			return err
		}
		at := 0
		for k, e := range b.Events {
			line, at = line+lineEnds(trace.Text, at, trace.Starts[k]), trace.Starts[k]
			if e.Op() != event.Open && e.Op() != event.Leaf {
				continue
			}
			for _, table := range tables {
				if got, err := table.Of(node); got != line {
					return fmt.Errorf("node %d is traced to line %d, and counted to %d (%w)", node, line, got, err)
				}
			}
			node++
		}
	}
	for n := 1; n < line+2; n += 1 + line/8 {
		a, errA := tables[0].Node(0, n)
		if b, errB := tables[1].Node(0, n); a != b || (errA == nil) != (errB == nil) {
			return fmt.Errorf("line %d has node %d (%w), and in the blob %d (%w)", n, a, errA, b, errB)
		}
	}
	return nil
}

// lineEnds counts those that end in text[from:to].
func lineEnds(text []byte, from, to int) (n int) {
	for i := from; i < to; i++ {
		if text[i] == '\n' || text[i] == '\r' && (i+1 == len(text) || text[i+1] != '\n') {
			n++
		}
	}
	return n
}

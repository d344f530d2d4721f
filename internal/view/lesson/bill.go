package lesson

import (
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/replay"
	"github.com/copse/copse/internal/stats"
)

// Bill returns what the first nodes of t, at most limit of them, cost with these
// options, whatever t was built with. progress may be nil.
func Bill(t *tree.Tree, limit int, o Options, progress replay.Progress) (stats.Bill, error) {
	if err := o.check(); err != nil {
		return stats.Bill{}, err
	}
	bill, err := stats.BillOf(o.textbook(), func(sink replay.Sink) error {
		return replay.Range(t, 0, min(t.Len(), limit), sink, progress)
	})
	if built := t.Options(); !built.Textbook && o.sameBitsAs(built) && bill.Nodes == t.Len() {
		for _, part := range t.Parts() {
			bill.Packed += 8 * (part.Bytes + part.IndexBytes)
		}
	}
	return bill, err
}

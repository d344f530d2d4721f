package export

import (
	"cmp"
	"io"
	"strconv"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/escape"
	"github.com/copse/copse/internal/formats"
)

// Dump writes a line for each node, in preorder: its depth, a tab and its label
// and, if it has a value, a tab and that value as a JSON string. If the blob is
// damaged, it writes the lines before the damage.
func Dump(w io.Writer, doc *blob.Document) error {
	d, err := formats.Of(doc)
	if err != nil {
		return err
	}
	out := escape.Buffer{W: w}
	err = doc.Scan(0, doc.Tree().Len(), func(item *blob.Item) error {
		switch item.Op {
		case event.Open, event.Leaf:
			out.Bytes = append(strconv.AppendInt(out.Bytes, int64(item.Depth), 10), '\t')
			out.Add(d.Label(item.Label).Title)
		case event.Close, event.Space:
			return nil
		}
		if item.Op == event.Leaf {
			out.Add("\t\"")
		}
		out.AddEscaped(item.Text, escape.JSON)
		if item.Op == event.Open {
			out.Add("\n")
		} else if !item.Partial {
			out.Add("\"\n")
		}
		return out.Spill()
	})
	return cmp.Or(err, out.Flush())
}

package export

import (
	"cmp"
	"fmt"
	"io"
	"strconv"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
)

var jsonEscapes = newEscapes(
	func(c byte) string { return fmt.Sprintf(`\u%04x`, c) },
	map[byte]string{'"': `\"`, '\\': `\\`, '\b': `\b`, '\f': `\f`, '\n': `\n`, '\r': `\r`, '\t': `\t`})

// Dump writes a line for each node, in preorder: its depth, a tab and its label
// and, if it has a value, a tab and that value as a JSON string. If the blob is
// damaged, it writes the lines before the damage.
func Dump(w io.Writer, doc *blob.Document) error {
	out := output{w: w}
	err := doc.Scan(0, doc.Tree().Len(), func(item *blob.Item) error {
		switch item.Op {
		case event.Open, event.Leaf:
			out.buf = append(strconv.AppendInt(out.buf, int64(item.Depth), 10), '\t')
			out.add(doc.Name(item.Label).Text)
		case event.Close, event.Space:
			return nil
		}
		if item.Op == event.Leaf {
			out.add("\t\"")
		}
		out.addEscaped(item.Text, jsonEscapes)
		if item.Op == event.Open {
			out.add("\n")
		} else if !item.Partial {
			out.add("\"\n")
		}
		return out.spill()
	})
	return cmp.Or(err, out.flush())
}

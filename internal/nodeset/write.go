package nodeset

import (
	"io"

	"github.com/copse/copse/internal/format"
)

// WriteSubtrees writes each node of a set with all below it, in the document's
// own format, and a newline between one and the next.
func WriteSubtrees(w io.Writer, doc format.Document, s Set, o format.WriteOptions) error {
	separator := ""
	return s.Each(func(node int) error {
		if _, err := io.WriteString(w, separator); err != nil {
			return err
		}
		separator = "\n"
		return doc.Format.Write(w, doc, node, o)
	})
}

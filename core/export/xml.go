// Package export writes a blob's document out again: as XML, or as a line for
// each node. Both stream, so the document may be of any size and depth.
package export

import (
	"fmt"
	"io"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml"
)

// XML writes a node and all below it as XML, in UTF-8.
//
// Node 0 gives the whole document, with an XML declaration. If the blob was made
// from well-formed XML, the two are equal in canonical form. An element also
// gets those namespace declarations of its ancestors that it may need. An
// attribute is written as name="value".
//
// If progress is not nil, it is told now and then which node has been reached.
func XML(w io.Writer, doc *blob.Document, node int, progress func(reached int)) error {
	var f xml.Format
	if doc.Format() != f.Name() {
		return fmt.Errorf("the document's format is %+q, so it cannot be written as XML", doc.Format())
	}
	return f.Write(w, format.Document{Document: doc, Format: f}, node, format.WriteOptions{Progress: progress})
}

package format

import "io"

// A CaveatWriter is a format that cannot always write what it has read: a repaired
// document may hold what the format's own syntax forbids.
type CaveatWriter interface {
	// WriteWithCaveats is like Write, and also returns a sentence for each way in
	// which the result is not to be relied on.
	WriteWithCaveats(w io.Writer, doc Document, node int, o WriteOptions) (caveats []string, err error)
}

// WriteWithCaveats writes a node and all below it in the document's format, and
// returns the caveats of a format that is a [CaveatWriter].
func WriteWithCaveats(w io.Writer, doc Document, node int, o WriteOptions) (caveats []string, err error) {
	if f, ok := doc.Format.(CaveatWriter); ok {
		return f.WriteWithCaveats(w, doc, node, o)
	}
	return nil, doc.Format.Write(w, doc, node, o)
}

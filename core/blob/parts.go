package blob

import (
	"unsafe"

	"github.com/copse/copse/core/tree"
)

// ValuesPart is the name of the part that holds values, layout and lines. All
// other parts are structure.
const ValuesPart = "values"

// Parts says where the blob's bytes go. Their Bytes add up to its size.
func (d *Document) Parts() []tree.Part {
	stored := func(t tag) int {
		s, _ := d.section(t)
		return s.size
	}
	values := stored(linesTag)
	for _, e := range d.blocks {
		values += e.size
	}
	parts := append(d.tree.Parts(),
		tree.Part{Name: "names", Bytes: stored(namesTag), IndexBytes: 4*len(d.names.starts) + len(d.names.valued)},
		tree.Part{Name: ValuesPart, Bytes: values})
	if size := stored(reportTag); size > 0 {
		parts = append(parts, tree.Part{Name: "warnings", Bytes: size})
	}
	rest := int(d.header.size)
	for _, p := range parts {
		rest -= p.Bytes
	}
	return append(parts, tree.Part{Name: "header and directories", Bytes: rest})
}

// Memory returns roughly the bytes that the document holds now, with its tree
// and all caches.
func (d *Document) Memory() int {
	const perLabel, perLookup = 5, 40
	return d.tree.Memory() +
		len(d.names.text) + perLabel*d.Labels() + perLookup*len(d.names.labels) +
		cap(d.pages)*int(unsafe.Sizeof(extent{})) + cap(d.blocks)*int(unsafe.Sizeof(blockEntry{})) +
		cap(d.pageFile.window) + cap(d.blockFile.window) + d.pageCache.used + d.blockCache.used
}

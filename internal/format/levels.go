package format

import (
	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
)

// Levels counts how far nodes lie below a top node, on a path of titles. Such a path
// takes no notice of how folders nest: every folder and file is on level 1, so that
// files which are alike are counted together wherever they lie.
type Levels struct {
	doc  *blob.Document // nil unless the top is a folder
	zero int            // the depth of level 0, in the entry in hand
}

// Levels returns the levels below top, for the nodes from a given one on. It may panic with a [*tree.Fault].
func (d Document) Levels(top tree.Node, from int) Levels {
	t := d.Tree()
	l := Levels{zero: t.Depth(top)}
	if role := d.LabelOf(top).Role; role == Folder || role == Root && d.IsFolder() {
		l.doc, l.zero = d.Blob(), max(l.zero, t.Depth(NewFiles(d.Blob()).Of(from).Root)-1)
	}
	return l
}

// Level returns the level of v below top.
func (d Document) Level(top, v tree.Node) int {
	t := d.Tree()
	return t.Depth(v) - d.Levels(top, t.Preorder(v)).zero
}

// Next returns the level of the next node in preorder.
func (l *Levels) Next(depth int, label tree.Label) int {
	if l.doc != nil { // This much is inlined.
		l.enter(depth, label)
	}
	return depth - l.zero
}

func (l *Levels) enter(depth int, label tree.Label) {
	// Only in a blob that another program wrote does any other node come as high as an entry.
	if depth <= l.zero || isEntry(l.doc.Name(label)) {
		l.zero = depth - 1
	}
}

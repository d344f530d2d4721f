package query

import (
	"math"
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// Path returns an expression that selects a node and no other, such as /a/b[3]/@c.
func Path(doc format.Document, node int) (string, error) { return PathTail(doc, node, math.MaxInt) }

// PathTail returns the last steps of a node's [Path], after "…" if there are
// more. In a folder its file comes first even so. Its time does not grow with the node's depth.
func PathTail(doc format.Document, node, steps int) (_ string, err error) {
	defer tree.Recover(&err)
	t, terms := doc.Tree(), doc.Format.Terms()
	if err := doc.CheckNode(node); err != nil || node == 0 {
		return terms.RootPath, err
	}
	v := t.Select(node)
	depth := t.Depth(v)
	file := format.NewFiles(doc.Blob()).Of(node).Root
	inFile := depth - t.Depth(file)
	path := appendSteps(nil, doc, file, depth-inFile)
	if steps < inFile {
		path = append(path, "…"...)
	} else {
		path = append(path, terms.PathPrefix...)
	}
	return string(appendSteps(path, doc, v, min(steps, inFile))), nil
}

// appendSteps appends the last so many steps of the path to v.
func appendSteps(path []byte, doc format.Document, v tree.Node, count int) []byte {
	for _, u := range slices.Backward(climb(nil, doc.Tree(), v, count)) {
		path = doc.Format.AppendStep(path, doc, u)
	}
	return path
}

// climb appends v and its ancestors, count nodes in all.
func climb(dst []tree.Node, t *tree.Tree, v tree.Node, count int) []tree.Node {
	for ; count > 0; count-- {
		dst = append(dst, v)
		v, _ = t.Parent(v)
	}
	return dst
}

// A Describer gives the paths and previews of many nodes. In document order it
// is quicker than [Path], as neighbours share most of their path.
type Describer struct {
	// Query, if it is a text search, makes the preview of a long value show the
	// match rather than the start. Reach is as in [Query.FirstMatch].
	Query *Query
	Reach int64

	doc     format.Document
	path    []byte         // of the last node
	steps   []pathStep     // its ancestors below the root, and itself
	climbed []tree.Node    // scratch
	value   []byte         // scratch
	pieces  []format.Piece // scratch
}

type pathStep struct {
	from, to int // the subtree of the step's node
	start    int // where the step begins in the path
}

// NewDescriber returns a Describer for a document.
func NewDescriber(doc format.Document) *Describer {
	return &Describer{doc: doc, path: []byte(doc.Format.Terms().PathPrefix)}
}

// AppendPath appends a node's [Path] to dst.
func (d *Describer) AppendPath(dst []byte, node int) (result []byte, err error) {
	defer tree.Recover(&err)
	t := d.doc.Tree()
	if err := d.doc.CheckNode(node); err != nil {
		return nil, err
	}
	if node == 0 {
		return append(dst, d.doc.Format.Terms().RootPath...), nil
	}
	for n := len(d.steps) - 1; n >= 0 && (node < d.steps[n].from || node >= d.steps[n].to); n-- {
		d.path, d.steps = d.path[:d.steps[n].start], d.steps[:n]
	}
	v := t.Select(node)
	d.climbed = climb(d.climbed[:0], t, v, t.Depth(v)-len(d.steps))
	for _, u := range slices.Backward(d.climbed) {
		from := t.Preorder(u)
		step := pathStep{from: from, to: from + t.SubtreeSize(u), start: len(d.path)}
		d.path = d.doc.Format.AppendStep(d.path, d.doc, u)
		d.steps = append(d.steps, step)
	}
	return append(dst, d.path...), nil
}

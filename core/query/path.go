package query

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/query/internal/syntax"
	"github.com/copse/copse/core/query/internal/xpath"
	"github.com/copse/copse/core/tree"
)

// Path returns an XPath expression that selects a node and no other, such as
// /a/b[3]/@c. A step has a position only if a sibling has the same name.
func Path(doc *blob.Document, node int) (string, error) { return PathTail(doc, node, math.MaxInt) }

// PathTail returns the last steps of a node's [Path], after "…" if there are
// more. Its time does not grow with the node's depth.
func PathTail(doc *blob.Document, node, steps int) (_ string, err error) {
	defer tree.Recover(&err)
	t := doc.Tree()
	if err := checkNode(t, node); err != nil || node == 0 {
		return "/", err
	}
	v := t.Select(node)
	depth := t.Depth(v)
	var path []byte
	if steps < depth {
		path = append(path, "…"...)
	}
	for _, u := range slices.Backward(climb(nil, t, v, min(steps, depth))) {
		path = appendStep(path, doc, u)
	}
	return string(path), nil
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
// is quicker than [Path] and [Preview], as neighbours share most of their path.
type Describer struct {
	// Query, if it is a text search, makes the preview of a long value show the
	// match rather than the start, provided that lies in its first 256 KB.
	Query *Query

	doc     *blob.Document
	path    []byte      // of the last node
	steps   []pathStep  // its ancestors below the root, and itself
	climbed []tree.Node // scratch
	value   []byte      // scratch
}

type pathStep struct {
	from, to int // the subtree of the step's node
	start    int // where the step begins in the path
}

// NewDescriber returns a Describer for a document.
func NewDescriber(doc *blob.Document) *Describer { return &Describer{doc: doc} }

// AppendPath appends a node's [Path] to dst.
func (d *Describer) AppendPath(dst []byte, node int) (result []byte, err error) {
	defer tree.Recover(&err)
	t := d.doc.Tree()
	if err := checkNode(t, node); err != nil {
		return nil, err
	}
	if node == 0 {
		return append(dst, '/'), nil
	}
	for n := len(d.steps) - 1; n >= 0 && (node < d.steps[n].from || node >= d.steps[n].to); n-- {
		d.path, d.steps = d.path[:d.steps[n].start], d.steps[:n]
	}
	v := t.Select(node)
	d.climbed = climb(d.climbed[:0], t, v, t.Depth(v)-len(d.steps))
	for _, u := range slices.Backward(d.climbed) {
		from := t.Preorder(u)
		step := pathStep{from: from, to: from + t.SubtreeSize(u), start: len(d.path)}
		d.path = appendStep(d.path, d.doc, u)
		d.steps = append(d.steps, step)
	}
	return append(dst, d.path...), nil
}

// appendStep appends the step from v's parent to v.
func appendStep(dst []byte, doc *blob.Document, v tree.Node) []byte {
	t := doc.Tree()
	label := t.Label(v)
	kind, name := xpath.Classify(doc.Name(label))
	dst = appendTest(append(dst, '/'), kind, name)
	rank := t.LabeledChildRank(v, label)
	if rank == 0 {
		if parent, _ := t.Parent(v); t.LabeledDegree(parent, label) == 1 {
			return dst
		}
	}
	return append(strconv.AppendInt(append(dst, '['), int64(rank+1), 10), ']')
}

// appendTest appends what selects the children of one kind and name. A document
// that was not well formed can have names that XPath can only spell as strings.
func appendTest(dst []byte, kind xpath.Kind, name string) []byte {
	switch kind {
	case xpath.Text:
		return append(dst, "text()"...)
	case xpath.Comment:
		return append(dst, "comment()"...)
	case xpath.Doctype:
		return append(dst, "doctype()"...)
	case xpath.Instruction:
		if strings.Contains(name, "'") {
			return append(dst, "processing-instruction()[name()="+quote(name)+"]"...)
		}
		return append(dst, "processing-instruction('"+name+"')"...)
	case xpath.Attribute, xpath.Declaration:
		dst = append(dst, '@')
	default:
	}
	if syntax.IsName(name) {
		return append(dst, name...)
	}
	return append(dst, "*[name()="+quote(name)+"]"...)
}

// quote returns an expression for a string. XPath's literals have no escapes.
func quote(s string) string {
	if !strings.Contains(s, "'") {
		return "'" + s + "'"
	}
	return "concat('" + strings.ReplaceAll(s, "'", `',"'",'`) + "')"
}

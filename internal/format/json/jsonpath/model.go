package jsonpath

import (
	"iter"
	"slices"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format/json/label"
)

// A model shows a document's tree as JSON's values. It hides the nodes that hold
// keys, and takes a file's root for an array of the top-level values.
//
// Its methods panic with a [*tree.Fault] if a read fails, as the tree's own do.
type model struct {
	doc *blob.Document
	t   *tree.Tree
}

func newModel(doc *blob.Document) model { return model{doc, doc.Tree()} }

func must(err error) {
	if err != nil {
		panic(&tree.Fault{Err: err})
	}
}

func (m model) label(v tree.Node) label.Label { return label.Parse(m.doc.Name(m.t.Label(v))) }

func (m model) isRoot(v tree.Node) bool { return m.label(v).Type == label.Root }

// top returns the node that $ stands for in a file.
func (m model) top(root tree.Node) tree.Node {
	if m.length(root) == 1 {
		root, _ = m.item(root, 0)
	}
	return root
}

// HasSeveralValues reports whether a file has more than one top-level value.
func HasSeveralValues(doc *blob.Document, root tree.Node) bool { return newModel(doc).length(root) > 1 }

// holder returns the node that has v's value: v itself, unless its key is stored beside that value.
func (m model) holder(v tree.Node) tree.Node {
	if m.label(v).Type == label.Member {
		if last, ok := m.t.LastChild(v); ok {
			return last
		}
	}
	return v
}

// kind returns the type of the value that a node holds, as JSON knows it.
func kind(l label.Label) label.Type {
	switch l.Type {
	case label.Root:
		return label.Array
	case label.Text, label.Key:
		return label.String
	default:
		return l.Type
	}
}

func isContainer(t label.Type) bool { return t == label.Object || t == label.Array }

// hidden returns how many of the first children of a container with this label are no part of its value.
func hidden(l label.Label) int {
	if l.Place == label.Keyed {
		return 1
	}
	return 0
}

// length returns the number of a container's members or items.
func (m model) length(v tree.Node) int {
	l := m.label(v)
	n := m.t.Degree(v) - hidden(l)
	if l.Type == label.Root && n > 0 {
		if last, _ := m.t.LastChild(v); m.isFault(last) {
			n--
		}
	}
	return n
}

// isFault reports whether the last child of a root only says why the rest of its file is missing.
func (m model) isFault(v tree.Node) bool { return m.label(v).Type == label.Key }

// item returns the item of an array at an index, which counts from the end if it is negative.
func (m model) item(v tree.Node, i int64) (tree.Node, bool) {
	l, n := m.label(v), int64(m.length(v))
	if i < 0 {
		i += n
	}
	if kind(l) != label.Array || i < 0 || i >= n {
		return tree.Node{}, false
	}
	return m.t.Child(v, int(i)+hidden(l))
}

// children yields the members or items of v, if it has any.
func (m model) children(v tree.Node) iter.Seq[tree.Node] {
	return func(yield func(tree.Node) bool) {
		l := m.label(v)
		if !isContainer(kind(l)) {
			return
		}
		for child, ok := m.t.Child(v, hidden(l)); ok && (l.Type != label.Root || !m.isFault(child)) && yield(child); {
			child, ok = m.t.NextSibling(child)
		}
	}
}

func (m model) text(node int) string {
	text, err := m.doc.ReadValue(nil, node, 0, -1)
	must(err)
	return string(text)
}

// key returns the key of a member.
func (m model) key(v tree.Node) string {
	if l := m.label(v); l.Place != label.Keyed {
		return l.Key
	}
	return m.text(m.t.Preorder(v) + 1)
}

// labels returns the document's labels for members of any type that have a key, or,
// if place is [label.Keyed], whose keys are stored as values.
func (m model) labels(place label.Place, key string) (found []tree.Label) {
	types := []label.Type{label.Object, label.Array, label.String, label.Number, label.Boolean, label.Null}
	if place == label.Keyed {
		types = []label.Type{label.Object, label.Array, label.Member}
	}
	for _, t := range types {
		if a, ok := m.doc.Lookup(label.Label{Type: t, Place: place, Key: key}.Name().Text); ok {
			found = append(found, a)
		}
	}
	return found
}

// appendLabeled appends the children of v that have one of the labels, in order.
func (m model) appendLabeled(dst []tree.Node, v tree.Node, labels []tree.Label) []tree.Node {
	start := len(dst)
	for _, a := range labels {
		for i := range m.t.LabeledDegree(v, a) {
			child, _ := m.t.LabeledChild(v, i, a)
			dst = append(dst, child)
		}
	}
	m.sortSiblings(dst[start:])
	return dst
}

func (m model) sortSiblings(nodes []tree.Node) {
	if len(nodes) > 1 {
		slices.SortFunc(nodes, func(u, v tree.Node) int { return m.t.ChildRank(u) - m.t.ChildRank(v) })
	}
}

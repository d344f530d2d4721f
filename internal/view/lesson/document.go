package lesson

import (
	"fmt"
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/replay"
)

// Building a tree takes time for each node, and memory for each cluster.
const (
	maxRebuiltNodes    = 16_000_000
	maxRebuiltClusters = 2_500_000 // taking them to be n/m
)

// OfDocument returns a lesson on doc that covers the node focus, which may be None.
//
// A large document whose blob was packed with these options is shown as it is
// stored. Any other is built again: all of it, or if it has more than some
// millions of nodes, an excerpt round focus. progress may be nil, and its error
// ends the work.
func OfDocument(doc format.Document, focus int, o Options, progress func(done, total int64) error) (*Lesson, error) {
	return ofDocument(doc, focus, o, min(maxRebuiltNodes, maxRebuiltClusters*o.M), progress)
}

func ofDocument(doc format.Document, focus int, o Options, limit int, progress replay.Progress) (_ *Lesson, err error) {
	defer tree.Recover(&err)
	if err := o.check(); err != nil {
		return nil, err
	}
	t := doc.Tree()
	if focus < None || focus >= t.Len() {
		return nil, fmt.Errorf("the document has no node %s", digits(focus))
	}
	name := func(a tree.Label) string { return doc.Label(a).Title }
	l := &Lesson{tree: t, name: name, labels: doc.Labels(), k: o.K, excerpt: whole(t.Len())}
	if t.Len() > maxWhole && o.sameBitsAs(t.Options()) {
		l.stored = true
		return l, nil
	}

	builder, err := tree.NewBuilder(o.textbook())
	if err != nil {
		return nil, err
	}
	l.excerpt = excerptOf(t, focus, limit)
	if err := replay.Range(t, l.excerpt.from, l.excerpt.to, builder, progress); err != nil {
		return nil, err
	}
	if l.tree, err = builder.Tree(); err != nil {
		return nil, err
	}
	return l, nil
}

// Covers reports whether the lesson can show the surroundings of a node. If
// not, they call for another excerpt.
func (l *Lesson) Covers(node int) bool {
	e := l.excerpt
	margin := (e.to - e.from) / 4
	return (e.from == 0 || node >= e.from+margin) && (e.to == e.total || node < e.to-margin)
}

// An excerpt is the nodes [from, to) of a tree, under the ancestors of the
// first. It is a tree too, whose preorder numbers are called inner.
type excerpt struct {
	from, to, total int
	ancestors       []int // from the root down
}

func whole(nodes int) excerpt { return excerpt{to: nodes, total: nodes} }

// excerptOf returns limit nodes of t, or all, with focus in the middle if it can be.
func excerptOf(t *tree.Tree, focus, limit int) excerpt {
	from := max(0, min(focus-limit/2, t.Len()-limit))
	e := excerpt{from: from, to: min(from+limit, t.Len()), total: t.Len()}
	for v, ok := t.Parent(t.Select(from)); ok; v, ok = t.Parent(v) {
		e.ancestors = append(e.ancestors, t.Preorder(v))
	}
	slices.Reverse(e.ancestors)
	return e
}

func (e excerpt) outer(inner int) int {
	if inner < len(e.ancestors) {
		return e.ancestors[inner]
	}
	return e.from + inner - len(e.ancestors)
}

func (e excerpt) inner(outer int) (int, bool) {
	if outer < e.from {
		return slices.BinarySearch(e.ancestors, outer)
	}
	return len(e.ancestors) + outer - e.from, outer < e.to
}

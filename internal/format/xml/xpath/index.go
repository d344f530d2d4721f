package xpath

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/copse/copse/core/bitvec"
	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// An axisIndex lists a step's candidates once for many contexts, so that a
// position on the axis of each is found without a walk.
type axisIndex interface {
	// lineup returns the candidates on a context's axis, if they have been listed.
	lineup(context int) (lineup, bool)
	// build lists them, and cost tells about how many nodes it would visit.
	build(context int)
	cost(context int) int
}

// newIndex returns an empty index, or nil if the step's axis needs none.
func newIndex(s *step) axisIndex {
	switch s.axis {
	case syntax.FollowingSibling, syntax.PrecedingSibling:
		return &siblingIndex{step: s}
	case syntax.Ancestor, syntax.AncestorOrSelf:
		return &ancestorIndex{step: s}
	case syntax.Descendant, syntax.DescendantOrSelf, syntax.Following, syntax.Preceding:
		return &documentIndex{step: s}
	default:
		return nil
	}
}

// A siblingIndex holds a bit for each child of some parents, outermost first.
type siblingIndex struct {
	step     *step
	families []*family
}

type family struct {
	parent, end int
	candidates  bitvec.Vector // by rank among the children
	given       given
}

func (x *siblingIndex) cost(context int) int {
	e := x.step
	parent, ok := e.parentOf(e.at(context))
	if !ok {
		return math.MaxInt
	}
	return e.tree.Degree(parent)
}

func (x *siblingIndex) build(context int) {
	s := x.step
	v, _ := s.tree.Parent(s.at(context))
	parent := s.indexOf(v)
	var bits bitvec.Bits
	bits.Grow(s.tree.Degree(v))
	for child := range s.candidates(s.children(parent, s.test)) {
		bits.Set(s.tree.ChildRank(s.at(child)))
	}
	// Contexts come in document order, so only the parent's ancestors will be wanted again.
	for n := len(x.families); n > 0 && (x.families[n-1].parent >= parent || x.families[n-1].end <= parent); n-- {
		x.families = x.families[:n-1]
	}
	x.families = append(x.families, &family{parent: parent, end: s.end(parent), candidates: bitvec.NewVector(bits)})
}

func (x *siblingIndex) lineup(context int) (lineup, bool) {
	s := x.step
	if len(x.families) == 0 || s.kind(context)&(Document|attributes) != 0 {
		return lineup{}, false
	}
	v := s.at(context)
	parent, _ := s.tree.Parent(v)
	i, ok := slices.BinarySearchFunc(x.families, s.tree.Preorder(parent), func(f *family, parent int) int { return cmp.Compare(f.parent, parent) })
	if !ok {
		return lineup{}, false
	}
	f, rank := x.families[i], s.tree.ChildRank(v)
	l := lineup{given: &f.given, node: func(i int) int {
		child, _ := s.tree.Child(parent, f.candidates.Select1(i))
		return s.indexOf(child)
	}}
	if s.axis == syntax.FollowingSibling {
		l.span = span{f.candidates.Rank1(rank + 1), f.candidates.Ones()}
	} else {
		l.span, l.reversed = span{0, f.candidates.Rank1(rank)}, true
	}
	return l, true
}

// A documentIndex holds a bit for each node of the document.
type documentIndex struct {
	step       *step
	candidates *bitvec.Vector
	ancestors  lineage // which the preceding axis leaves out
	given      given
}

func (x *documentIndex) cost(int) int { return x.step.tree.Len() }

func (x *documentIndex) build(int) {
	if x.candidates != nil {
		return
	}
	s := x.step
	var bits bitvec.Bits
	bits.Grow(s.tree.Len())
	all := flatten(s.roots(0), func(root int) iter.Seq[int] { return s.between(root, s.end(root), s.test) })
	for node := range s.candidates(all) {
		bits.Set(node)
	}
	x.candidates = new(bitvec.NewVector(bits))
}

func (x *documentIndex) lineup(context int) (lineup, bool) {
	s := x.step
	if x.candidates == nil {
		return lineup{}, false
	}
	l, rank := lineup{node: x.candidates.Select1, given: &x.given}, x.candidates.Rank1
	switch end := s.end(context); s.axis {
	case syntax.Following:
		l.span = span{rank(end), rank(s.fileOf(context).to)}
	case syntax.Descendant:
		l.span = span{rank(context + 1), rank(end)}
	case syntax.DescendantOrSelf:
		l.span = span{rank(context), rank(end)}
		return l, end > context+1 // a leaf may be an attribute, which node() takes only as itself
	default:
		return x.preceding(context), true
	}
	return l, true
}

// preceding returns a lineup in the list of all candidates but the context's ancestors.
func (x *documentIndex) preceding(context int) lineup {
	rank := x.candidates.Rank1
	left, kept := x.ancestors.moveTo(x.step.evaluator, context, x.candidates.Get)
	for _, node := range left {
		x.given.insert(rank(node) - kept)
	}
	ancestors := x.ancestors.above(context)
	return lineup{span: span{rank(x.step.fileOf(context).from), rank(context) - len(ancestors)}, reversed: true, given: &x.given, node: func(i int) int {
		skipped := sort.Search(len(ancestors), func(k int) bool { return rank(ancestors[k])-k > i })
		return x.candidates.Select1(i + skipped)
	}}
}

// An ancestorIndex follows the contexts through the tree with the path to each.
type ancestorIndex struct {
	step    *step
	built   bool
	lineage lineage
	given   given
}

func (x *ancestorIndex) cost(context int) int { return x.step.tree.Depth(x.step.at(context)) }

func (x *ancestorIndex) build(int) { x.built = true }

func (x *ancestorIndex) lineup(context int) (lineup, bool) {
	s := x.step
	if !x.built {
		return lineup{}, false
	}
	_, kept := x.lineage.moveTo(s.evaluator, context, func(node int) bool {
		_, ok := first(s.candidates(s.self(node, s.test)))
		return ok
	})
	x.given.forget(kept)
	nodes := x.lineage.candidates
	if s.axis == syntax.Ancestor {
		nodes = x.lineage.above(context)
	}
	return lineup{span: span{0, len(nodes)}, reversed: true, given: &x.given, node: func(i int) int { return nodes[i] }}, true
}

// A lineage is the path from the root to a node, and the candidates on it.
type lineage struct {
	subtrees   []span
	candidates []int
}

// moveTo makes the path end at node, and visits only the part that is new. It
// returns the candidates that have left the path, and how many stay.
func (l *lineage) moveTo(e *evaluator, node int, isCandidate func(node int) bool) (left []int, kept int) {
	shared := -1
	for n := len(l.subtrees); n > 0; n-- {
		if top := l.subtrees[n-1]; top.from <= node && node < top.to {
			shared = top.from
			break
		}
		l.subtrees = l.subtrees[:n-1]
	}
	kept, _ = slices.BinarySearch(l.candidates, shared+1)
	left, l.candidates = slices.Clone(l.candidates[kept:]), l.candidates[:kept]

	old := len(l.subtrees)
	for ancestor := range e.ancestors(node, anything, true) {
		if ancestor == shared {
			break
		}
		l.subtrees = append(l.subtrees, span{ancestor, e.end(ancestor)})
	}
	slices.Reverse(l.subtrees[old:])
	for _, subtree := range l.subtrees[old:] {
		if isCandidate(subtree.from) {
			l.candidates = append(l.candidates, subtree.from)
		}
	}
	return left, kept
}

// above returns the candidates without node, at which the path ends.
func (l *lineage) above(node int) []int {
	n, _ := slices.BinarySearch(l.candidates, node)
	return l.candidates[:n]
}

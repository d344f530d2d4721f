package nodeset

import (
	"errors"
	"sort"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// Extent returns a range of nodes [from, to) that holds all of a set.
func Extent(doc format.Document, s Spec) (from, to int, err error) {
	defer tree.Recover(&err)
	t := doc.Tree()
	switch {
	case s.Kind == Path:
		from = s.Within
	case s.Kind != Hits:
		from = s.Node
	case s.Query != nil && !s.Query.Expression:
		from = s.Query.Within
	}
	top, err := doc.Select(from)
	if err != nil {
		return 0, 0, err
	}
	if parent, ok := t.Parent(top); ok && s.Kind == Siblings {
		top = parent
	}
	return t.Preorder(top), t.Preorder(top) + t.SubtreeSize(top), nil
}

// Between returns the nodes of a set that lie in [from, to), so that several
// cores can share it. All but an expression's are found without looking at the
// nodes before from. If a search is needed, it tells reach which node it has come to.
func Between(s Set, from, to int, reach func(node int)) Set {
	switch set := s.(type) {
	case children:
		set.skipped = max(set.skipped, rankFrom(set.doc.Tree(), set.parent, from))
		s = set
	case path:
		set.from, set.to = max(set.from, from), min(set.to, to)
		set.progress = func(done, _ int) { reach(set.from + done) }
		s = set
	case hits:
		start := 0
		if !set.expression {
			set.query, start = set.query.Between(from, to), from
		}
		set.options.Progress = func(done, _ int) { reach(start + done) }
		s = set
	}
	return clipped{s, from, to}
}

// rankFrom returns how many children of a parent come before a node.
func rankFrom(t *tree.Tree, parent tree.Node, node int) int {
	if node <= t.Preorder(parent) {
		return 0
	}
	return sort.Search(t.Degree(parent), func(rank int) bool {
		child, _ := t.Child(parent, rank)
		return t.Preorder(child) >= node
	})
}

type clipped struct {
	set      Set
	from, to int
}

var errPast = errors.New("past the end of the range")

func (c clipped) Each(visit func(node int) error) error {
	if c.from >= c.to {
		return nil
	}
	err := c.set.Each(func(node int) error {
		switch {
		case node < c.from:
			return nil
		case node >= c.to:
			return errPast
		}
		return visit(node)
	})
	if errors.Is(err, errPast) {
		return nil
	}
	return err
}

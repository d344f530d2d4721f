package lesson

import (
	"fmt"

	"github.com/copse/copse/core/tree"
)

// A Query is an operation and its arguments, named as in the paper: parent(v),
// firstchild(v), nextsibling(v), child(v, i), lca(u, v), depth(v),
// level_ancestor(v, i) or childselect(v, i, a). Children count from 0.
type Query struct {
	Op     string     `json:"op"`
	U      int        `json:"u"`
	V      int        `json:"v"`
	I      int        `json:"i"`
	Symbol tree.Label `json:"symbol"` // a
}

// A Trace is what the tree did to answer a query.
type Trace struct {
	Steps  []Step `json:"steps"`
	Answer int    `json:"answer"` // a node, or None; for depth, the node measured

	Code []string `json:"code"` // the operation, a line at a time
}

// Trace runs a query on the real tree and tells its steps. Clusters go by their
// names in the scene round focus.
func (l *Lesson) Trace(focus int, q Query) (_ Trace, err error) {
	defer tree.Recover(&err)
	if int(q.Symbol) >= l.labels {
		return Trace{}, fmt.Errorf("there is no label %d", q.Symbol)
	}
	p, err := l.part(l.settle(focus))
	if err != nil {
		return Trace{}, err
	}
	s := story{Lesson: l, Query: q, names: map[int]string{}}
	for _, c := range l.drawClusters(p) {
		s.names[c.Number] = c.Name
	}
	if s.v, err = l.node(q.V); err != nil {
		return Trace{}, err
	}
	if q.Op == "lca" {
		if s.u, err = l.node(q.U); err != nil {
			return Trace{}, err
		}
	}
	if err := s.run(); err != nil {
		return Trace{}, err
	}
	return s.tell(), nil
}

// run performs the query, and keeps what the tree reports on the way.
func (s *story) run() error {
	t := s.tree
	t.Trace(func(step tree.Step) { s.events = append(s.events, step) })
	defer t.Trace(nil)
	switch s.Op {
	case "parent":
		s.answer, s.found = t.Parent(s.v)
	case "firstchild":
		s.answer, s.found = t.FirstChild(s.v)
	case "nextsibling":
		s.answer, s.found = t.NextSibling(s.v)
	case "child":
		s.answer, s.found = t.Child(s.v, s.I)
	case "lca":
		s.answer, s.found = t.LCA(s.u, s.v), true
	case "depth":
		s.answer, s.found, s.depth = s.v, true, t.Depth(s.v)
	case "level_ancestor":
		s.answer, s.found = t.LevelAncestor(s.v, s.I)
	case "childselect":
		s.answer, s.found = t.LabeledChild(s.v, s.I, s.Symbol)
	default:
		return fmt.Errorf("there is no operation %q", s.Op)
	}
	return nil
}

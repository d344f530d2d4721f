// Package nodeset gives tables and exports one way to be told which nodes to
// take: the children or siblings of a node, a path of the Overview, or the hits
// of a query.
//
// A node is its preorder number. A set yields its nodes in document order, each
// once, and holds none of them.
package nodeset

import (
	"context"
	"errors"
	"fmt"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/query"
)

// A Set is some nodes of a document.
type Set interface {
	// Each calls visit with each node. An error from visit ends it, and is
	// returned. visit may use the document.
	Each(visit func(node int) error) error
}

// A Spec describes a set in a few bytes, so that it can cross to a worker or
// stand in an address.
type Spec struct {
	Kind Kind `json:"kind"`
	Node int  `json:"node,omitempty"`

	Title   string      `json:"title,omitempty"`   // for Children
	Within  int         `json:"within,omitempty"`  // for Path
	AnyKeys []int       `json:"anyKeys,omitempty"` // for Path: the steps, from 1, that a member of any key follows
	Query   *query.Spec `json:"query,omitempty"`   // for Hits
}

// A Kind is a way to describe a set. Titles are those of [format.Label].
type Kind string

// The kinds.
const (
	Single   Kind = "single"   // Node alone
	Children Kind = "children" // Node's children that have Title or, if that is empty, all but its attributes
	Siblings Kind = "siblings" // Node, and its siblings that have the same title
	Path     Kind = "path"     // the nodes that Within reaches by the same titles as it does Node
	Hits     Kind = "hits"     // the nodes that Query finds
)

// Open returns the set that s describes. It does not look for the nodes yet.
// If a search is needed for them, and progress is not nil, that is told how far
// the search has come.
func Open(doc format.Document, s Spec, progress func(done, total int)) (_ Set, err error) {
	defer tree.Recover(&err)
	v, err := doc.Select(s.Node)
	if err != nil {
		return nil, err
	}
	switch s.Kind {
	case Single:
		return single(s.Node), nil
	case Children:
		return childrenOf(doc, v, s.Title), nil
	case Siblings:
		if parent, ok := doc.Tree().Parent(v); ok {
			return childrenOf(doc, parent, doc.LabelOf(v).Title), nil
		}
		return single(s.Node), nil
	case Path:
		return pathTo(doc, s.Within, v, s.AnyKeys, progress)
	case Hits:
		return hitsOf(doc, s.Query, progress)
	}
	return nil, fmt.Errorf("there is no kind of node set called %q", s.Kind)
}

type single int

func (s single) Each(visit func(node int) error) error { return visit(int(s)) }

type hits struct {
	doc        format.Document
	query      *query.Query
	options    query.Options
	expression bool
}

func hitsOf(doc format.Document, s *query.Spec, progress func(done, total int)) (Set, error) {
	if s == nil {
		return nil, errors.New("a set of hits needs a query")
	}
	q, err := s.Compile(doc.Format)
	if err != nil {
		return nil, err
	}
	return hits{doc, q, query.Options{Node: s.Within, Progress: progress}, s.Expression}, nil
}

func (h hits) Each(visit func(node int) error) error {
	return h.query.Find(context.Background(), h.doc, h.options, visit)
}

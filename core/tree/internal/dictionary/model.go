package dictionary

import (
	"cmp"
	"slices"

	"github.com/copse/copse/core/cluster"
	"github.com/copse/copse/core/coding"
	"github.com/copse/copse/core/event"
)

// closeToken ends a list of children. In a context it means "no sibling yet".
const closeToken = cluster.Token(cluster.Close)

// A context is what a token is predicted from: its parent's label in the high half,
// and its previous sibling in the low.
type context uint64

// home is the context of a shape's first token. That token is no node of the
// shape, but the parent under which it was first seen.
const home = context(event.MaxLabel+1)<<32 | context(closeToken)

func (c context) parent() event.Label     { return event.Label(c >> 32) }
func (c context) previous() cluster.Token { return cluster.Token(c) }

// after returns the context of the sibling that follows t.
func (c context) after(t cluster.Token) context { return c>>32<<32 | context(t) }

// below returns the context of t's first child.
func below(t cluster.Token) context { return context(t.Label())<<32 | context(closeToken) }

// An edge is a token in some context. It leads to the states of the next sibling
// and the first child, so decoding a shape needs no search for contexts.
type edge struct {
	token        cluster.Token
	after, below uint32 // states; below only for an Inner token
}

// newEdge returns the edge for a token in a context, and numbers the states that it leads to.
func newEdge(states *contextSet, c context, t cluster.Token) edge {
	e := edge{token: t}
	if t != closeToken && c != home {
		e.after = states.number(c.after(t))
	}
	if t.Kind() == cluster.Inner {
		e.below = states.number(below(t))
	}
	return e
}

// A choice is a token and how often it came in some context.
type choice struct {
	token  cluster.Token
	weight int
}

// A model is the static probabilities of a volume's tokens. It has a state for
// each context, of which home is the first, and an edge for each token seen there.
type model struct {
	first  []uint32 // the edges of state s are first[s] to first[s+1], likeliest first
	edges  []edge
	shares coding.Distribution // one for each state, parallel to edges
	labels []event.Label       // those of its tokens, sorted
}

// newModel discovers the states breadth first from home, asking for the choices
// of each in their stored order. The writer and the reader both go through
// here, so they number states alike and no context needs to be stored.
// edges is about how many choices there are in all.
func newModel(edges int, choicesIn func(context) []choice) (m *model, states *contextSet) {
	states = newContextSet()
	states.number(home)
	m = &model{first: []uint32{0}, edges: make([]edge, 0, edges), shares: make(coding.Distribution, 0, edges)}
	var weights []int
	for s := 0; s < states.len(); s++ { //nolint:intrange // The loop adds states.
		choices := choicesIn(states.at(s))
		slices.SortStableFunc(choices, func(x, y choice) int { return cmp.Compare(y.weight, x.weight) })
		weights = weights[:0]
		for _, c := range choices {
			m.edges, weights = append(m.edges, newEdge(states, states.at(s), c.token)), append(weights, c.weight)
			if c.token != closeToken && s == 0 {
				m.labels = append(m.labels, c.token.Label())
			}
		}
		m.shares = coding.AppendDistribution(m.shares, weights)
		m.first = append(m.first, uint32(len(m.edges)))
	}
	for s := range states.len() { // Every other token is the previous sibling in one of these.
		if t := states.at(s).previous(); t != closeToken {
			m.labels = append(m.labels, t.Label())
		}
	}
	slices.Sort(m.labels)
	m.labels = slices.Clone(slices.Compact(m.labels))
	return m, states
}

func (m *model) bytes() int { return 4*len(m.first) + 16*cap(m.edges) + 4*len(m.labels) }

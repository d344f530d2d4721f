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

// A context is what a token is predicted from: its parent and previous sibling.
type context struct {
	parent   event.Label
	previous cluster.Token
}

// home is the context of a shape's first token. That token is no node of the
// shape, but the parent under which it was first seen.
var home = context{parent: event.MaxLabel + 1, previous: closeToken}

// after returns the context of the sibling that follows t.
func (c context) after(t cluster.Token) context {
	if c == home {
		return c
	}
	return context{c.parent, t}
}

// below returns the context of t's first child.
func (c context) below(t cluster.Token) context { return context{t.Label(), closeToken} }

// An automaton has a state for each context and an edge for each token seen in
// it. The edges lead to the states of the next sibling and the first child, so
// following a shape needs no search for contexts.
type automaton struct {
	contexts []context // by state; home is state 0
	states   map[context]uint32
}

type edge struct {
	token        cluster.Token
	after, below uint32 // states; below only for an Inner token
}

func newAutomaton() automaton {
	return automaton{[]context{home}, map[context]uint32{home: 0}}
}

func (a *automaton) state(c context) uint32 {
	s, ok := a.states[c]
	if !ok {
		s = uint32(len(a.contexts))
		a.states[c], a.contexts = s, append(a.contexts, c)
	}
	return s
}

// edge returns the edge for a token in a state, and adds the states it leads to.
func (a *automaton) edge(from uint32, t cluster.Token) edge {
	e, c := edge{token: t}, a.contexts[from]
	if t != closeToken {
		e.after = a.state(c.after(t))
	}
	if t.Kind() == cluster.Inner {
		e.below = a.state(c.below(t))
	}
	return e
}

// A choice is a token and how often it came in some context.
type choice struct {
	token  cluster.Token
	weight int
}

// A model is the static probabilities of a volume's tokens.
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
func newModel(edges int, choicesIn func(context) []choice) *model {
	a := newAutomaton()
	m := &model{first: []uint32{0}, edges: make([]edge, 0, edges), shares: make(coding.Distribution, 0, edges)}
	var weights []int
	for s := uint32(0); int(s) < len(a.contexts); s++ {
		choices := choicesIn(a.contexts[s])
		slices.SortStableFunc(choices, func(x, y choice) int { return cmp.Compare(y.weight, x.weight) })
		weights = weights[:0]
		for _, c := range choices {
			m.edges, weights = append(m.edges, a.edge(s, c.token)), append(weights, c.weight)
			if c.token != closeToken && s == 0 {
				m.labels = append(m.labels, c.token.Label())
			}
		}
		m.shares = coding.AppendDistribution(m.shares, weights)
		m.first = append(m.first, uint32(len(m.edges)))
	}
	for _, c := range a.contexts { // Every other token is the previous sibling in one of these.
		if c.previous != closeToken {
			m.labels = append(m.labels, c.previous.Label())
		}
	}
	slices.Sort(m.labels)
	m.labels = slices.Clone(slices.Compact(m.labels))
	return m
}

func (m *model) bytes() int { return 4*len(m.first) + 16*cap(m.edges) + 4*len(m.labels) }

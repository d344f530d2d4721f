package dictionary

import (
	"cmp"
	"slices"

	"github.com/copse/copse/core/bitvec"
	"github.com/copse/copse/core/cluster"
	"github.com/copse/copse/core/coding"
)

// A trainer counts the tokens of one volume's shapes in their contexts, and
// then encodes those shapes with the resulting model.
type trainer struct {
	automaton
	edges []countedEdge
	index map[step]uint32 // into edges
	// recent stands before index, because a map lookup for each token would
	// cost more than all the rest of packing's work on the tree.
	recent [1 << recentBits]uint32
	trail  []uint32 // the edge taken by each token so far
	stack  []uint32
}

const recentBits = 14

type step struct {
	state uint32
	token cluster.Token
}

type countedEdge struct {
	edge
	from   uint32
	count  int
	dist   coding.Distribution // of its state in the model
	symbol int
}

func newTrainer() *trainer {
	t := new(trainer)
	t.reset()
	return t
}

// reset forgets the counts. Edge 0, which recent starts out pointing at, matches no step.
func (t *trainer) reset() {
	t.automaton, t.index, t.trail = newAutomaton(), map[step]uint32{}, t.trail[:0]
	t.edges = append(t.edges[:0], countedEdge{from: ^uint32(0)})
	clear(t.recent[:])
}

// add counts a shape that was seen under the given token.
func (t *trainer) add(parent cluster.Token, tokens []cluster.Token, short bool) {
	t.stack = t.stack[:0]
	state := t.follow(t.follow(0, parent), tokens...)
	// A forest ends by itself once it has m nodes. One with fewer must say so.
	if short {
		t.follow(state, closeToken)
	}
}

// follow counts the edges that tokens take from a state, and returns the state that they lead to.
func (t *trainer) follow(state uint32, tokens ...cluster.Token) uint32 {
	edges, trail, stack := t.edges, t.trail, t.stack
	for _, token := range tokens {
		slot := &t.recent[(state<<16+uint32(token))*0x9e3779b1>>(32-recentBits)]
		e := &edges[*slot]
		if e.from != state || e.token != token {
			*slot = t.find(step{state, token})
			edges = t.edges
			e = &edges[*slot]
		}
		e.count++
		switch trail = append(trail, *slot); token.Kind() {
		case cluster.Inner:
			state, stack = e.below, append(stack, e.after)
		case cluster.Close:
			state, stack = stack[len(stack)-1], stack[:len(stack)-1]
		default:
			state = e.after
		}
	}
	t.trail, t.stack = trail, stack
	return state
}

func (t *trainer) find(s step) uint32 {
	i, ok := t.index[s]
	if !ok {
		i = uint32(len(t.edges))
		t.index[s] = i
		t.edges = append(t.edges, countedEdge{edge: t.edge(s.state, s.token), from: s.state})
	}
	return i
}

// finish returns the model's bytes and the bound of its labels, and makes the
// trainer ready to encode.
func (t *trainer) finish() (data []byte, labels int) {
	choices := make([][]choice, len(t.contexts))
	for _, e := range t.edges[1:] {
		choices[e.from] = append(choices[e.from], choice{e.token, e.count})
	}
	var b bitvec.Bits
	var order []uint32 // our number for each of the model's states
	m := newModel(len(t.edges), func(c context) []choice {
		s := t.states[c]
		order = append(order, s)
		slices.SortFunc(choices[s], closeFirst)
		appendChoices(&b, c, choices[s])
		return choices[s]
	})
	for s, ours := range order {
		lo, hi := m.first[s], m.first[s+1]
		for symbol, e := range m.edges[lo:hi] {
			counted := &t.edges[t.index[step{ours, e.token}]]
			counted.dist, counted.symbol = m.shares[lo:hi], symbol
		}
	}
	data, _ = b.AppendBinary(nil) // it never fails
	return data, int(m.labels[len(m.labels)-1]) + 1
}

func closeFirst(x, y choice) int {
	switch closeToken {
	case x.token:
		return -1
	case y.token:
		return 1
	}
	return cmp.Compare(x.token, y.token)
}

// encode appends the code of one shape, given its stretch of the trail.
func (t *trainer) encode(dst []byte, trail []uint32) []byte {
	encoder := coding.NewEncoder(dst)
	for _, i := range trail {
		if e := &t.edges[i]; len(e.dist) > 1 {
			encoder.Encode(e.dist, e.symbol)
		}
	}
	return encoder.Finish()
}

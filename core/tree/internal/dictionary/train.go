package dictionary

import (
	"cmp"
	"slices"

	"github.com/copse/copse/core/bitvec"
	"github.com/copse/copse/core/cluster"
	"github.com/copse/copse/internal/rangecode"
)

// A trainer counts the tokens of one volume's shapes in their contexts, and
// then encodes those shapes with the resulting model.
//
// Its loops over tokens do not branch on them. A processor cannot foresee the tokens
// of an irregular tree, and each wrong guess costs more than handling several.
type trainer struct {
	stepSet
	trail []uint32  // the step of each token so far
	stack []context // in a shape, that of the next token at each depth

	shares   []rangecode.Share // by step, once the model is made
	doubtful []rangecode.Share
}

// newTrainer returns a trainer for shapes that were cut with parameter m.
func newTrainer(m int) *trainer {
	t := &trainer{stack: make([]context, 2*m+2), doubtful: make([]rangecode.Share, 4*m+2)}
	t.reset()
	return t
}

// reset forgets the counts.
func (t *trainer) reset() {
	t.stepSet.reset()
	t.trail = t.trail[:0]
}

// add counts a shape that was seen under the given token. The trail must have room for two more than its tokens.
func (t *trainer) add(parent cluster.Token, tokens []cluster.Token, short bool) {
	t.count(home, parent)
	t.stack[0] = below(parent)
	for depth := 0; len(tokens) > 0; {
		if tokens, depth = t.follow(tokens, depth); len(tokens) > 0 {
			t.count(t.stack[depth], tokens[0])
			tokens, depth = tokens[1:], advance(t.stack, depth, tokens[0])
		}
	}
	// A forest ends by itself once it has m nodes. One with fewer must say so.
	if short {
		t.count(t.stack[0], closeToken)
	}
}

func (t *trainer) count(c context, token cluster.Token) {
	n := t.number(c, token)
	t.steps[n].count++
	t.trail = append(t.trail, n)
}

// follow counts tokens for as long as their steps lie in their own slots. It returns the rest, and the depth there.
func (t *trainer) follow(tokens []cluster.Token, depth int) ([]cluster.Token, int) {
	steps, slots, shift, stack := t.steps, t.slots, t.shift&63, t.stack
	trail, i := t.trail[len(t.trail):][:len(tokens)], 0
	for ; i < len(tokens); i++ {
		c, token := stack[depth], tokens[i]
		n := slots[hashStep(c, token)>>shift]
		s := &steps[n]
		if s.context != c || s.token != token {
			break
		}
		s.count++
		trail[i], depth = n, advance(stack, depth, token)
	}
	t.trail = t.trail[:len(t.trail)+i]
	return tokens[i:], depth
}

var descent = [4]int{cluster.Inner: 1, cluster.Close: -1}

// advance passes a token, and returns the new depth.
func advance(stack []context, depth int, token cluster.Token) int {
	stack[depth], stack[depth+1] = stack[depth].after(token), below(token)
	return depth + descent[token.Kind()]
}

// finish returns the model's bytes and the bound of its labels, and makes the
// trainer ready to encode.
func (t *trainer) finish() (data []byte, labels int) {
	contexts := newContextSet()
	last, previous := make([]uint32, len(t.steps)), make([]uint32, len(t.steps)) // link the steps of each context
	for n := 1; n < len(t.steps); n++ {
		c := contexts.number(t.steps[n].context)
		last[c], previous[n] = uint32(n), last[c]
	}
	var b bitvec.Bits
	var choices []choice
	m, states := newModel(len(t.steps), func(c context) []choice {
		choices = choices[:0]
		if i := int(contexts.number(c)); i < len(last) {
			for n := last[i]; n != 0; n = previous[n] {
				choices = append(choices, choice{t.steps[n].token, int(t.steps[n].count)})
			}
		}
		slices.SortFunc(choices, closeFirst)
		appendChoices(&b, c, choices)
		return choices
	})
	t.shares = slices.Grow(t.shares[:0], len(t.steps))[:len(t.steps)]
	for s := range states.len() {
		lo, hi := m.first[s], m.first[s+1]
		for symbol, e := range m.edges[lo:hi] {
			t.shares[t.number(states.at(s), e.token)] = rangecode.ShareOf(m.shares[lo:hi], symbol)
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
	shares, doubtful, n := t.shares, t.doubtful, 0
	for _, step := range trail {
		share := shares[step]
		doubtful[n] = share
		n += int((share | -share) >> 63) // 1, unless it is the whole
	}
	encoder := rangecode.NewEncoder(dst)
	encoder.Encode(doubtful[:n]...)
	return encoder.Finish()
}

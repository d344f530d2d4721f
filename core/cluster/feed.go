package cluster

import (
	"math/bits"
	"slices"

	"github.com/copse/copse/core/event"
)

// feedSize is how many events the stacks are given room for at a time.
const feedSize = 1 << 10

// Feed applies the Open, Leaf and Close events, and passes over all others.
func (c *Cutter) Feed(events []event.Event) {
	for len(events) > 0 {
		n := c.gather(events[:min(len(events), feedSize)])
		if events = events[n:]; len(events) == 0 {
			return
		}
		switch e := events[0]; e.Op() {
		case event.Open:
			c.Open(e.Label())
		case event.Leaf:
			c.Leaf(e.Label())
		case event.Close:
			c.Close()
		case event.More, event.Space:
		}
		events = events[1:]
	}
}

// An effect is what an operation does, in ones and zeros.
type effect struct{ opens, closes, leaf, node, token, kind uint8 }

var effects = [8]effect{
	event.Open:  {opens: 1, node: 1, token: 1, kind: uint8(Inner)},
	event.Leaf:  {leaf: 1, node: 1, token: 1, kind: uint8(Leaf)},
	event.Close: {closes: 1, token: 1, kind: uint8(Close)},
}

// gather is Feed for the usual events, which only push and pop. It stops before one that ends a port
// or the root, fills a group or may add to the height, and returns how many it has applied.
//
// It does not branch on an event's operation. In an irregular tree a processor guesses that
// wrongly half the time, which costs more than doing the work of all three. So it writes
// above the top of each stack, and then adds an effect to the tops.
func (c *Cutter) gather(events []event.Event) int {
	depth, floor := len(c.path), max(c.innermostPort().depth, 1)
	if depth == 0 {
		return 0
	}
	tokens, groups := room(c.tokens, len(events)), room(c.groups, len(events))
	top, nodes, i := len(c.tokens), c.nodes, 0
	for ; i < len(events); i++ {
		fx := &effects[events[i].Op()]
		level := depth - int(fx.closes) // of the node that begins or ends
		if level < floor || level > c.height || nodes+int(fx.leaf)-groups[level].nodes >= c.m {
			break
		}
		below := &groups[level+1]
		childless := Token(fx.closes) & Token(uint(top-below.tokens-1)>>(bits.UintSize-1))
		tokens[top-1] -= childless * Token(Inner-Leaf)
		tokens[top] = NewToken(Kind(fx.kind), events[i].Label())
		top, nodes, depth = top+int(fx.token)-int(childless), nodes+int(fx.node), level+int(fx.opens)
		*below = group{top, nodes}
	}

	c.path = room(c.path, len(events))[:depth]
	for d := depth; groups[d].tokens > len(c.tokens); d-- { // those that began here
		c.path[d-1] = tokens[groups[d].tokens-1].Label()
	}
	c.tokens, c.nodes, c.groups = tokens[:top], nodes, groups[:depth+1]
	return i
}

// room returns s with n more items.
func room[T any](s []T, n int) []T { return slices.Grow(s, n)[:len(s)+n] }

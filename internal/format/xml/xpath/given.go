package xpath

// given remembers a span of a list whose nodes are in a set already. With it,
// a[position() > 1] adds each node once, and not once for each context.
type given struct {
	set *nodeSet
	span
	holes []int // places in the span that have been inserted since
}

// add notes that s is given to set, and returns the parts of it that are new.
func (g *given) add(set *nodeSet, s span) (fresh []span) {
	for _, hole := range g.holes {
		switch {
		case hole < s.from:
			g.from = max(g.from, hole+1)
		case hole >= s.to:
			g.forget(hole)
		default:
			fresh = append(fresh, span{hole, hole + 1})
		}
	}
	g.holes = nil
	switch {
	case s.len() == 0:
		return nil
	case g.set != set || g.len() == 0 || s.to < g.from || s.from > g.to:
		g.set, g.span = set, s
		return []span{s}
	}
	fresh = append(fresh, span{s.from, g.from}, span{g.to, s.to})
	g.span = span{min(g.from, s.from), max(g.to, s.to)}
	return fresh
}

// forget notes that the list has changed from a place on.
func (g *given) forget(from int) { g.to = min(g.to, from) }

// insert notes that the list has a new node at a place. Between two calls of add, the places must ascend.
func (g *given) insert(place int) {
	switch {
	case place <= g.from:
		g.span = span{g.from + 1, g.to + 1}
	case place < g.to:
		g.to, g.holes = g.to+1, append(g.holes, place)
	}
}

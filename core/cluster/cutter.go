package cluster

import (
	"cmp"
	"errors"

	"github.com/copse/copse/core/event"
)

// A Cutter takes a tree in preorder and emits its clusters in postorder of the
// cluster tree: each after all those below it and to its left.
//
// The paper first sums the pieces under a node and groups them only if they
// reach m. But the first group fills at the very moment that the sum reaches m,
// so a Cutter can emit each group as it fills, and call a node a port if any did.
type Cutter struct {
	m    int
	emit func(*Cluster)

	// The pending pieces of all open nodes, outermost first.
	tokens []Token
	roots  []event.Label
	ports  []PortInfo

	path    []event.Label // the labels of the open nodes
	group   group         // the pending pieces under the innermost open node
	outer   []group       // those under each node further out, and above the root
	height  int
	stray   bool    // a Close came with no node open
	cluster Cluster // reused for each call of emit
}

// A group is the pieces under one open node that are in no cluster yet.
type group struct {
	tokens, roots, ports int // where they start in the Cutter's stacks
	size                 int // their nodes; always less than m between events
	clusters, emitted    int // the clusters already cut under this node, and their nodes
}

// NewCutter returns a Cutter that calls emit with each cluster. It panics if m
// is less than 1.
func NewCutter(m int, emit func(*Cluster)) *Cutter {
	if m < 1 {
		panic("cluster: m must be at least 1")
	}
	return &Cutter{m: m, emit: emit}
}

// Open begins a node.
func (c *Cutter) Open(label event.Label) {
	c.tokens = append(c.tokens, NewToken(Inner, label))
	c.path = append(c.path, label)
	c.outer = append(c.outer, c.group)
	c.group = group{tokens: len(c.tokens), roots: len(c.roots), ports: len(c.ports)}
}

// Leaf adds a node without children, as Open and then Close would.
func (c *Cutter) Leaf(label event.Label) {
	c.tokens = append(c.tokens, NewToken(Leaf, label))
	if c.join(label, 1) {
		c.cut()
	}
}

// Close ends the innermost open node and returns its piece.
func (c *Cutter) Close() Piece {
	depth := len(c.path) - 1
	if depth < 0 {
		c.stray = true
		return Piece{}
	}
	label, g := c.path[depth], &c.group
	piece := Piece{Size: 1, Below: g.emitted + g.size, Port: g.clusters > 0}
	switch {
	case piece.Port:
		if g.size > 0 {
			c.cut()
		}
		c.tokens[g.tokens-1] = NewToken(Port, label)
		c.ports = append(c.ports, PortInfo{Clusters: g.clusters})
	case g.size == 0:
		c.tokens[g.tokens-1] = NewToken(Leaf, label)
	default:
		c.tokens = append(c.tokens, NewToken(Close, 0))
		c.roots = c.roots[:g.roots]
		piece.Size += g.size
	}
	c.group, c.outer, c.path = c.outer[depth], c.outer[:depth], c.path[:depth]
	if c.join(label, piece.Size) {
		c.cut()
	}
	return piece
}

// Feed applies the Open, Leaf and Close events, and passes over all others.
func (c *Cutter) Feed(events []event.Event) {
	for len(events) > 0 {
		n, whole := c.takeSmall(events)
		for i := 0; !whole && i < n; i++ {
			switch e := events[i]; e.Op() {
			case event.Open:
				c.Open(e.Label())
			case event.Leaf:
				c.Leaf(e.Label())
			case event.Close:
				c.Close()
			case event.More, event.Space:
			}
		}
		events = events[n:]
	}
}

// takeSmall is a short cut for the subtree that events begin with. If it ends among them and has
// at most m nodes, no cluster is cut inside it, so it becomes a piece as it stands. takeSmall
// returns how many events it has looked at, and whether it has taken them.
func (c *Cutter) takeSmall(events []event.Event) (n int, taken bool) {
	if events[0].Op() != event.Open {
		return 1, false
	}
	tokens, size, open, deepest := c.tokens, 0, 0, 0
	for i, e := range events {
		switch e.Op() {
		case event.Open:
			tokens, size, deepest, open = append(tokens, NewToken(Inner, e.Label())), size+1, max(deepest, open), open+1
		case event.Leaf:
			tokens, size, deepest = append(tokens, NewToken(Leaf, e.Label())), size+1, max(deepest, open)
		case event.Close:
			if last := &tokens[len(tokens)-1]; last.Kind() == Inner {
				*last = NewToken(Leaf, last.Label())
			} else {
				tokens = append(tokens, NewToken(Close, 0))
			}
			if open--; open == 0 {
				c.tokens, c.height = tokens, max(c.height, len(c.path)+deepest)
				if c.join(events[0].Label(), size) {
					c.cut()
				}
				return i + 1, true
			}
		case event.More, event.Space:
		}
		if size > c.m {
			n = i + 1
			break
		}
	}
	c.tokens = tokens[:len(c.tokens)] // It may have grown.
	return cmp.Or(n, len(events)), false
}

// Height returns the greatest depth of a node that has ended.
func (c *Cutter) Height() int { return c.height }

// Finish reports whether the events so far were exactly one whole tree. If so,
// all of its clusters have been emitted.
func (c *Cutter) Finish() error {
	switch {
	case c.stray:
		return errors.New("cluster: a node was closed that was never opened")
	case len(c.path) > 0:
		return errors.New("cluster: a node was never closed")
	case c.group.clusters == 0:
		return errors.New("cluster: the tree has no root")
	case c.group.clusters > 1:
		return errors.New("cluster: the tree has several roots")
	}
	return nil
}

// join adds the piece just spelled to the innermost group, and reports whether
// that is now a cluster. The root's piece is one whatever its size.
func (c *Cutter) join(label event.Label, size int) bool {
	c.roots = append(c.roots, label)
	c.group.size += size
	c.height = max(c.height, len(c.path))
	return c.group.size >= c.m || len(c.path) == 0
}

// cut emits the innermost group and empties it.
func (c *Cutter) cut() {
	g := &c.group
	c.cluster = Cluster{
		Tokens:  c.tokens[g.tokens:],
		Size:    g.size,
		Roots:   c.roots[g.roots:],
		Ports:   c.ports[g.ports:],
		Path:    c.path,
		Ordinal: g.clusters,
	}
	placePorts(c.cluster.Tokens, c.cluster.Ports)
	c.emit(&c.cluster)

	c.tokens, c.roots, c.ports = c.tokens[:g.tokens], c.roots[:g.roots], c.ports[:g.ports]
	g.clusters++
	g.emitted += g.size
	g.size = 0
}

// placePorts fills in where each port lies, which is known only once its cluster is.
func placePorts(tokens []Token, ports []PortInfo) {
	index, depth := 0, 0
	for i := 0; len(ports) > 0; i++ {
		switch tokens[i].Kind() {
		case Close:
			depth--
			continue
		case Inner:
			depth++
		case Port:
			ports[0].Index, ports[0].Depth = index, depth
			ports = ports[1:]
		case Leaf:
		}
		index++
	}
}

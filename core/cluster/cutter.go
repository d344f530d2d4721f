package cluster

import (
	"errors"
	"math/bits"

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
	nodes  int // in tokens
	ports  []pendingPort

	path      []event.Label // the labels of the open nodes
	groups    []group       // by depth: the one above the root, and one under each open node
	openPorts []openPort    // outermost first
	height    int
	stray     bool    // a Close came with no node open
	cluster   Cluster // reused for each call of emit
}

// A group is the pieces under one open node that are in no cluster yet. They are
// the top of the Cutter's stacks from these places on, and between events fewer than m nodes.
type group struct{ tokens, nodes int }

// An openPort is an open node under which clusters have been cut. The first stands above the root.
type openPort struct {
	depth           int // of its group
	clusters, nodes int
}

// A pendingPort is a port that has ended, and is in no cluster yet.
type pendingPort struct{ token, clusters int }

// NewCutter returns a Cutter that calls emit with each cluster. It panics if m
// is less than 1.
func NewCutter(m int, emit func(*Cluster)) *Cutter {
	if m < 1 {
		panic("cluster: m must be at least 1")
	}
	return &Cutter{m: m, emit: emit, groups: []group{{}}, openPorts: []openPort{{}}}
}

// Open begins a node.
func (c *Cutter) Open(label event.Label) {
	c.begin(Inner, label)
	c.path = append(c.path, label)
	c.groups = append(c.groups, group{len(c.tokens), c.nodes})
}

// Leaf adds a node without children, as Open and then Close would.
func (c *Cutter) Leaf(label event.Label) {
	c.begin(Leaf, label)
	c.join()
}

func (c *Cutter) begin(kind Kind, label event.Label) {
	c.tokens, c.nodes = append(c.tokens, NewToken(kind, label)), c.nodes+1
}

// Close ends the innermost open node and returns its piece.
func (c *Cutter) Close() Piece {
	depth := len(c.path)
	if depth == 0 {
		c.stray = true
		return Piece{}
	}
	label, g := c.path[depth-1], c.groups[depth]
	piece := Piece{Size: 1, Below: c.nodes - g.nodes, Port: c.innermostPort().depth == depth}
	switch {
	case piece.Port:
		if piece.Below > 0 {
			c.cut()
		}
		port := c.innermostPort()
		piece.Below, c.tokens[g.tokens-1] = port.nodes, NewToken(Port, label)
		c.ports = append(c.ports, pendingPort{g.tokens - 1, port.clusters})
		c.openPorts = c.openPorts[:len(c.openPorts)-1]
	case piece.Below == 0:
		c.tokens[g.tokens-1] = NewToken(Leaf, label)
	default:
		c.tokens = append(c.tokens, NewToken(Close, 0))
		piece.Size += piece.Below
	}
	c.path, c.groups = c.path[:depth-1], c.groups[:depth]
	c.join()
	return piece
}

func (c *Cutter) innermostPort() *openPort { return &c.openPorts[len(c.openPorts)-1] }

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
	case c.openPorts[0].clusters == 0:
		return errors.New("cluster: the tree has no root")
	case c.openPorts[0].clusters > 1:
		return errors.New("cluster: the tree has several roots")
	}
	return nil
}

// join follows the end of a node, and cuts the group that it has joined if that
// is now a cluster. The root's piece is one whatever its size.
func (c *Cutter) join() {
	depth := len(c.path)
	c.height = max(c.height, depth)
	if depth == 0 || c.nodes-c.groups[depth].nodes >= c.m {
		c.cut()
	}
}

// cut emits the innermost group and empties it.
func (c *Cutter) cut() {
	depth := len(c.path)
	if c.innermostPort().depth < depth {
		c.openPorts = append(c.openPorts, openPort{depth: depth})
	}
	g, above := c.groups[depth], c.innermostPort()
	c.cluster = Cluster{
		Tokens:  c.tokens[g.tokens:],
		Size:    c.nodes - g.nodes,
		Roots:   rootsOf(c.tokens[g.tokens:], c.cluster.Roots),
		Ports:   c.takePorts(g.tokens),
		Path:    c.path,
		Ordinal: above.clusters,
	}
	c.emit(&c.cluster)

	above.clusters++
	above.nodes += c.nodes - g.nodes
	c.tokens, c.nodes = c.tokens[:g.tokens], g.nodes
}

var descent = [1 << kindBits]int{Inner: 1, Close: -1}

// rootsOf returns the labels of a forest's roots, in the storage of spare.
func rootsOf(tokens []Token, spare []event.Label) []event.Label {
	roots, n, depth := room(spare[:0], len(tokens)), 0, 0
	for _, t := range tokens {
		roots[n] = t.Label()
		n += int(uint(depth-1) >> (bits.UintSize - 1)) // 1 at depth 0
		depth += descent[t.Kind()]
	}
	return roots[:n]
}

// takePorts returns the ports of the cluster that begins at the given token.
// Where each lies is known only once its cluster is.
func (c *Cutter) takePorts(start int) []PortInfo {
	first := len(c.ports)
	for first > 0 && c.ports[first-1].token >= start {
		first--
	}
	placed, passed := c.cluster.Ports[:0], start
	var kinds [1 << kindBits]int
	for _, p := range c.ports[first:] {
		for _, t := range c.tokens[passed:p.token] {
			kinds[t.Kind()]++
		}
		passed = p.token
		placed = append(placed, PortInfo{Index: passed - start - kinds[Close], Depth: kinds[Inner] - kinds[Close], Clusters: p.clusters})
	}
	c.ports = c.ports[:first]
	return placed
}

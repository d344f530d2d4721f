package lesson

import (
	"cmp"
	"maps"
	"slices"

	"github.com/copse/copse/core/tree"
)

const (
	maxWhole = 1000 // a tree of up to this many nodes is drawn whole
	partSize = 22   // a part of a larger one grows to about this many
)

// A part is the clusters that are drawn, by number. They are connected in the
// cluster tree, and those under one port are consecutive.
type part map[int]tree.ClusterInfo

// partRound chooses what to draw: the cluster of focus, those just above and
// below it, and then the nearest others while there is room.
func partRound(t *tree.Tree, focus tree.Node) part {
	p := part{}
	if t.Len() <= maxWhole {
		for c := range t.Clusters() {
			p[c] = t.Cluster(c)
		}
		return p
	}

	g := growth{tree: t, part: p, entered: map[tree.Node]bool{}}
	own := t.Cluster(t.ClusterOf(focus))
	if own.Parent < 0 {
		g.add(focus, false)
	} else {
		g.entered[own.Above] = true
		g.add(focus, true)
		g.add(own.Above, false)
	}
	if first, ok := t.FirstChild(focus); ok && t.IsPort(focus) {
		g.add(first, true)
	}
	for i := 0; i < len(g.nearby) && g.size < partSize; i++ {
		if v := g.nearby[i]; g.size+t.Cluster(t.ClusterOf(v)).Size <= partSize {
			g.add(v, true)
		}
	}
	return p
}

// A growth is a breadth-first search of the cluster tree.
type growth struct {
	tree    *tree.Tree
	part    part
	size    int
	nearby  []tree.Node        // a node of each cluster next to the part
	entered map[tree.Node]bool // the ports under which a cluster is drawn or nearby
}

// add draws the cluster of v. Its neighbours are of use only under a drawn port.
func (g *growth) add(v tree.Node, underDrawnPort bool) {
	t, c := g.tree, g.tree.ClusterOf(v)
	if _, drawn := g.part[c]; drawn {
		return
	}
	info := t.Cluster(c)
	g.part[c] = info
	g.size += info.Size
	offer := func(v tree.Node, ok bool) {
		if ok {
			g.nearby = append(g.nearby, v)
		}
	}
	if underDrawnPort {
		offer(t.NextSibling(lastRoot(t, info)))
		offer(t.PrevSibling(info.Nodes[0]))
	}
	for _, v := range info.Nodes {
		if t.IsPort(v) && !g.entered[v] {
			g.entered[v] = true
			offer(t.FirstChild(v))
		}
	}
}

func lastRoot(t *tree.Tree, c tree.ClusterInfo) tree.Node {
	last := c.Nodes[0]
	for _, v := range c.Nodes {
		if t.Depth(v) == t.Depth(last) {
			last = v
		}
	}
	return last
}

// clusters returns the numbers of the part's clusters, in preorder.
func (p part) clusters() []int { return slices.Sorted(maps.Keys(p)) }

// nodes returns the part's nodes, in preorder.
func (p part) nodes(t *tree.Tree) []tree.Node {
	var nodes []tree.Node
	for _, info := range p {
		nodes = append(nodes, info.Nodes...)
	}
	slices.SortFunc(nodes, func(u, v tree.Node) int { return cmp.Compare(t.Preorder(u), t.Preorder(v)) })
	return nodes
}

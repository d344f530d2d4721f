package lesson

import (
	"fmt"

	"github.com/copse/copse/core/tree"
)

// A Check is one of the properties C1 to C4, tried on the tree at hand. C1 is
// about the whole tree, and the others about the clusters drawn.
type Check struct {
	Name  string `json:"name"`
	Rule  string `json:"rule"` // its number alone, since on a drawing C₁ is a cluster
	Found string `json:"found"`
	Holds bool   `json:"holds"`
}

// A census is what the checks count in the clusters drawn.
type census struct {
	largest        int
	forests        int // clusters whose roots are consecutive siblings
	ports, regular int // nodes with none, and with all, of their children in their own cluster
	nodes          int
}

func (l *Lesson) checks(p part) []Check {
	var c census
	for _, info := range p {
		c.add(l.tree, info)
	}
	m, clusters := l.tree.Options().M, l.tree.Clusters()
	ratio := float64(l.tree.Len()) / float64(m)
	fewest, most := ratio/2-1, 2*ratio+1
	return []Check{{
		"1", "n/2m − 1 ≤ clusters ≤ 2n/m + 1",
		fmt.Sprintf("%s ≤ %s ≤ %s", decimal(fewest), digits(clusters), decimal(most)),
		fewest <= float64(clusters) && float64(clusters) <= most,
	}, {
		"2", "At most 2m − 1 nodes in a cluster",
		fmt.Sprintf("largest: %s ≤ %s", digits(c.largest), digits(2*m-1)),
		c.largest <= 2*m-1,
	}, {
		"3", "A cluster’s roots are consecutive siblings",
		fmt.Sprintf("%s of %s", digits(c.forests), count(len(p), "cluster")),
		c.forests == len(p),
	}, {
		"4", "A cluster has all a node’s children, or none",
		fmt.Sprintf("%s regular + %s = %s", digits(c.regular), count(c.ports, "port"), digits(c.nodes)),
		c.regular+c.ports == c.nodes,
	}}
}

func (c *census) add(t *tree.Tree, info tree.ClusterInfo) {
	inside := map[tree.Node]int{} // for each node of the cluster, its children there
	var roots []tree.Node
	for _, v := range info.Nodes {
		parent, ok := t.Parent(v)
		if _, within := inside[parent]; ok && within {
			inside[parent]++
		} else {
			roots = append(roots, v)
		}
		inside[v] = 0
	}
	for v, children := range inside {
		switch {
		case t.IsPort(v) && children == 0:
			c.ports++
		case !t.IsPort(v) && children == t.Degree(v):
			c.regular++
		}
	}
	if consecutive(t, roots) {
		c.forests++
	}
	c.nodes += len(info.Nodes)
	c.largest = max(c.largest, len(info.Nodes))
}

func consecutive(t *tree.Tree, siblings []tree.Node) bool {
	for i, v := range siblings[1:] {
		if next, ok := t.NextSibling(siblings[i]); !ok || next != v {
			return false
		}
	}
	return true
}

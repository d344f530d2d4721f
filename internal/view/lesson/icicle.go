package lesson

import (
	"fmt"

	"github.com/copse/copse/core/tree"
)

const (
	mapColumns = 240
	mapRows    = 12
)

// A Map is a stretch of a tree's preorder as an icicle: each node lies under its
// parent, and is as wide as its subtree. However long the stretch, it holds a
// bounded number of cells, since it looks only at evenly spaced nodes and their
// ancestors.
type Map struct {
	From     int    `json:"from"`
	To       int    `json:"to"`
	Nodes    int    `json:"nodes"` // in the whole tree
	Clusters int    `json:"clusters"`
	Stride   int    `json:"stride"` // between the nodes looked at: a narrower cell stands for this many
	Rows     int    `json:"rows"`
	Cells    []Cell `json:"cells"` // in preorder
}

// A Cell is a node on a map.
type Cell struct {
	At      int    `json:"at"`   // its place in the preorder of the tree that was built
	Size    int    `json:"size"` // of its subtree
	Row     int    `json:"row"`
	Number  int    `json:"number"`
	Label   string `json:"label"`
	Cluster int    `json:"cluster"`
	Port    bool   `json:"port"`
}

// Map returns the map of the nodes [from, to), or as many of them as there are.
// With from = None it picks a subtree of a few clusters.
func (l *Lesson) Map(from, to int) (_ Map, err error) {
	defer tree.Recover(&err)
	t := l.tree
	if from == None {
		v := sight(t)
		from = t.Preorder(v)
		to = from + min(t.SubtreeSize(v), 8*t.Options().M+partSize)
	}
	if to = min(to, t.Len()); from < 0 || from >= to {
		return Map{}, fmt.Errorf("there are no nodes from %s to %s", digits(from), digits(to))
	}
	m := Map{From: from, To: to, Nodes: t.Len(), Clusters: t.Clusters(), Stride: (to-from-1)/mapColumns + 1}
	top := t.Depth(t.LCA(t.Select(from), t.Select(to-1)))
	seen := map[tree.Node]bool{}
	for at := from; at < to; at += m.Stride {
		v := t.Select(at)
		depth := t.Depth(v)
		for row := range min(depth-top+1, mapRows) {
			if u, _ := t.LevelAncestor(v, depth-top-row); !seen[u] {
				seen[u], m.Rows = true, max(m.Rows, row+1)
				m.Cells = append(m.Cells, Cell{t.Preorder(u), t.SubtreeSize(u), row, l.number(u), l.label(u), t.ClusterOf(u), t.IsPort(u)})
			}
		}
	}
	return m, nil
}

// sight returns a node worth seeing. The top of a document is often a chain of
// lone ports, so this takes the lowest port over the middle node, which has at
// least one full cluster under it.
func sight(t *tree.Tree) tree.Node {
	if middle := t.Cluster(t.ClusterOf(t.Select(t.Len() / 2))); middle.Parent != None {
		return middle.Above
	}
	return t.Root()
}

package lesson

import (
	"fmt"

	"github.com/copse/copse/core/cluster"
	"github.com/copse/copse/core/event"
)

// A Step is one move of the greedy algorithm or of a query.
type Step struct {
	Text    string `json:"text"`
	Node    int    `json:"node"`            // the node that it is about, or None
	Cluster int    `json:"cluster"`         // the cluster that it is about, or None
	Where   string `json:"where,omitempty"` // in a query, the structure that answers
	Line    int    `json:"line"`            // of the pseudocode, or None
}

// unseen is the cutter's label for a node that is not drawn. The others are
// labeled with their index in the scene, so a cluster tells which nodes it took.
const unseen = event.MaxLabel

// A narrator runs the cutter over a scene and tells what it does.
//
// The cutter cuts a cluster as soon as it fills. The paper first finds that a
// node is a port and then cuts, so the cuts are held back until then.
type narrator struct {
	*Scene
	cutter   *cluster.Cutter
	open     []event.Label
	cuts     map[event.Label][]cut // by the port above
	clusters map[int]*Cluster      // by number
}

type cut struct {
	first, last *Node // among its roots
	roots, size int
}

// narrate fills in the steps of s, and the Step of each node and cluster.
func narrate(s *Scene) {
	n := narrator{Scene: s, cuts: map[event.Label][]cut{}, clusters: map[int]*Cluster{}}
	for i := range s.Clusters {
		n.clusters[s.Clusters[i].Number] = &s.Clusters[i]
	}
	n.cutter = cluster.NewCutter(s.M, n.hold)
	n.say(lineStart, None, None, "Work from the leaves up: each node hands its parent a piece, and pieces are cut off once they hold m = %s.", count(s.M, "node"))

	if s.Above != nil {
		n.cutter.Open(unseen)
		n.skipGap()
	}
	for i, v := range s.Nodes {
		for len(n.open) > 0 && s.Nodes[n.open[len(n.open)-1]].Number != v.Parent {
			n.close()
		}
		n.open = append(n.open, event.Label(i))
		n.cutter.Open(event.Label(i))
		if v.Before != nil {
			n.skipGap()
		}
	}
	for len(n.open) > 0 {
		n.close()
	}
	if s.Above != nil {
		n.cutter.Close()
		n.tellCuts(unseen)
	} else {
		n.tellRoot()
	}
	n.tellEnd()
}

// skipGap stands in for clusters that are not drawn. A gap starts where a
// cluster does, so m leaves make exactly one and disturb no other.
func (n *narrator) skipGap() {
	for range n.M {
		n.cutter.Leaf(unseen)
	}
}

func (n *narrator) hold(c *cluster.Cluster) {
	if c.Roots[0] == unseen {
		return
	}
	port := unseen
	if len(c.Path) > 0 {
		port = c.Path[len(c.Path)-1]
	}
	n.cuts[port] = append(n.cuts[port], cut{&n.Nodes[c.Roots[0]], &n.Nodes[c.Roots[len(c.Roots)-1]], len(c.Roots), c.Size})
}

func (n *narrator) close() {
	i := n.open[len(n.open)-1]
	n.open = n.open[:len(n.open)-1]
	v := &n.Nodes[i]
	if v.After != nil {
		n.skipGap()
	}
	piece, name := n.cutter.Close(), quote(v.Label)
	v.Step = len(n.Steps)
	switch {
	case v.Before != nil || v.After != nil:
		n.say(linePort, v.Number, None, "The pieces under %s, not all drawn, hold at least m = %s, so %[1]s becomes a port.", name, count(n.M, "node"))
	case piece.Port:
		n.say(linePort, v.Number, None, "The pieces under %s hold %s, at least m = %d, so %[1]s becomes a port.", name, count(piece.Below, "node"), n.M)
	case piece.Below > 0:
		n.say(lineJoin, v.Number, None, "The pieces under %s hold %s, fewer than m = %d, so %[1]s joins them into a piece of %[4]d.",
			name, count(piece.Below, "node"), n.M, piece.Size)
	default:
		n.say(lineJoin, v.Number, None, "%s is a leaf, so it is a piece of 1 node.", name)
	}
	n.tellCuts(i)
}

func (n *narrator) tellCuts(port event.Label) {
	for _, c := range n.cuts[port] {
		made, nodes := n.mark(c), count(c.size, "node")
		if c.size >= n.M {
			n.say(lineCut, None, made.Number, "From the left, the %s %s, enough to cut off cluster %s.", c.piecesHold(), nodes, made.Name)
		} else {
			n.say(lineLeftOver, None, made.Number, "The %s only %s, but nothing is left to add, so that is cluster %s.", c.piecesHold(), nodes, made.Name)
		}
	}
}

func (c cut) piecesHold() string {
	first, last := quote(c.first.Label), quote(c.last.Label)
	switch c.roots {
	case 1:
		return fmt.Sprintf("piece at %s holds", first)
	case 2:
		return fmt.Sprintf("pieces at %s and %s hold", first, last)
	}
	return fmt.Sprintf("%d pieces from %s to %s hold", c.roots, first, last)
}

func (n *narrator) tellRoot() {
	c := n.cuts[unseen][0]
	made := n.mark(c)
	n.say(lineRoot, None, made.Number, "The root has no parent to take its piece of %s, so that is the last cluster, %s.", count(c.size, "node"), made.Name)
}

func (n *narrator) tellEnd() {
	shapes, ports := 0, 0
	for _, c := range n.Clusters {
		shapes, ports = max(shapes, c.Shape+1), ports+len(c.Degrees)
	}
	subject := "The tree"
	if !n.Whole {
		subject = "This part"
	}
	kinds := ""
	if shapes < len(n.Clusters) {
		kinds = fmt.Sprintf("; equal clusters share a letter, so the dictionary needs only %s", digits(shapes))
	}
	n.say(None, None, None, "%s is cut into %s, with %s%s.", subject, count(len(n.Clusters), "cluster"), count(ports, "port"), kinds)
}

// mark notes that the next step makes the cluster of c, and returns it.
func (n *narrator) mark(c cut) *Cluster {
	made := n.clusters[c.first.Cluster]
	made.Step = len(n.Steps)
	return made
}

func (n *narrator) say(line, node, cluster int, format string, args ...any) {
	n.Steps = append(n.Steps, Step{Text: fmt.Sprintf(format, args...), Node: node, Cluster: cluster, Line: line})
}

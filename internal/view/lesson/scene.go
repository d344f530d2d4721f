package lesson

import (
	"fmt"

	"github.com/copse/copse/core/tree"
)

// None stands where there is no node or cluster to name.
const None = -1

// A Scene is a small tree, or a part of a large one, with all that is said of it.
type Scene struct {
	M        int       `json:"m"`
	Caption  string    `json:"caption"`  // says what is shown
	Whole    bool      `json:"whole"`    // every node is drawn
	Nodes    []Node    `json:"nodes"`    // in preorder
	Above    *Node     `json:"above"`    // the port over a part: the way up
	Clusters []Cluster `json:"clusters"` // in preorder of the cluster tree
	Steps    []Step    `json:"steps"`    // of the greedy algorithm
	Checks   []Check   `json:"checks"`   // C1 to C4
	Encoding Encoding  `json:"encoding"`
	Code     []string  `json:"code"`  // the greedy algorithm, a line at a time
	Total    int       `json:"total"` // the nodes of the whole tree
	Focus    int       `json:"focus"` // the node that it is drawn round

	Degrees *DegreeTable `json:"degrees"` // only of a whole tree
}

// A Node is a drawn node of the tree.
type Node struct {
	Number  int        `json:"number"`
	Parent  int        `json:"parent"`
	Label   string     `json:"label"`
	Symbol  tree.Label `json:"symbol"` // the number of its label
	Cluster int        `json:"cluster"`
	Port    bool       `json:"port"`
	Step    int        `json:"step"` // the step that settles its piece

	// The children of a port that lie left and right of those drawn. If none is
	// drawn, all are After.
	Before *Gap `json:"before,omitempty"`
	After  *Gap `json:"after,omitempty"`
}

// A Gap is a stretch of children that are not drawn.
type Gap struct {
	Children int `json:"children"`
	Nearest  int `json:"nearest"` // the one to move on to
}

// A Cluster is a drawn cluster, and so a node of the cluster tree.
type Cluster struct {
	Number  int    `json:"number"`
	Parent  int    `json:"parent"`
	Above   int    `json:"above"`   // the port that it hangs from
	Shape   int    `json:"shape"`   // equal for equal clusters, and counted from 0 within the scene
	Letter  string `json:"letter"`  // the shape's name, as in P
	Name    string `json:"name"`    // Letter, with a subscript if the scene has it more than once
	Size    int    `json:"size"`    // in nodes
	Degrees []int  `json:"degrees"` // for each port, the number of its child clusters
	Weight  int    `json:"weight"`  // of the edge from Parent: the depth of Above in its cluster, plus 1
	Step    int    `json:"step"`    // the step that cuts it off
}

// Scene returns the whole tree if it is small, and otherwise a bounded part
// round the node focus. With None it picks a place worth seeing.
func (l *Lesson) Scene(focus int) (_ Scene, err error) {
	defer tree.Recover(&err)
	focus = l.settle(focus)
	p, err := l.part(focus)
	if err != nil {
		return Scene{}, err
	}
	s := Scene{M: l.tree.Options().M, Code: cutting, Total: l.excerpt.total, Focus: focus, Nodes: l.drawNodes(p), Clusters: l.drawClusters(p)}
	if top := p[s.Clusters[0].Number]; top.Parent != None {
		above := l.drawNode(top.Above)
		s.Above = &above
	}
	s.Whole = len(s.Nodes) == l.excerpt.total
	s.Caption = l.caption(&s)
	s.Checks = l.checks(p)
	narrate(&s)
	if s.Whole {
		if s.Degrees, err = l.degreeTable(s.Nodes); err != nil {
			return Scene{}, err
		}
	}
	s.Encoding, err = l.encoding(p, &s)
	return s, err
}

// settle turns a focus of None into the root, unless there is little to see there.
func (l *Lesson) settle(focus int) int {
	if focus != None {
		return focus
	}
	t := l.tree
	if t.Len() <= maxWhole || len(partRound(t, t.Root()).nodes(t)) >= partSize/2 {
		return 0
	}
	return l.number(sight(t))
}

func (l *Lesson) part(focus int) (part, error) {
	if l.excerpt.total <= maxWhole {
		focus = 0
	}
	v, err := l.node(focus)
	if err != nil {
		return nil, err
	}
	return partRound(l.tree, v), nil
}

func (l *Lesson) drawNode(v tree.Node) Node {
	t := l.tree
	n := Node{Number: l.number(v), Parent: None, Label: l.label(v), Symbol: t.Label(v), Cluster: t.ClusterOf(v), Port: t.IsPort(v)}
	if parent, ok := t.Parent(v); ok {
		n.Parent = l.number(parent)
	}
	return n
}

func (l *Lesson) drawNodes(p part) []Node {
	t := l.tree
	drawn := map[tree.Node][2]int{} // by parent, the ranks [from, to) of the drawn children
	nodes := p.nodes(t)
	for _, v := range nodes {
		if parent, ok := t.Parent(v); ok {
			ranks, seen := drawn[parent]
			if !seen {
				ranks[0] = t.ChildRank(v)
			}
			drawn[parent] = [2]int{ranks[0], t.ChildRank(v) + 1}
		}
	}
	gap := func(port tree.Node, children, nearest int) *Gap {
		if children == 0 {
			return nil
		}
		child, _ := t.Child(port, nearest)
		return &Gap{Children: children, Nearest: l.number(child)}
	}
	result := make([]Node, len(nodes))
	for i, v := range nodes {
		from, to := drawn[v][0], drawn[v][1]
		result[i] = l.drawNode(v)
		result[i].Before, result[i].After = gap(v, from, from-1), gap(v, t.Degree(v)-to, to)
	}
	return result
}

func (l *Lesson) drawClusters(p part) []Cluster {
	var clusters []Cluster
	shapes, uses := map[int]int{}, map[int]int{}
	for _, c := range p.clusters() {
		info := p[c]
		if _, known := shapes[info.Shape]; !known {
			shapes[info.Shape] = len(shapes)
		}
		shape := shapes[info.Shape]
		uses[shape]++
		drawn := Cluster{
			Number: c, Parent: info.Parent, Above: None, Size: info.Size, Weight: info.Weight,
			Shape: shape, Letter: letters(shape), Name: letters(shape) + subscript(uses[shape]),
			Degrees: append([]int{}, info.Degrees...),
		}
		if info.Parent != None {
			drawn.Above = l.number(info.Above)
		}
		clusters = append(clusters, drawn)
	}
	for i, c := range clusters {
		if uses[c.Shape] == 1 {
			clusters[i].Name = c.Letter
		}
	}
	return clusters
}

func (l *Lesson) caption(s *Scene) string {
	e, clusters := l.excerpt, count(l.tree.Clusters(), "cluster")
	if s.Whole {
		return fmt.Sprintf("%s in %s.", count(e.total, "node"), clusters)
	}
	drawn := fmt.Sprintf("A part: %s of %s.", digits(len(s.Nodes)), count(e.total, "node"))
	switch {
	case l.stored:
		return fmt.Sprintf("%s These are among the blob’s own %s.", drawn, clusters)
	case e.to-e.from == e.total:
		return fmt.Sprintf("%s At m = %d the whole tree has %s.", drawn, s.M, clusters)
	}
	return fmt.Sprintf("%s Only nodes %s to %s and their ancestors were cut at m = %d, as a tree of their own.",
		drawn, digits(e.from), digits(e.to-1), s.M)
}

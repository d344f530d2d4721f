package lesson

import (
	"fmt"

	"github.com/copse/copse/core/tree"
)

// The places where a step of a query happens.
const (
	inQuestion    = "Question"
	inCluster     = "Inside a cluster"
	inClusterTree = "Cluster tree (T1)"
	inPort        = "Port (T3)"
	inSums        = "Partial sums"
	inAnswer      = "Answer"
)

// A story puts the events of one query into words.
type story struct {
	*Lesson
	Query
	names map[int]string // of the drawn clusters

	u, v, answer tree.Node
	found        bool
	depth        int
	events       []tree.Step

	steps []Step
	line  int // of the pseudocode: the first that has not yet run
}

func (s *story) tell() Trace {
	s.tellQuestion()
	if len(s.events) > 0 && s.events[0].Kind != tree.StepTable && s.Op != "depth" {
		s.tellLeaving()
	}
	for i := range s.events {
		s.tellEvent(i)
	}
	switch {
	case !s.found:
		s.say(inAnswer, None, None, "There is no such node: %s.", s.lack())
		return Trace{s.steps, None, s.code()}
	case s.Op == "depth":
		s.say(inAnswer, s.V, None, "The depth is their sum, %s.", digits(s.depth))
	default:
		s.say(inAnswer, s.number(s.answer), None, "The answer is %s.", s.introduce(s.answer))
	}
	return Trace{s.steps, s.number(s.answer), s.code()}
}

func (s *story) tellQuestion() {
	v, question := s.introduce(s.v), ""
	switch s.Op {
	case "parent", "depth":
		question = fmt.Sprintf("Find the %s of %s", s.Op, v)
	case "firstchild":
		question = "Find the first child of " + v
	case "nextsibling":
		question = "Find the next sibling of " + v
	case "child":
		question = fmt.Sprintf("Find child %s, counting from 0, of %s", digits(s.I), v)
	case "lca":
		question = fmt.Sprintf("Find the lowest common ancestor of u, %s, and v, %s", s.introduce(s.u), v)
	case "level_ancestor":
		question = fmt.Sprintf("Find the ancestor %s above %s", count(s.I, "level"), v)
	case "childselect":
		question = fmt.Sprintf("Among the children labeled %s of %s, find number %s, counting from 0", s.symbol(), v, digits(s.I))
	}
	s.say(inQuestion, s.V, None, "%s.", question)
}

// tellLeaving says why the table of v's cluster did not answer.
func (s *story) tellLeaving() {
	home, v := s.tree.ClusterOf(s.v), quote(s.label(s.v))
	reason := v + " is a port, so its children are in other clusters"
	switch s.Op {
	case "parent":
		reason = v + " is a root of its forest, so its parent is in another cluster"
	case "nextsibling":
		reason = v + " is the last root of its forest"
	case "level_ancestor":
		reason = "the ancestor is higher than its roots"
	case "lca":
		if reason = "the other node is in " + s.cluster(s.tree.ClusterOf(s.u)); s.tree.ClusterOf(s.u) == home {
			reason = "the two nodes are in different trees of its forest"
		}
	}
	s.say(inCluster, s.V, home, "The table of %s cannot answer: %s.", s.cluster(home), reason)
}

func (s *story) tellEvent(i int) {
	e := s.events[i]
	name := s.cluster(e.Cluster)
	switch e.Kind {
	case tree.StepTable:
		s.say(inCluster, s.number(e.Node), e.Cluster, "The table of %s %s.", name, s.lookup(e))
	case tree.StepClusterTree:
		s.say(inClusterTree, None, e.Cluster, "%s.", s.move(i))
	case tree.StepPort:
		s.say(inPort, s.number(e.Node), e.Cluster, "%s.", s.match(i))
	case tree.StepRootSums:
		s.say(inSums, None, e.Cluster, "The sums of those clusters’ roots point to %s, with %s of the children before it.", name, digits(e.Value))
	case tree.StepLabelSums:
		s.say(inSums, None, e.Cluster, "The counts of %s among those clusters’ roots point to %s, with %s before it.", s.symbol(), name, digits(e.Value))
	case tree.StepDepth:
		s.say(inSums, None, e.Cluster, "The edge weights from the top down to %s add up to %s: the depth of its roots.", name, digits(e.Value))
	}
}

// lookup says what a cluster's table gave.
func (s *story) lookup(e tree.Step) string {
	v, crossed := quote(s.label(e.Node)), len(s.events) > 1
	switch {
	case s.Op == "depth":
		return fmt.Sprintf("puts %s at depth %d within it", v, e.Value)
	case s.Op == "lca" && crossed:
		return "gives " + v + " as the place where the two paths meet"
	case s.Op == "level_ancestor" && crossed:
		return "gives " + v + " as the node of the right depth on the path to that port"
	case crossed:
		return "gives its root " + v
	}
	return "holds the answer, " + v + ", so no other cluster is read"
}

func (s *story) upward() bool { return s.Op == "parent" || s.Op == "lca" || s.Op == "level_ancestor" }

// move says where T1 led in event i.
func (s *story) move(i int) string {
	e := s.events[i]
	name := s.cluster(e.Cluster)
	switch {
	case s.Op == "lca":
		return s.meet(i)
	case s.Op == "nextsibling":
		return fmt.Sprintf("The next sibling in the cluster tree is %s, and it hangs from the same port", name)
	case s.upward():
		return fmt.Sprintf("The cluster tree leads up to %s, by way of its %s child", name, ordinal(e.Value))
	}
	return fmt.Sprintf("The %s child of %s in the cluster tree is %s", ordinal(e.Value), s.cluster(s.tree.ClusterOf(s.v)), name)
}

// meet is move for lca, which takes u and then v up to the cluster where their
// paths meet, and goes one higher if they reach different trees of its forest.
// So it also says where the pseudocode goes on.
func (s *story) meet(i int) string {
	e, first := s.events[i], s.events[0].Cluster
	name, u := s.cluster(e.Cluster), s.tree.ClusterOf(s.u)
	if e.Cluster != first || u == s.tree.ClusterOf(s.v) {
		s.line = lineAbove
		return fmt.Sprintf("The paths are in different trees of one forest, so they go on up to %s, by way of its %s child", name, ordinal(e.Value))
	}
	s.line = lineMeet
	from := "v"
	if i == 0 && u != first {
		from = "u"
	}
	return fmt.Sprintf("In the cluster tree the paths meet in %s; the one from %s comes by way of its %s child", name, from, ordinal(e.Value))
}

// match says how event i paired a port with child clusters.
func (s *story) match(i int) string {
	e := s.events[i]
	degrees := s.tree.Cluster(e.Cluster).Degrees
	sequence := fmt.Sprintf("By the degree sequence %s of %s", tuple(degrees), s.cluster(e.Cluster))
	port := fmt.Sprintf("its %s port, %s", ordinal(e.Value), quote(s.label(e.Node)))
	if s.upward() {
		return fmt.Sprintf("%s, the %s child hangs from %s", sequence, ordinal(s.events[i-1].Value), port)
	}
	first := 0
	for _, d := range degrees[:e.Value] {
		first += d
	}
	return fmt.Sprintf("%s, %s, leads to %s, from the %s on", sequence, port, count(degrees[e.Value], "child cluster"), ordinal(first))
}

// lack says why the query has no answer.
func (s *story) lack() string {
	t, v := s.tree, quote(s.label(s.v))
	switch s.Op {
	case "parent":
		return v + " is the root"
	case "nextsibling":
		return "no sibling follows " + v
	case "level_ancestor":
		return v + " has " + count(t.Depth(s.v), "ancestor")
	case "childselect":
		return fmt.Sprintf("%s has %s with that label", v, digits(t.LabeledDegree(s.v, s.Symbol)))
	}
	return v + " has degree " + digits(t.Degree(s.v))
}

func (s *story) introduce(v tree.Node) string {
	return fmt.Sprintf("%s (node %s)", quote(s.label(v)), digits(s.number(v)))
}

func (s *story) symbol() string { return quote(clip(s.name(s.Symbol))) }

func (s *story) cluster(c int) string {
	if name, drawn := s.names[c]; drawn {
		return "cluster " + name
	}
	return fmt.Sprintf("cluster %s (not drawn)", digits(c))
}

func (s *story) say(where string, node, cluster int, format string, args ...any) {
	s.steps = append(s.steps, Step{Text: fmt.Sprintf(format, args...), Node: node, Cluster: cluster, Where: where, Line: s.advance(where)})
}

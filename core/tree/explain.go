package tree

import (
	"fmt"
	"strings"
)

// This file shows how a tree is stored and searched, for those who teach or
// study the structure. Clusters are numbered in preorder of the cluster tree.

// Clusters returns the number of clusters.
func (t *Tree) Clusters() int { return t.clusters.Len() }

// ClusterOf returns the cluster that holds v.
func (t *Tree) ClusterOf(v Node) int { return t.clusters.Preorder(int(v.pos)) }

// IsPort reports whether v's children are in other clusters than v.
func (t *Tree) IsPort(v Node) bool { return t.table(v).isPort(v.index) }

// A ClusterInfo describes a cluster.
type ClusterInfo struct {
	Nodes   []Node  // in preorder
	Size    int     // their number
	Degrees []int   // the degree sequence: the number of child clusters of each port
	Parent  int     // the cluster above, or -1 for cluster 0
	Above   Node    // the port that it hangs from, if it has a Parent
	Depth   int     // the depth of its roots in the tree
	Weight  int     // of the edge to Parent: the difference of their depths
	Context []Label // up to K labels on the path above it, ending with that of Above
	Shape   int     // its name in P; equal clusters have the same one
	Code    string  // the codeword for Shape, unless New
	New     bool    // it is the first use of Shape and has no codeword: see Options.Textbook
}

// Cluster describes a cluster, for 0 <= c < Clusters.
func (t *Tree) Cluster(c int) ClusterInfo {
	pos := t.clusters.Select(c)
	v := t.enter(pos)
	tb := t.table(v)
	info := ClusterInfo{Size: int(tb.top()), Parent: -1, Depth: t.depths.get(c), Shape: int(v.shape)}
	for i := range tb.top() {
		info.Nodes = append(info.Nodes, v.at(i))
	}
	for ordinal := range tb.ports {
		f := t.degrees.fan(c, ordinal)
		info.Degrees = append(info.Degrees, f.end-f.first)
	}
	if c > 0 {
		info.Above = t.above(pos)
		info.Parent = t.ClusterOf(info.Above)
		info.Weight = info.Depth - t.depths.get(info.Parent)
	}
	for u, ok := t.Parent(v); ok && len(info.Context) < t.options.K; u, ok = t.Parent(u) {
		info.Context = append([]Label{t.Label(u)}, info.Context...)
	}
	i := t.clusters.Postorder(pos)
	if info.New = t.names.fresh.Get(i); !info.New {
		if word, length := t.names.codeword(i); length > 0 {
			info.Code = fmt.Sprintf("%0*b", length, word)
		}
	}
	return info
}

// Bits are stored bit vectors, spelled with '0' and '1'.
type Bits struct {
	Parens  string // T1: the cluster tree, with 1 for "("
	Degrees string // T3: the degree sequences in unary
	Borders string // T3: a 1 where each cluster's sequence starts
	Anchors string // under the Context coding, a 1 for each cluster that stores its context
}

// Bits returns up to limit bits of each vector.
func (t *Tree) Bits(limit int) Bits {
	spell := func(n int, get func(int) bool) string {
		var s strings.Builder
		for i := range min(n, limit) {
			if get(i) {
				s.WriteByte('1')
			} else {
				s.WriteByte('0')
			}
		}
		return s.String()
	}
	return Bits{
		Parens:  spell(2*t.clusters.Len(), t.clusters.IsOpen),
		Degrees: spell(t.degrees.unary.Len(), t.degrees.unary.Get),
		Borders: spell(t.degrees.borders.Len(), t.degrees.borders.Get),
		Anchors: spell(t.names.anchors.Len(), t.names.anchors.Get),
	}
}

// A StepKind says which part of the structure a Step used.
type StepKind uint8

// The kinds of Step.
const (
	// StepTable found Node in the table of Cluster. In Depth, Value is the node's depth in the cluster.
	StepTable StepKind = iota
	// StepClusterTree moved to Cluster in T1. Between a parent and a child, Value is the child's rank.
	StepClusterTree
	// StepPort matched the port Node of Cluster with its child clusters in T3. Value ports precede it.
	StepPort
	// StepRootSums chose Cluster by the partial sums of roots. Value children precede its roots.
	StepRootSums
	// StepLabelSums chose Cluster by the counts of a label. Value such children precede its roots.
	StepLabelSums
	// StepDepth read the weighted depth of Cluster, which is Value.
	StepDepth
)

// A Step is one thing that an operation did. Node is set as its Kind says.
type Step struct {
	Kind    StepKind
	Cluster int
	Node    Node
	Value   int
}

// Trace makes operations report their steps to f as they take them, until it
// is called with nil. f must not use the tree.
func (t *Tree) Trace(f func(Step)) { t.trace = f }

func (t *Tree) note(kind StepKind, pos int, v Node, value int) {
	if t.trace != nil {
		t.report(kind, pos, v, value)
	}
}

// found notes that a table gave v, and returns v.
func (t *Tree) found(v Node) Node {
	if t.trace != nil {
		t.report(StepTable, int(v.pos), v, 0)
	}
	return v
}

func (t *Tree) report(kind StepKind, pos int, v Node, value int) {
	t.trace(Step{kind, t.clusters.Preorder(pos), v, value})
}

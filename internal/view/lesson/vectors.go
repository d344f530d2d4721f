package lesson

import (
	"cmp"
	"slices"
	"strings"

	"github.com/copse/copse/core/tree"
)

// readVectors gives each stored bit of T1 and T3 to its cluster.
func (e *Encoding) readVectors(bits tree.Bits) {
	var open []int
	next := 0
	for _, bit := range bits.Parens {
		if bit == '1' {
			e.Parens, open = append(e.Parens, Bits{"(", next}), append(open, next)
			next++
		} else {
			e.Parens, open = append(e.Parens, Bits{")", open[len(open)-1]}), open[:len(open)-1]
		}
	}
	for c, degrees, borders := 0, bits.Degrees, bits.Borders; borders != ""; c++ {
		end := 1 + strings.IndexByte(borders[1:]+"1", '1')
		e.addSequence(c, runsOfZeros(degrees[:end]))
		degrees, borders = degrees[end:], borders[end:]
	}
}

func runsOfZeros(unary string) (runs []int) {
	for run := range strings.SplitSeq(strings.TrimSuffix(unary, "1"), "1") {
		runs = append(runs, len(run))
	}
	return runs
}

// spellVectors is readVectors for a part, whose bits lie scattered among
// millions. It writes them from what the tree has decoded of each cluster, and
// puts "…" in T1 for the clusters between.
func (e *Encoding) spellVectors(s *Scene) {
	open := []int{s.Clusters[0].Parent}
	closeUpTo := func(parent int) {
		for ; open[len(open)-1] != parent; open = open[:len(open)-1] {
			e.Parens = append(e.Parens, Bits{")", open[len(open)-1]})
		}
	}
	for _, b := range branchesOf(s) {
		closeUpTo(b.parent)
		if b.cluster != None {
			e.Parens, open = append(e.Parens, Bits{"(", b.cluster}), append(open, b.cluster)
		} else if e.Parens[len(e.Parens)-1].Cluster != None {
			e.Parens = append(e.Parens, Bits{"…", None})
		}
	}
	closeUpTo(open[0])

	for _, c := range s.Clusters {
		if len(c.Degrees) == 0 {
			c.Degrees = []int{0}
		}
		e.addSequence(c.Number, c.Degrees)
	}
}

// A branch is a drawn cluster, or with None a gap, under a parent cluster.
type branch struct{ cluster, parent, node int }

// branchesOf returns the branches of a scene in preorder.
func branchesOf(s *Scene) []branch {
	var branches []branch
	next := s.Clusters
	for _, v := range s.Nodes {
		if len(next) > 0 && next[0].Number == v.Cluster {
			branches, next = append(branches, branch{v.Cluster, next[0].Parent, v.Number}), next[1:]
		}
		for _, gap := range []*Gap{v.Before, v.After} {
			if gap != nil {
				branches = append(branches, branch{None, v.Cluster, gap.Nearest})
			}
		}
	}
	slices.SortFunc(branches, func(a, b branch) int { return cmp.Compare(a.node, b.node) })
	return branches
}

// addSequence adds a cluster's stretch to both vectors of T3. In a long one a
// run of zeros is written as a power, as the paper does.
func (e *Encoding) addSequence(cluster int, degrees []int) {
	const longest = 32
	length := len(degrees)
	for _, d := range degrees {
		length += d
	}
	zeros := func(n int) string {
		if length > longest {
			return " 0" + superscript(n) + " "
		}
		return strings.Repeat("0", n)
	}
	var unary strings.Builder
	for _, d := range degrees {
		unary.WriteString(zeros(d) + "1")
	}
	e.Degrees = append(e.Degrees, Bits{strings.TrimSpace(unary.String()), cluster})
	e.Borders = append(e.Borders, Bits{strings.TrimSpace("1" + zeros(length-1)), cluster})
}

package tree

import (
	"cmp"
	"slices"

	"github.com/copse/copse/core/bitvec"
	"github.com/copse/copse/core/cluster"
	"github.com/copse/copse/core/coding"
)

// tallies store the census of each wide port: one with more than one group of
// clusters. A port is known by the postorder number of its first cluster.
type tallies struct {
	ports   bitvec.Sums // the gaps between those numbers, counting from -1
	lengths bitvec.Sums // of each port's record
	records rawField
}

func (ts *tallies) valid() bool {
	return ts.ports.Len() == ts.lengths.Len() && ts.lengths.Total() == len(ts.records)
}

// census parses the record of a wide port. It is the number of groups, and for
// each the number of labels, and for each of those its gap and its count, all
// as gamma codes.
func (ts *tallies) census(port int) (c census) {
	require(port < ts.ports.Total())
	start, end := ts.lengths.Span(ts.ports.Find(port))
	var b bitvec.Bits
	require(b.UnmarshalBinary(ts.records[start:end]) == nil)
	r := coding.NewReader(&b)
	for group := range r.Count() {
		label := Label(0)
		for range r.Count() {
			label += Label(r.Gamma())
			c = append(c, censusEntry{label, uint32(group), r.Gamma() + 1})
			label++
		}
	}
	require(r.Done())
	return c.seal()
}

// A tallier builds tallies from clusters as they are cut.
type tallier struct {
	open    []openPort // the ports that may get more clusters, outermost first
	pending census     // the counts of their current groups, end to end
	done    []tally
}

type openPort struct {
	depth, first, clusters int
	pending                int      // where its counts start
	groups                 []census // those that are full
}

type tally struct {
	port   int
	record []byte
}

// add counts the roots of the cluster with the given postorder number.
func (ta *tallier) add(c *cluster.Cluster, postorder int) {
	depth := len(c.Path)
	for n := len(ta.open); n > 0 && (ta.open[n-1].depth > depth || ta.open[n-1].depth == depth && c.Ordinal == 0); n-- {
		ta.closePort()
	}
	if c.Ordinal == 0 {
		ta.open = append(ta.open, openPort{depth: depth, first: postorder, pending: len(ta.pending)})
	}
	p := &ta.open[len(ta.open)-1]
	if p.clusters > 0 && p.clusters%groupSize == 0 {
		ta.closeGroup(p)
	}
	p.clusters++
	for _, label := range c.Roots {
		ta.pending = ta.pending.add(label, len(ta.open)) // the part keeps ports apart
	}
}

func (ta *tallier) closeGroup(p *openPort) {
	p.groups = append(p.groups, slices.Clone(ta.pending[p.pending:].seal()))
	ta.pending = ta.pending[:p.pending]
}

func (ta *tallier) closePort() {
	p := &ta.open[len(ta.open)-1]
	if p.clusters > groupSize {
		ta.closeGroup(p)
		var b bitvec.Bits
		coding.AppendGamma(&b, len(p.groups))
		for _, group := range p.groups {
			coding.AppendGamma(&b, len(group))
			next := Label(0)
			for _, e := range group {
				coding.AppendGamma(&b, int(e.label-next))
				coding.AppendGamma(&b, e.count-1)
				next = e.label + 1
			}
		}
		ta.done = append(ta.done, tally{p.first, marshal(&b)})
	}
	ta.pending, ta.open = ta.pending[:p.pending], ta.open[:len(ta.open)-1]
}

// finish returns the tallies. The root's cluster, which comes last, has closed every port.
func (ta *tallier) finish() (ts tallies) {
	slices.SortFunc(ta.done, func(x, y tally) int { return cmp.Compare(x.port, y.port) })
	gaps, lengths := make([]int, len(ta.done)), make([]int, len(ta.done))
	last := -1
	for i, t := range ta.done {
		gaps[i], lengths[i], last = t.port-last, len(t.record), t.port
		ts.records = append(ts.records, t.record...)
	}
	ts.ports, ts.lengths = bitvec.NewSums(gaps), bitvec.NewSums(lengths)
	return ts
}

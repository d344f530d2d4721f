package tree

import "github.com/copse/copse/core/bitvec"

// degrees is T3: each cluster's degree sequence, which tells how many child
// clusters hang from each of its ports.
//
// The sequences follow each other in preorder. A degree d is d zeros and a one,
// and a cluster without ports has the sequence (0). The paper's example is
//
//	           (0) (3,1)  (2) (1,2) (2,2)
//	unary       1  000101 001 01001 001001
//	borders     1  100000 100 10000 100000
//
// So every cluster but the root's has a zero, in its parent's sequence. The rank
// of that zero is its slot. The clusters under one port have consecutive slots.
type degrees struct {
	unary   bitvec.Vector // the paper's D
	borders bitvec.Vector // the paper's B: a one where each sequence starts
}

// A fan is the clusters that hang from one port.
type fan struct {
	first, end int // their slots
	base       int // the slot of the first child of the port's cluster
}

// start returns the ones and zeros before the sequence of a cluster, given by preorder.
func (d *degrees) start(cluster int) (ones, zeros int) {
	pos := d.borders.Select1(cluster)
	ones = d.unary.Rank1(pos)
	return ones, pos - ones
}

// fan returns the fan of a cluster's port.
func (d *degrees) fan(cluster, port int) fan {
	ones, zeros := d.start(cluster)
	require(ones+port < d.unary.Ones())
	f := fan{first: zeros, end: d.zerosBefore(ones + port), base: zeros}
	if port > 0 {
		f.first = d.zerosBefore(ones + port - 1)
	}
	require(f.first < f.end)
	return f
}

func (d *degrees) zerosBefore(one int) int { return d.unary.Select1(one) - one }

// port returns which of a cluster's ports its child of the given rank hangs from.
func (d *degrees) port(cluster, rank int) int {
	ones, zeros := d.start(cluster)
	slot := zeros + rank
	require(slot < d.unary.Len()-d.unary.Ones())
	return d.unary.Select0(slot) - slot - ones
}

func (d *degrees) valid(clusters int) bool {
	return d.borders.Len() == d.unary.Len() && d.borders.Ones() == clusters &&
		d.unary.Len()-d.unary.Ones() == clusters-1
}

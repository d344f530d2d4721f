package tree

import (
	"slices"

	"github.com/copse/copse/core/bitvec"
)

// depths holds a weighted depth for each cluster, in preorder: the sum of the
// edge weights on its path from the root of the cluster tree.
//
// The paper stores the weights and sums them. Storing the sums costs about the
// same at the heights of real trees, and with their range minima they also
// answer weighted level ancestors.
type depths struct {
	levels []bitvec.Packed // the depths, then the least of every depthFanout of those, and so on
}

const depthFanout = 16

func newDepths(level bitvec.Packed) depths {
	d := depths{[]bitvec.Packed{level}}
	for n := level.Len(); n > depthFanout; n = level.Len() {
		least := slices.Repeat([]int{1<<56 - 1}, (n+depthFanout-1)/depthFanout)
		for i := range n {
			least[i/depthFanout] = min(least[i/depthFanout], level.Get(i))
		}
		level = bitvec.NewPacked(least)
		d.levels = append(d.levels, level)
	}
	return d
}

func (d *depths) get(cluster int) int { return d.levels[0].Get(cluster) }

// lastAtMost returns the last cluster up to the given one whose depth is at
// most limit. There is one, as the first cluster has depth 0.
func (d *depths) lastAtMost(cluster, limit int) int {
	height, i := 0, cluster
	for d.levels[height].Get(i) > limit {
		if i%depthFanout == 0 {
			height, i = height+1, i/depthFanout
		}
		i--
	}
	for height--; height >= 0; height-- {
		level := &d.levels[height]
		for i = min((i+1)*depthFanout, level.Len()) - 1; level.Get(i) > limit; {
			i--
		}
	}
	return i
}

func (d *depths) AppendBinary(dst []byte) ([]byte, error) { return d.levels[0].AppendBinary(dst) }

func (d *depths) UnmarshalBinary(data []byte) error {
	var level bitvec.Packed
	if level.UnmarshalBinary(data) != nil || level.Len() == 0 || level.Get(0) != 0 {
		return ErrCorrupt
	}
	*d = newDepths(level)
	return nil
}

func (d *depths) IndexBytes() (size int) {
	for _, level := range d.levels[1:] {
		size += level.Bytes()
	}
	return size
}

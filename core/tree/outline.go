package tree

import (
	"github.com/copse/copse/core/bitvec"
	"github.com/copse/copse/core/cluster"
	"github.com/copse/copse/core/parens"
)

// An outline notes the place of each cluster, in postorder as they are cut. At
// the end it is laid out in preorder, as T1, T3 and the sums along them.
type outline struct {
	clusters pile[outlineCluster]
	ports    []outlinePort
}

type outlineCluster struct {
	size, roots uint16
	depth       uint32
	portsEnd    uint32 // its ports end here in outline.ports
}

type outlinePort struct{ index, clusters uint32 }

func (o *outline) add(c *cluster.Cluster) {
	for _, p := range c.Ports {
		o.ports = append(o.ports, outlinePort{uint32(p.Index), uint32(p.Clusters)})
	}
	o.clusters.push(outlineCluster{
		size: uint16(c.Size), roots: uint16(len(c.Roots)), depth: uint32(len(c.Path)), portsEnd: uint32(len(o.ports)),
	})
}

func (o *outline) portsOf(i int) []outlinePort {
	start := uint32(0)
	if i > 0 {
		start = o.clusters.at(i - 1).portsEnd
	}
	return o.ports[start:o.clusters.at(i).portsEnd]
}

// layOut fills in t's size, clusters, runs, degrees, roots and depths. It
// returns the clusters' postorder numbers in preorder.
func (o *outline) layOut(t *Tree) (postorder []uint32, err error) {
	bits, runs, postorder := o.parenthesize()
	if t.clusters, err = parens.New(bits); err != nil {
		return nil, err
	}
	t.runs = bitvec.NewSums(runs)
	t.size = t.runs.Total()

	var unary, borders bitvec.Bits
	roots, depths := make([]uint16, 0, len(postorder)), make([]uint32, len(postorder))
	for c, i := range postorder {
		depths[c] = o.clusters.at(int(i)).depth
		ports, start := o.portsOf(int(i)), unary.Len()
		if len(ports) == 0 {
			unary.Append(true)
		}
		child := c + 1
		for _, p := range ports {
			unary.Grow(int(p.clusters))
			unary.Append(true)
			for range p.clusters {
				roots = append(roots, o.clusters.at(int(postorder[child])).roots)
				pos := t.clusters.Select(child)
				child += (t.clusters.Close(pos) + 1 - pos) / 2
			}
		}
		borders.Grow(unary.Len() - start)
		borders.Set(start)
	}
	t.degrees = degrees{bitvec.NewVector(unary), bitvec.NewVector(borders)}
	t.roots, t.depths = bitvec.NewSums(roots), newDepths(bitvec.NewPacked(depths))
	return postorder, nil
}

// parenthesize writes the cluster tree's parentheses and the run after each,
// from last to first. Read backwards, a postorder gives each cluster before its
// children, and those from right to left.
func (o *outline) parenthesize() (bits bitvec.Bits, runs []uint16, postorder []uint32) {
	n := o.clusters.len
	bits, runs, postorder = bitvec.Zeros(2*n), make([]uint16, 2*n), make([]uint32, n)

	// A visit is a cluster whose ")" is written and whose "(" is not.
	type visit struct {
		cluster int
		ports   []outlinePort // those not yet begun
		end     uint16        // its nodes from here on are in runs already written
		left    uint32        // the clusters still to come under the current port
	}
	var stack []visit
	pos, preorder := 2*n, n
	for i := n - 1; i >= 0; i-- {
		pos--
		if len(stack) > 0 {
			parent := &stack[len(stack)-1]
			if parent.left == 0 { // this is the last cluster of the next port
				port := parent.ports[len(parent.ports)-1]
				after := uint16(port.index) + 1
				runs[pos] = parent.end - after
				*parent = visit{parent.cluster, parent.ports[:len(parent.ports)-1], after, port.clusters}
			}
			parent.left--
		}
		stack = append(stack, visit{cluster: i, ports: o.portsOf(i), end: o.clusters.at(i).size})

		for ; len(stack) > 0; stack = stack[:len(stack)-1] {
			v := stack[len(stack)-1]
			if v.left > 0 || len(v.ports) > 0 {
				break
			}
			pos, preorder = pos-1, preorder-1
			bits.Set(pos)
			runs[pos], postorder[preorder] = v.end, uint32(v.cluster)
		}
	}
	return bits, runs, postorder
}

package nodeset

import "encoding/binary"

// A List is a set whose nodes can be had by their index. Len and At may panic
// with a *tree.Fault, as the tree's own methods do.
type List interface {
	Set
	Len() int
	At(index int) int
}

// ListOf returns s as a list. Unless the tree can index the set itself, that
// takes a pass over it, and a byte or two for each node.
func ListOf(s Set) (List, error) {
	if list, ok := s.(List); ok {
		return list, nil
	}
	list := new(packed)
	return list, s.Each(func(node int) error {
		list.add(node)
		return nil
	})
}

// A packed is a list of ascending numbers, kept as the gaps between them.
type packed struct {
	gaps   []byte // varints
	starts []int  // where each group begins in gaps; its first gap is from 0
	len    int
	last   int
}

const groupSize = 64

func (p *packed) add(node int) {
	if p.len%groupSize == 0 {
		p.starts, p.last = append(p.starts, len(p.gaps)), 0
	}
	p.gaps = binary.AppendUvarint(p.gaps, uint64(node-p.last))
	p.last = node
	p.len++
}

func (p *packed) Len() int { return p.len }

func (p *packed) At(index int) (node int) {
	gaps := p.gaps[p.starts[index/groupSize]:]
	for range index%groupSize + 1 {
		gap, size := binary.Uvarint(gaps)
		node, gaps = node+int(gap), gaps[size:]
	}
	return node
}

func (p *packed) Each(visit func(node int) error) error {
	node, gaps := 0, p.gaps
	for i := range p.len {
		if i%groupSize == 0 {
			node = 0
		}
		gap, size := binary.Uvarint(gaps)
		node, gaps = node+int(gap), gaps[size:]
		if err := visit(node); err != nil {
			return err
		}
	}
	return nil
}

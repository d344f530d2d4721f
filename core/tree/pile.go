package tree

// A pile is a list that grows without moving. The copies that a growing slice leaves
// behind add up to four times its size, and WebAssembly never gives memory back.
type pile[T any] struct {
	chunks [][]T // all but the last are full
	len    int
}

const chunkSize = 1 << 12

func (p *pile[T]) push(item T) {
	switch {
	case p.len == 0:
		p.chunks = [][]T{nil} // a small tree needs only a little
	case p.len%chunkSize == 0:
		p.chunks = append(p.chunks, make([]T, 0, chunkSize))
	}
	last := &p.chunks[len(p.chunks)-1]
	*last, p.len = append(*last, item), p.len+1
}

func (p *pile[T]) at(i int) T { return p.chunks[uint(i)/chunkSize][uint(i)%chunkSize] }

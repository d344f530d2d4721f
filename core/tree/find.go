package tree

import (
	"iter"

	"github.com/copse/copse/core/cluster"
)

// Labeled yields, in order, the preorder numbers in [from, to) of the nodes
// labeled a. It skips the clusters that it knows to lack a: by their part of
// the dictionary, or from having looked at their shape before.
func (t *Tree) Labeled(a Label, from, to int) iter.Seq[int] {
	return func(yield func(int) bool) {
		countIn := t.counter(a)
		t.walk(from, to, func(shape uint32) bool { return countIn(shape) == 0 }, func(r Run) bool {
			for i := range r.rows {
				if r.rows[i].label == a && !yield(r.First+i) {
					return false
				}
			}
			return true
		})
	}
}

// Count returns how many nodes Labeled would yield, in less time.
func (t *Tree) Count(a Label, from, to int) (count int) {
	countIn := t.counter(a)
	t.walk(from, to, func(shape uint32) bool { count += countIn(shape); return true }, func(r Run) bool {
		for i := range r.rows {
			if r.rows[i].label == a {
				count++
			}
		}
		return true
	})
	return count
}

// counter returns a function that counts the nodes labeled a in a shape without
// ports, and decodes each shape at most once to do so.
func (t *Tree) counter(a Label) func(shape uint32) int {
	counts := remember(&t.indexes, &t.indexes.counts, a, func() ([]uint16, int) {
		return make([]uint16, t.dictionary.Len()), 2 * t.dictionary.Len()
	})
	return func(shape uint32) int {
		if counts[shape] > 0 {
			return int(counts[shape]) - 1
		}
		count := t.countInShape(int(shape), a)
		counts[shape] = uint16(count + 1) // at 65,535 this wraps to "unknown", which is still right
		return count
	}
}

func (t *Tree) countInShape(shape int, a Label) (count int) {
	possible, err := t.dictionary.MayHold(shape, a)
	fail(err)
	if !possible {
		return 0
	}
	tokens, _, err := t.dictionary.Tokens(shape)
	fail(err)
	for _, token := range tokens {
		if token.Label() == a && token.Kind() != cluster.Close {
			count++
		}
	}
	return count
}

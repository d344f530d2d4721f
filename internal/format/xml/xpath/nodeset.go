package xpath

import (
	"cmp"
	"iter"
	"math"
	"math/bits"
	"slices"
)

// A nodeSet sorts nodes and removes duplicates. It is a bit vector in which
// only the pages that hold a node exist, so a small set is small, and the set
// of all nodes takes a bit each.
type nodeSet struct {
	pages []*page // ascending
}

const pageNodes = 4096

type page struct {
	first int // a multiple of pageNodes
	words [pageNodes / 64]uint64
}

func collect(nodes iter.Seq[int]) *nodeSet {
	set := new(nodeSet)
	set.addAll(nodes)
	return set
}

func (s *nodeSet) addAll(nodes iter.Seq[int]) {
	for node := range nodes {
		s.add(node)
	}
}

// add adds a node, and reports whether it is new.
func (s *nodeSet) add(node int) bool {
	p := s.page(node - node%pageNodes)
	word, bit := &p.words[node%pageNodes/64], uint64(1)<<(node%64)
	isNew := *word&bit == 0
	*word |= bit
	return isNew
}

func (s *nodeSet) page(first int) *page {
	if n := len(s.pages); n > 0 && s.pages[n-1].first == first {
		return s.pages[n-1]
	}
	i, ok := slices.BinarySearchFunc(s.pages, first, func(p *page, first int) int { return cmp.Compare(p.first, first) })
	if !ok {
		s.pages = slices.Insert(s.pages, i, &page{first: first})
	}
	return s.pages[i]
}

// all yields the nodes in document order.
func (s *nodeSet) all(yield func(int) bool) { s.scan(0, math.MaxInt, yield) }

// scan yields the nodes in [from, to), and reports whether yield wants more.
func (s *nodeSet) scan(from, to int, yield func(int) bool) bool {
	for _, p := range s.pages {
		for i := max(from-p.first, 0) / 64; i < len(p.words); i++ {
			base := p.first + 64*i
			if base >= to {
				return true
			}
			for word := p.words[i]; word != 0; word &= word - 1 {
				if node := base + bits.TrailingZeros64(word); from <= node && node < to && !yield(node) {
					return false
				}
			}
		}
	}
	return true
}

// release frees the pages that lie wholly before a node.
func (s *nodeSet) release(before int) {
	for len(s.pages) > 0 && s.pages[0].first+pageNodes <= before {
		s.pages[0], s.pages = nil, s.pages[1:]
	}
}

// gather returns in document order the nodes that add puts in a set for each
// context. If forward, add gives no node before its context, so the nodes
// before the next context are final and need not wait for the rest.
func gather(contexts iter.Seq[int], forward bool, add func(set *nodeSet, context int)) iter.Seq[int] {
	return func(yield func(int) bool) {
		var set nodeSet
		done := 0
		for context := range contexts {
			if forward {
				if !set.scan(done, context, yield) {
					return
				}
				set.release(context)
				done = context
			}
			add(&set, context)
		}
		set.scan(done, math.MaxInt, yield)
	}
}

// union merges a, which it streams, with the nodes that addOthers puts in a set.
func union(a iter.Seq[int], addOthers func(*nodeSet)) iter.Seq[int] {
	return func(yield func(int) bool) {
		set, done := new(nodeSet), 0
		addOthers(set)
		for node := range a {
			if !set.scan(done, node, yield) || !yield(node) {
				return
			}
			done = node + 1
			set.release(done)
		}
		set.scan(done, math.MaxInt, yield)
	}
}

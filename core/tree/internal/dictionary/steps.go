package dictionary

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/copse/copse/core/cluster"
)

// A step is a token in a context, and how often it came there.
type step struct {
	context context
	token   cluster.Token
	count   uint32
}

// A stepSet numbers steps as they first come. It is a hash table with open addressing,
// because a map lookup for each token would cost more than all other work on the tree.
type stepSet struct {
	steps []step   // by number; step 0 matches nothing
	slots []uint32 // numbers, or 0 where empty
	shift uint     // takes a hash to its slot
}

// These keep a hostile document from making steps collide.
var contextSeed, tokenSeed = rand.Uint64() | 1, rand.Uint64() | 1

// maxLoad is how many slots a step needs, at least. Few then lie away from their own.
const maxLoad = 4

func (s *stepSet) reset() {
	s.steps = append(s.steps[:0], step{context: ^context(0)})
	if clear(s.slots); s.slots == nil {
		s.rehash(1 << 10)
	}
}

func (s *stepSet) rehash(slots int) {
	s.slots, s.shift = make([]uint32, slots), uint(bits.LeadingZeros64(uint64(slots-1)))
	s.steps = slices.Grow(s.steps, slots/maxLoad+1-len(s.steps))
	for i, step := range s.steps[1:] {
		*s.find(step.context, step.token) = uint32(i + 1)
	}
}

func hashStep(c context, t cluster.Token) uint64 {
	x := uint64(c)*contextSeed + uint64(t)*tokenSeed
	return (x ^ x>>32) * 0x9e3779b97f4a7c15
}

// find returns the slot that a step has, or else would have.
func (s *stepSet) find(c context, t cluster.Token) *uint32 {
	for i := int(hashStep(c, t) >> s.shift); ; i = (i + 1) & (len(s.slots) - 1) {
		if n := s.slots[i]; n == 0 || s.steps[n].context == c && s.steps[n].token == t {
			return &s.slots[i]
		}
	}
}

// number returns the number of a step, and adds it if it is new.
func (s *stepSet) number(c context, t cluster.Token) uint32 {
	slot := s.find(c, t)
	if *slot != 0 {
		return *slot
	}
	n := uint32(len(s.steps))
	*slot, s.steps = n, append(s.steps, step{context: c, token: t})
	if maxLoad*int(n) > len(s.slots) {
		s.rehash(4 * len(s.slots))
	}
	return n
}

// A contextSet numbers contexts from 0, as they first come.
type contextSet struct{ set stepSet }

func newContextSet() *contextSet {
	s := new(contextSet)
	s.set.reset()
	return s
}

func (s *contextSet) number(c context) uint32 { return s.set.number(c, 0) - 1 }
func (s *contextSet) at(n int) context        { return s.set.steps[n+1].context }
func (s *contextSet) len() int                { return len(s.set.steps) - 1 }

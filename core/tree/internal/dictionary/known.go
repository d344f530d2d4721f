package dictionary

import (
	"math/bits"
	"slices"

	"github.com/copse/copse/core/cluster"
)

// known remembers shapes, so that one that comes again keeps its number. One
// that was forgotten gets a second number, which costs space and nothing else.
type known struct {
	byHash map[uint64]int // into shapes
	shapes []knownShape
	tokens []cluster.Token
}

type knownShape struct {
	hash       uint64
	shape      int
	start, end uint32 // in tokens
	reused     bool   // since the last thinning
}

// hashTokens takes four tokens to a round, since each round must wait for the one before.
func hashTokens(tokens []cluster.Token) (hash uint64) {
	mix := func(x uint64) uint64 { return bits.RotateLeft64((x+1)*0x9e3779b97f4a7c15, 29) }
	for ; len(tokens) >= 4; tokens = tokens[4:] {
		hash = mix(hash + (uint64(tokens[0]) | uint64(tokens[1])<<32) + mix(uint64(tokens[2])|uint64(tokens[3])<<32))
	}
	for _, t := range tokens {
		hash = mix(hash + uint64(t))
	}
	return hash
}

func (k *known) find(hash uint64, tokens []cluster.Token) (shape int, ok bool) {
	i, ok := k.byHash[hash]
	if !ok || !slices.Equal(k.tokens[k.shapes[i].start:k.shapes[i].end], tokens) {
		return 0, false
	}
	k.shapes[i].reused = true
	return k.shapes[i].shape, true
}

func (k *known) add(s knownShape, tokens []cluster.Token) {
	s.start, s.reused = uint32(len(k.tokens)), false
	k.tokens = append(k.tokens, tokens...)
	s.end = uint32(len(k.tokens))
	k.byHash[s.hash], k.shapes = len(k.shapes), append(k.shapes, s)
}

// thin keeps only shapes that were reused, and frees at least half the room.
// It compacts in place: each shape is added at or before where it was.
func (k *known) thin() {
	shapes, tokens := k.shapes, k.tokens
	k.shapes, k.tokens = shapes[:0], tokens[:0]
	clear(k.byHash)
	for _, s := range shapes {
		if s.reused && len(k.tokens) < len(tokens)/2 {
			k.add(s, tokens[s.start:s.end])
		}
	}
}

package block

import "github.com/copse/copse/core/event"

// A grouper numbers the pairs (parent's label, label) in order of first use.
// Values of one pair resemble each other, so they compress best side by side.
type grouper struct {
	all    map[uint64]uint32
	recent [1 << recentBits]struct { // spares nearly every value the map
		key   uint64
		group uint32
	}
}

const recentBits = 10

func (g *grouper) reset() {
	clear(g.all)
	clear(g.recent[:])
}

// group returns the pair's number. A new pair takes the next one.
func (g *grouper) group(parent, label event.Label) uint32 {
	key := 1<<63 | uint64(parent)<<32 | uint64(label) // never 0, which marks an empty slot
	slot := &g.recent[key*0x9E3779B97F4A7C15>>(64-recentBits)]
	if slot.key != key {
		slot.key, slot.group = key, g.lookup(key)
	}
	return slot.group
}

func (g *grouper) lookup(key uint64) uint32 {
	n, ok := g.all[key]
	if !ok {
		if g.all == nil {
			g.all = make(map[uint64]uint32)
		}
		n = uint32(len(g.all))
		g.all[key] = n
	}
	return n
}

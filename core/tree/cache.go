package tree

import (
	"errors"
	"math/bits"

	"github.com/copse/copse/core/tree/internal/dictionary"
)

// defaultCacheSize holds the tables of about 1.5 million nodes.
const defaultCacheSize = 32 << 20

// A tableCache holds tables within a budget. A shape has one place, given by
// the low bits of its number, so a hit is two loads. Shapes are numbered in
// document order, so neighbours never compete.
type tableCache struct {
	slots        []*table
	hand         int // the next slot to empty
	used, budget int
}

// SetCacheSize empties the cache of decoded clusters, and sets how many bytes
// it may take. A node takes 22, and the default is 32 MB.
func (t *Tree) SetCacheSize(bytes int) {
	// Room for twice the tables that fit, if they have m nodes each.
	slots := min(t.dictionary.Len(), 2*max(bytes, 0)/(96+(rowBytes+linkBytes)*t.options.M)+1)
	t.tables = tableCache{slots: make([]*table, 1<<bits.Len(uint(slots-1))), budget: bytes}
}

// table returns the table of v's cluster. It stays valid after it has left the cache.
func (t *Tree) table(v Node) *table {
	if tb := t.tables.slots[int(v.shape)&(len(t.tables.slots)-1)]; tb != nil && tb.shape == v.shape {
		return tb
	}
	return t.decode(v.shape)
}

func (t *Tree) decode(shape uint32) *table {
	tokens, size, err := t.dictionary.Tokens(int(shape))
	fail(err)
	tb := newTable(shape, tokens, size)

	c := &t.tables
	mask := len(c.slots) - 1
	c.drop(int(shape) & mask)
	for ; c.used > 0 && c.used+tb.bytes() > c.budget; c.hand = (c.hand + 1) & mask {
		c.drop(c.hand)
	}
	c.slots[int(shape)&mask], c.used = tb, c.used+tb.bytes()
	return tb
}

func (c *tableCache) drop(slot int) {
	if tb := c.slots[slot]; tb != nil {
		c.slots[slot], c.used = nil, c.used-tb.bytes()
	}
}

// fail raises an error of the dictionary as a Fault.
func fail(err error) {
	require(!errors.Is(err, dictionary.ErrCorrupt))
	if err != nil {
		panic(&Fault{err})
	}
}

// Memory returns the bytes that the tree holds now: its skeleton with all
// directories, the pages that it has read, and its caches.
func (t *Tree) Memory() int {
	size := t.dictionary.Memory() + t.tables.used + 8*len(t.tables.slots) + t.indexes.bytes
	for _, part := range t.parts {
		size += part.Bytes + part.IndexBytes
	}
	return size - t.directory.PageBytes.Total() // a part, but counted as far as it was read
}

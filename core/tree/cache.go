package tree

import (
	"errors"
	"math/bits"

	"github.com/copse/copse/core/tree/internal/dictionary"
)

// defaultCacheSize holds the tables of about 1.5 million nodes.
const defaultCacheSize = 32 << 20

// A tableCache holds tables within a budget. A shape has one place, given by
// the low bits of its number, so a hit needs no search. Shapes are numbered in
// document order, so neighbours never compete.
type tableCache struct {
	slots        []cacheSlot
	hand         int // the next slot to empty
	used, budget int // in bytes of tables
}

// A cacheSlot repeats its table's rows, which saves the commonest operations a load
// that mostly misses the processor's cache.
type cacheSlot struct {
	key   uint32 // one more than the shape, so that an empty slot matches none
	rows  []row
	table *table
}

const slotBytes = 40

// SetCacheSize empties the cache of decoded clusters, and sets how many bytes
// it may take. A node takes 22, and the default is 32 MB.
func (t *Tree) SetCacheSize(bytes int) {
	// Room for twice the tables that fit, if they have m nodes each.
	slots := min(t.dictionary.Len(), 2*max(bytes, 0)/tableBytes(t.options.M, 0)+1)
	slots = 1 << bits.Len(uint(slots-1))
	t.tables = tableCache{slots: make([]cacheSlot, slots), budget: bytes - slots*slotBytes}
}

// table returns the table of v's cluster. It stays valid after it has left the cache.
func (t *Tree) table(v Node) *table { return t.cached(v.shape).table }

// rows returns the rows of that table.
func (t *Tree) rows(v Node) []row { return t.cached(v.shape).rows }

func (t *Tree) cached(shape uint32) *cacheSlot {
	s := &t.tables.slots[int(shape)&(len(t.tables.slots)-1)]
	if s.key != shape+1 {
		t.decode(shape, s)
	}
	return s
}

func (t *Tree) decode(shape uint32, into *cacheSlot) {
	tokens, size, err := t.dictionary.Tokens(int(shape))
	fail(err)
	tb, c := newTable(tokens, size), &t.tables
	c.empty(into)
	for ; c.used > 0 && c.used+tb.bytes() > c.budget; c.hand = (c.hand + 1) & (len(c.slots) - 1) {
		c.empty(&c.slots[c.hand])
	}
	*into, c.used = cacheSlot{shape + 1, tb.nodes, tb}, c.used+tb.bytes()
}

func (c *tableCache) empty(s *cacheSlot) {
	if s.table != nil {
		c.used -= s.table.bytes()
		*s = cacheSlot{}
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
	size := t.dictionary.Memory() + t.tables.used + slotBytes*len(t.tables.slots) + t.indexes.bytes
	for _, part := range t.parts {
		size += part.Bytes + part.IndexBytes
	}
	return size - t.directory.PageBytes.Total() // a part, but counted as far as it was read
}

package blob

import "container/list"

// An lru keeps the most recently used values that fit in its budget, and always
// the latest. It never reuses a value, so an evicted one stays valid.
type lru[V any] struct {
	budget, used int
	order        list.List // of *lruEntry[V], the latest first
	index        map[int]*list.Element
}

type lruEntry[V any] struct {
	key, size int
	value     V
}

func (c *lru[V]) get(key int) (value V, ok bool) {
	e := c.index[key]
	if e == nil {
		return value, false
	}
	c.order.MoveToFront(e)
	return e.Value.(*lruEntry[V]).value, true
}

// put adds a value, or replaces it and its size.
func (c *lru[V]) put(key int, value V, size int) {
	if c.index == nil {
		c.index = make(map[int]*list.Element)
	}
	if e := c.index[key]; e != nil {
		c.remove(e)
	}
	c.index[key] = c.order.PushFront(&lruEntry[V]{key, size, value})
	c.used += size
	c.setBudget(c.budget)
}

func (c *lru[V]) setBudget(budget int) {
	c.budget = budget
	for c.used > budget && c.order.Len() > 1 {
		c.remove(c.order.Back())
	}
}

func (c *lru[V]) remove(e *list.Element) {
	entry := c.order.Remove(e).(*lruEntry[V])
	delete(c.index, entry.key)
	c.used -= entry.size
}

// Package gallop is binary search for an answer that is expected near the start.
package gallop

import "sort"

// Search is [sort.Search], but looks no further than twice the index that it returns.
func Search(n int, f func(int) bool) int {
	from, to := 0, 0
	for to < n && !f(to) {
		from, to = to+1, 2*to+1
	}
	return from + sort.Search(min(to, n)-from, func(i int) bool { return f(from + i) })
}

package xpath

import "iter"

// Every iterator in this package can be run more than once, and starts afresh.

func none(func(int) bool) {}

func only[T any](one T) iter.Seq[T] {
	return func(yield func(T) bool) { yield(one) }
}

func first[T any](several iter.Seq[T]) (one T, ok bool) {
	for one := range several {
		return one, true
	}
	return one, false
}

func length[T any](several iter.Seq[T]) int {
	n := 0
	for range several {
		n++
	}
	return n
}

func some(nodes iter.Seq[int], holds func(node int) bool) bool {
	for node := range nodes {
		if holds(node) {
			return true
		}
	}
	return false
}

func where(nodes iter.Seq[int], keep func(node int) bool) iter.Seq[int] {
	return func(yield func(int) bool) {
		for node := range nodes {
			if keep(node) && !yield(node) {
				return
			}
		}
	}
}

func concat(a, b iter.Seq[int]) iter.Seq[int] {
	return func(yield func(int) bool) {
		if !some(a, func(node int) bool { return !yield(node) }) {
			b(yield)
		}
	}
}

// flatten returns what each context leads to, one context after another.
func flatten(contexts iter.Seq[int], from func(context int) iter.Seq[int]) iter.Seq[int] {
	return func(yield func(int) bool) {
		for context := range contexts {
			for node := range from(context) {
				if !yield(node) {
					return
				}
			}
		}
	}
}

// converted applies a function to each of several nodes or values.
func converted[A, R any](several func(focus) iter.Seq[A], function func(A) R) func(focus) iter.Seq[R] {
	return func(f focus) iter.Seq[R] {
		return func(yield func(R) bool) {
			several(f)(func(one A) bool { return yield(function(one)) })
		}
	}
}

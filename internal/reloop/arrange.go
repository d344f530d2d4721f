package reloop

import (
	"cmp"
	"iter"
	"slices"
)

// A region is a loop, or the whole function.
type region struct {
	items   []*segment // in their new order; the head of an inner loop stands for that loop
	resumed bool       // a goroutine may resume somewhere in it
	ready   []*segment // items that may be placed next
}

// flow is what a segment knows of the function's graph.
type flow struct {
	first, last int        // its number in a depth-first search, from 1, and that of its last descendant
	before      []*segment // those that lead to it, other than from the loop that it heads
	latches     []*segment // and those in that loop
	placed      int        // how many of before

	head *segment // of the innermost loop round it, not counting its own
	loop *region  // its own
}

// successors yields where s may lead, once for each branch.
func (s *segment) successors() iter.Seq[*segment] {
	return func(yield func(*segment) bool) {
		for _, step := range s.steps {
			if step.to != nil && !yield(step.to) {
				return
			}
		}
		if s.next != nil {
			yield(s.next)
		}
	}
}

// descendsFrom reports whether the search came to s through t, or s is t.
func (s *segment) descendsFrom(t *segment) bool { return t.first <= s.first && s.first <= t.last }

// arrange orders segments so that each loop lies together, and every jump goes forward or to
// the head of a loop round it. It drops those that are never reached. It fails if a loop
// can be jumped into other than at its head, which takes a goto.
func arrange(segments []*segment) (top *region, ok bool) {
	reached := search(segments)
	for _, s := range slices.Backward(reached) { // Inner loops come first.
		if len(s.latches) > 0 && !s.findLoop() {
			return nil, false
		}
	}
	top = new(region)
	for _, s := range reached {
		if len(s.before) == 0 {
			top.ready = append(top.ready, s)
		}
	}
	top.place(top)
	return top, top.items[0] == segments[0]
}

// search returns the segments that can be reached, in depth-first order, and notes what leads to each.
func search(segments []*segment) (reached []*segment) {
	var visit func(s *segment)
	visit = func(s *segment) {
		reached = append(reached, s)
		s.first = len(reached)
		for t := range s.successors() {
			if t.first == 0 {
				visit(t)
			}
			if t.last == 0 {
				t.latches = append(t.latches, s)
			} else {
				t.before = append(t.before, s)
			}
		}
		s.last = len(reached)
	}
	for _, s := range segments {
		if s.resumed && s.first == 0 {
			visit(s)
		}
	}
	return reached
}

// findLoop claims all that lies between s and its latches, and reports whether s is the only way in.
func (s *segment) findLoop() bool {
	s.loop = new(region)
	for todo := slices.Clone(s.latches); len(todo) > 0; {
		t := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for t.head != nil {
			t = t.head
		}
		if !t.descendsFrom(s) {
			return false
		}
		if t != s {
			t.head, todo = s, append(todo, t.before...)
		}
	}
	return true
}

// place orders r's items, each after all that lead to it, and otherwise as Go had them.
func (r *region) place(top *region) {
	for len(r.ready) > 0 {
		s := slices.MinFunc(r.ready, func(a, b *segment) int { return cmp.Compare(a.index, b.index) })
		r.ready = slices.DeleteFunc(r.ready, func(t *segment) bool { return t == s })
		r.items = append(r.items, s)
		for t := range s.successors() {
			if s.descendsFrom(t) {
				continue
			}
			if t.placed++; t.placed == len(t.before) {
				home := top
				if t.head != nil {
					home = t.head.loop
				}
				home.ready = append(home.ready, t)
			}
		}
		if s.loop != nil {
			s.loop.place(top)
		}
		r.resumed = r.resumed || s.leadsToResumed()
	}
}

// leadsToResumed reports whether a goroutine may resume at s, or in the loop that it heads.
func (s *segment) leadsToResumed() bool { return s.resumed || s.loop != nil && s.loop.resumed }

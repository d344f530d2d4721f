package xpath

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// items compiles an expression of any type as a sequence of values. Like a
// node-set, a sequence yields its values as it finds them.
func (e *evaluator) items(x syntax.Expr) itemsFunc {
	switch x.Type() {
	case syntax.Nodes:
		return converted(e.nodes(x), func(node int) item { return item{kind: syntax.Nodes, text: e.text(node)} })
	case syntax.Number:
		return mapped(mapped(e.number(x), numberItem), only[item])
	case syntax.String:
		return mapped(mapped(e.string(x), stringItem), only[item])
	case syntax.Boolean:
		return mapped(mapped(e.boolean(x), booleanItem), only[item])
	case syntax.Values:
	}
	switch x := x.(type) {
	case syntax.Item:
		return func(f focus) iter.Seq[item] { return only(*f.item) }
	case syntax.Sequence:
		return e.sequence(x.Parts)
	case syntax.Map:
		return e.mapItems(x)
	case syntax.Filter:
		return e.filterItems(x)
	case syntax.Binary:
		left, right, holds := e.exists(x.Left), e.exists(x.Right), e.compareValues(x)
		return e.optional(x, func(f focus) (item, bool) { return booleanItem(holds(f)), left(f) && right(f) })
	}
	return e.itemsCall(x.(syntax.Call))
}

func (e *evaluator) itemsCall(call syntax.Call) itemsFunc {
	switch arg := call.Args[0]; call.Name {
	case "tokenize":
		return e.tokenize(call)
	case "distinct-values":
		return mapped(e.items(arg), distinct)
	case "abs":
		numbers := e.numbers(arg)
		return e.optional(call, func(f focus) (item, bool) {
			n, ok := first(numbers(f))
			return numberItem(math.Abs(n)), ok
		})
	case "avg":
		numbers := e.numbers(arg)
		return e.optional(call, func(f focus) (item, bool) { return mean(numbers(f)) })
	default: // min and max
		items := e.items(arg)
		return e.optional(call, func(f focus) (item, bool) { return extremeItem(items(f), call.Name == "max") })
	}
}

// optional compiles x, which gives one value or none.
func (e *evaluator) optional(x syntax.Expr, compute func(focus) (item, bool)) itemsFunc {
	return cached(e, x, func(f focus) iter.Seq[item] {
		if it, ok := compute(f); ok {
			return only(it)
		}
		return func(func(item) bool) {}
	})
}

// numbers compiles each node or value of an expression as a number.
func (e *evaluator) numbers(x syntax.Expr) func(focus) iter.Seq[float64] {
	if x.Type() == syntax.Nodes {
		return converted(e.nodes(x), e.textNumber)
	}
	return converted(e.items(x), item.toNumber)
}

func (e *evaluator) exists(x syntax.Expr) booleanFunc {
	if x.Type() == syntax.Nodes {
		return e.boolean(x)
	}
	return ofFirst(e.items(x), func(item) bool { return true }, false)
}

func (e *evaluator) sequence(list []syntax.Expr) itemsFunc {
	parts := compileAll(list, e.items)
	return func(f focus) iter.Seq[item] {
		return func(yield func(item) bool) {
			for _, part := range parts {
				for it := range part(f) {
					if !yield(it) {
						return
					}
				}
			}
		}
	}
}

// filterItems holds what each predicate but the last lets through, so that a long
// row of them takes no stack.
func (e *evaluator) filterItems(x syntax.Filter) itemsFunc {
	input, predicates := e.items(x.Input), e.predicates(x.Predicates)
	return func(f focus) iter.Seq[item] {
		items := input(f)
		for i, p := range predicates {
			if i > 0 {
				items = hold(items)
			}
			items = e.keepItems(f.node, items, p)
		}
		return items
	}
}

func (e *evaluator) keepItems(node int, items iter.Seq[item], p predicate) iter.Seq[item] {
	return func(yield func(item) bool) {
		f, places := focus{node: node}, span{0, math.MaxInt}
		if p.isRange() {
			places = e.span(p, func() int { return length(items) })
		} else if p.needsSize {
			f.size = length(items)
		}
		for it := range items {
			if f.item, f.position = &it, f.position+1; f.position > places.to {
				return
			}
			e.tick(node)
			e.nesting++
			holds := f.position > places.from && (p.isRange() || p.holds(f))
			e.nesting--
			if holds && !yield(it) {
				return
			}
		}
	}
}

func (e *evaluator) join(args []syntax.Expr) stringFunc {
	items, separator := e.items(args[0]), constant("")
	if len(args) > 1 {
		separator = e.string(args[1])
	}
	return func(f focus) string {
		var b strings.Builder
		gap, before := separator(f), ""
		for it := range items(f) {
			b.WriteString(before)
			b.WriteString(it.String())
			bounded(b.String())
			before = gap
		}
		return b.String()
	}
}

func mean(numbers iter.Seq[float64]) (item, bool) {
	total, count := 0.0, 0.0
	for n := range numbers {
		total, count = total+n, count+1
	}
	return numberItem(total / count), count > 0
}

// extremeItem returns the least or the greatest. It takes the text of nodes for
// numbers, and one that is none makes the result NaN.
func extremeItem(items iter.Seq[item], greatest bool) (best item, found bool) {
	for it := range items {
		if it.kind == syntax.Nodes || found && it.kind != best.kind {
			it, best = numberItem(it.toNumber()), numberItem(best.toNumber())
		}
		if math.IsNaN(it.number) || found && math.IsNaN(best.number) {
			return numberItem(math.NaN()), true
		}
		if !found || (it.number > best.number || it.text > best.text) == greatest {
			best, found = it, true
		}
	}
	return best, found
}

// maxHeld bounds the bytes of values that a sequence keeps in memory.
const maxHeld = 256 << 20

var errTooMany = fmt.Errorf("the expression needs over %d MB of values at once", maxHeld>>20)

// A budget counts the bytes of values that are kept.
type budget int

func (b *budget) spend(it item) {
	if *b += budget(len(it.text) + entryBytes); *b > maxHeld {
		check(errTooMany)
	}
}

func hold(items iter.Seq[item]) iter.Seq[item] {
	var (
		held  []item
		spent budget
	)
	for it := range items {
		spent.spend(it)
		held = append(held, it)
	}
	return slices.Values(held)
}

// An itemSet holds distinct values, in the order in which they came.
type itemSet struct {
	items []item
	keys  map[string]bool // made once there are too many items to look through
	mixed bool            // not all are text
	spent budget
}

const fewItems = 8

// key is the same for equal values. No text has the byte 0xFF.
func (it item) key() string {
	if it.isText() {
		return it.text
	}
	return "\xff" + it.String()
}

func (s *itemSet) has(it item) bool {
	key := it.key()
	if s.keys != nil {
		return s.keys[key]
	}
	for _, other := range s.items {
		if other.key() == key {
			return true
		}
	}
	return false
}

// add adds a value, and reports whether it is new.
func (s *itemSet) add(it item) bool {
	if s.has(it) {
		return false
	}
	s.spent.spend(it)
	s.items, s.mixed = append(s.items, it), s.mixed || !it.isText()
	if len(s.items) == fewItems {
		s.keys = map[string]bool{}
	}
	if s.keys != nil {
		for _, unkeyed := range s.items[len(s.keys):] {
			s.keys[unkeyed.key()] = true
		}
	}
	return true
}

func collectItems(items iter.Seq[item]) *itemSet {
	set := new(itemSet)
	for it := range items {
		set.add(it)
	}
	return set
}

func distinct(items iter.Seq[item]) iter.Seq[item] {
	return func(yield func(item) bool) {
		var seen itemSet
		items(func(it item) bool { return !seen.add(it) || yield(it) })
	}
}

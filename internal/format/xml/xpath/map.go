package xpath

import (
	"iter"
	"slices"

	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// mapNodes compiles a step such as (a | b).
func (e *evaluator) mapNodes(x syntax.Map) nodesFunc {
	x = seekBelow(x)
	input, sized, forward := e.nodes(x.Input), needsOf(x.Each)&needsSize != 0, goesForward(x.Each)
	e.nesting++
	each := e.nodes(x.Each)
	e.nesting--
	return func(outer focus) iter.Seq[int] {
		return func(yield func(int) bool) {
			contexts, f := input(outer), focus{}
			if sized {
				f.size = length(contexts)
			}
			gather(contexts, forward, func(set *nodeSet, context int) {
				f.node, f.position = context, f.position+1
				e.tick(context)
				e.nesting++
				set.addAll(each(f))
				e.nesting--
			})(yield)
		}
	}
}

// mapItems compiles a step such as name().
func (e *evaluator) mapItems(x syntax.Map) itemsFunc {
	input, sized := e.nodes(x.Input), needsOf(x.Each)&needsSize != 0
	e.nesting++
	each := e.items(x.Each)
	e.nesting--
	return func(outer focus) iter.Seq[item] {
		return func(yield func(item) bool) {
			contexts, f, more := input(outer), focus{}, true
			if sized {
				f.size = length(contexts)
			}
			contexts(func(context int) bool {
				f.node, f.position = context, f.position+1
				e.tick(context)
				e.nesting++
				each(f)(func(it item) bool { more = yield(it); return more })
				e.nesting--
				return more
			})
		}
	}
}

// branches returns the paths of a union, if all are relative.
func branches(x syntax.Expr) (paths []syntax.Path, ok bool) {
	operands := []syntax.Expr{x}
	if b, ok := x.(syntax.Binary); ok {
		operands, _ = b.Chain()
	}
	for _, operand := range operands {
		path, ok := operand.(syntax.Path)
		if !ok || path.Start != (syntax.Context{}) {
			return nil, false
		}
		paths = append(paths, path)
	}
	return paths, true
}

// goesForward reports whether x is sure to give no node before its context.
func goesForward(x syntax.Expr) bool {
	paths, ok := branches(x)
	for _, path := range paths {
		ok = ok && !slices.ContainsFunc(path.Steps, func(s syntax.Step) bool { return !isForward(s.Axis) })
	}
	return ok
}

// seekBelow rewrites //(a | b) as /(.//a | .//b), which visits only the nodes of those names.
func seekBelow(x syntax.Map) syntax.Map {
	input, _ := x.Input.(syntax.Path)
	paths, ok := branches(x.Each)
	if !ok || len(input.Steps) != 1 || !takesWhole(input.Steps[0], syntax.DescendantOrSelf) {
		return x
	}
	var union syntax.Expr
	for _, path := range paths {
		if path.Steps = slices.Concat(input.Steps, path.Steps); union == nil {
			union = path
		} else {
			union = syntax.Binary{Op: "|", Left: union, Right: path}
		}
	}
	return syntax.Map{Input: input.Start, Each: union}
}

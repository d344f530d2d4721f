package xpath

import (
	"iter"
	"slices"

	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// nodes compiles a node-set.
func (e *evaluator) nodes(x syntax.Expr) nodesFunc { return e.held(x, e.compileNodes(x, true)) }

// unordered compiles a node-set for a caller to whom the order is nothing. It
// lets [preceding-sibling::a] stop at the nearest a.
func (e *evaluator) unordered(x syntax.Expr) nodesFunc { return e.held(x, e.compileNodes(x, false)) }

// held keeps the nodes of a path inside a predicate, if they are the same each time.
func (e *evaluator) held(x syntax.Expr, nodes nodesFunc) nodesFunc {
	if e.nesting == 0 || needsOf(x) != 0 {
		return nodes
	}
	return cached(e, x, func(f focus) iter.Seq[int] {
		return where(collect(nodes(f)).all, func(node int) bool { e.tick(node); return true })
	})
}

func (e *evaluator) compileNodes(x syntax.Expr, ordered bool) nodesFunc {
	switch x := x.(type) {
	case syntax.Root:
		return func(f focus) iter.Seq[int] { return e.roots(f.node) }
	case syntax.Binary:
		operands, _ := x.Chain()
		sets := compileAll(operands, e.nodes)
		return func(f focus) iter.Seq[int] {
			return union(sets[0](f), func(set *nodeSet) {
				for _, other := range sets[1:] {
					set.addAll(other(f))
				}
			})
		}
	case syntax.Filter:
		input, predicates := e.nodes(x.Input), e.predicates(x.Predicates)
		return func(f focus) iter.Seq[int] { return e.filter(input(f), predicates) }
	case syntax.Map:
		return e.mapNodes(x)
	case syntax.Path:
		return e.path(x.Start, simplify(x.Steps), ordered)
	}
	return func(f focus) iter.Seq[int] { return e.contexts(f.node) }
}

// maxPipeline is the most steps or predicates that stream into each other. Each takes stack,
// and the path to a node can have a million.
const maxPipeline = 32

func (e *evaluator) path(start syntax.Expr, steps []syntax.Step, ordered bool) nodesFunc {
	input, contexts := e.nodes(start), nested
	fromOne := start == (syntax.Root{}) || start == (syntax.Context{})
	if fromOne {
		contexts = single
	}
	compiled := make([]*step, len(steps))
	for i, s := range steps {
		compiled[i] = e.compileStep(s, contexts, ordered || i < len(steps)-1)
		contexts = compiled[i].results()
	}
	follow := func(nodes iter.Seq[int]) iter.Seq[int] {
		for i := range compiled {
			if i > 0 && i%maxPipeline == 0 {
				nodes = collect(nodes).all
			}
			nodes = compiled[i].apply(nodes)
		}
		return nodes
	}
	general := mapped(input, follow)
	if e.files.Many && fromOne { // in each of several files
		general = func(f focus) iter.Seq[int] {
			return flatten(input(f), func(node int) iter.Seq[int] { return follow(only(node)) })
		}
	}
	if start != (syntax.Context{}) || len(steps) != 1 || len(steps[0].Predicates) > 0 || !compiled[0].findsInOrder() {
		return general
	}
	// Most paths in predicates are such as @size. They run for every node, so they do without a pipeline.
	s := compiled[0]
	return func(f focus) iter.Seq[int] {
		if !e.inXML(f.node) {
			return general(f)
		}
		return e.walk(s.axis, s.test, f.node)
	}
}

// simplify rewrites steps into ones that give the same nodes sooner. Above all
// it keeps // from visiting every node, so that the tree can seek a label.
func simplify(steps []syntax.Step) []syntax.Step {
	var result []syntax.Step
	for _, s := range steps {
		if takesWhole(s, syntax.Self) {
			continue
		}
		n := len(result) - 1
		below, ok := axisBelow[s.Axis]
		switch {
		case !ok || n < 0 || !takesWhole(result[n], syntax.DescendantOrSelf):
			result = append(result, s)
		case slices.ContainsFunc(s.Predicates, isPositional):
			// Positions count within a parent: //a[2] is descendant::a/../a[2].
			result = append(result[:n], syntax.Step{Axis: below, Test: s.Test}, syntax.Step{Axis: syntax.Parent}, s)
		default:
			result[n] = syntax.Step{Axis: below, Test: s.Test, Predicates: s.Predicates}
		}
	}
	return result
}

// axisBelow gives the axis that stands for // followed by another.
var axisBelow = map[syntax.Axis]syntax.Axis{syntax.Child: syntax.Descendant, syntax.Attribute: descendantAttribute}

// takesWhole reports whether s is axis::node().
func takesWhole(s syntax.Step, axis syntax.Axis) bool {
	return s.Axis == axis && s.Test.Kind == syntax.AnyNode && len(s.Predicates) == 0
}

// count compiles the size of a node-set or a sequence. Where a path ends in a bare name, the
// tree counts the nodes without listing them.
func (e *evaluator) count(x syntax.Expr) func(focus) int {
	if x.Type() != syntax.Nodes {
		return mapped(e.items(x), length[item])
	}
	if path, ok := x.(syntax.Path); ok {
		if count := e.countLastStep(path.Start, simplify(path.Steps)); count != nil {
			return count
		}
	}
	nodes := e.unordered(x)
	return func(f focus) int { return length(nodes(f)) }
}

// countLastStep returns nil if the tree cannot count the last step.
func (e *evaluator) countLastStep(start syntax.Expr, steps []syntax.Step) func(focus) int {
	if len(steps) == 0 || len(steps[len(steps)-1].Predicates) > 0 {
		return nil
	}
	steps, final := steps[:len(steps)-1], steps[len(steps)-1]
	t := e.compileTest(final.Axis, final.Test)
	var count func(context int) int
	narrow := func(contexts iter.Seq[int]) iter.Seq[int] { return contexts }
	switch {
	case final.Axis == syntax.Descendant || final.Axis == descendantAttribute:
		narrow = e.outermost
		count = func(context int) int { return e.countBetween(context+1, e.end(context), t) }
	case final.Axis == syntax.Child && t.single:
		count = func(context int) int { return e.tree.LabeledDegree(e.at(context), t.label) }
	case final.Axis == syntax.PrecedingSibling && t.single && len(steps) == 0 && start == (syntax.Context{}):
		count = func(context int) int { return e.tree.LabeledChildRank(e.at(context), t.label) }
	default:
		return nil
	}
	contexts := e.path(start, steps, true)
	return func(f focus) int {
		total := 0
		for context := range narrow(contexts(f)) {
			total += count(context)
		}
		return total
	}
}

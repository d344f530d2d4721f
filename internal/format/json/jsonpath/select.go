package jsonpath

// This file selects nodes in the order of the RFC, which may repeat them.

import (
	"regexp"
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

// An evaluator evaluates expressions in one document.
type evaluator struct {
	model
	files *format.Files
	named map[*name][]tree.Label
	keyed []tree.Label // of the members whose keys are stored as values

	// What is the same at every node that a filter tests is worked out once for each file.
	constantsOf int // the root of that file
	constants   map[constant]value
	patterns    map[*call]pattern

	poll      func(reached int) error
	steps     int // since the last poll
	filtering int // how many filters are being evaluated
	reached   int // by the outermost path
}

type pattern struct {
	source string
	regexp *regexp.Regexp // nil if the source is not valid
}

func newEvaluator(env format.Env) *evaluator {
	e := &evaluator{
		model: newModel(env.Doc), files: format.NewFiles(env.Doc), poll: env.Poll,
		named: map[*name][]tree.Label{}, constants: map[constant]value{}, patterns: map[*call]pattern{},
	}
	e.keyed = e.labels(label.Keyed, "")
	return e
}

// tick counts a step that has reached v, and polls now and then.
func (e *evaluator) tick(v tree.Node) {
	const pollEvery = 1 << 12
	if e.steps++; e.steps < pollEvery || e.poll == nil {
		return
	}
	if e.steps = 0; e.filtering == 0 {
		e.reached = max(e.reached, e.t.Preorder(v))
	}
	must(e.poll(e.reached))
}

// A visitor is given nodes until it returns false. A function that takes one
// returns false if that happened.
type visitor = func(tree.Node) bool

// A walk is a way to follow segments from a node: in the RFC's order, or the document's.
type walk func(e *evaluator, v tree.Node, segments []segment, visit visitor) bool

const formatName = "json"

// run evaluates a query. Given a folder, it does so in every JSON file there.
func (e *evaluator) run(q *query, current tree.Node, rest walk, visit visitor) {
	if q.start != fromRoot && !e.isRoot(current) {
		e.follow(q, current, rest, visit)
		return
	}
	onward := func(v tree.Node) bool { return e.follow(q, v, rest, visit) }
	for file := range e.files.At(e.t.Preorder(current), formatName) {
		top := e.top(file.Root)
		eachRecord := q.start == fromInput && top == file.Root && q.beginsWithName()
		if e.tick(top); eachRecord && !e.all(top, onward) || !eachRecord && !onward(top) {
			return
		}
	}
}

// follow follows a query's segments from a node. It takes the singular first ones in a
// loop, since the path of a deep node has very many.
func (e *evaluator) follow(q *query, current tree.Node, rest walk, visit visitor) bool {
	var buffers [2][2]tree.Node
	nodes, next := append(buffers[0][:0], current), buffers[1][:0]
	singular := q.singularSteps()
	for _, s := range q.segments[:singular] {
		for _, v := range nodes {
			next = e.appendDirect(next, v, s.selectors[0])
		}
		nodes, next = next, nodes[:0]
	}
	for _, v := range nodes {
		if !rest(e, v, q.segments[singular:], visit) {
			return false
		}
	}
	return true
}

// beginsWithName tells a path of jq that is meant for each record from one that is meant for their array.
func (q *query) beginsWithName() bool {
	if len(q.segments) == 0 {
		return true
	}
	_, ok := q.segments[0].selectors[0].(*name)
	return ok
}

// listed is the walk in the RFC's order.
func (e *evaluator) listed(v tree.Node, segments []segment, visit visitor) bool {
	if len(segments) == 0 {
		return visit(v)
	}
	onward := func(child tree.Node) bool { return e.listed(child, segments[1:], visit) }
	from := func(parent tree.Node) bool {
		for _, s := range segments[0].selectors {
			if !e.selected(parent, s, onward) {
				return false
			}
		}
		return true
	}
	if !segments[0].descends {
		return from(v)
	}
	first := e.t.Preorder(v)
	for run := range e.t.Runs(first, first+e.t.SubtreeSize(v)) {
		for i := range run.Len() {
			if e.tick(run.Node(i)); !e.doc.Name(run.Label(i)).Valued && !from(run.Node(i)) {
				return false
			}
		}
	}
	return true
}

// selected visits the children of v that one selector selects.
func (e *evaluator) selected(v tree.Node, s selector, visit visitor) bool {
	switch s := s.(type) {
	case wildcard:
		return e.all(v, visit)
	case filter:
		return e.all(v, func(child tree.Node) bool { return !e.passes(s, child) || visit(child) })
	case slice:
		return e.sliced(v, s, visit)
	}
	var buffer [2]tree.Node
	return visitAll(e.appendDirect(buffer[:0], v, s), visit)
}

func visitAll(nodes []tree.Node, visit visitor) bool {
	for _, v := range nodes {
		if !visit(v) {
			return false
		}
	}
	return true
}

func (e *evaluator) all(v tree.Node, visit visitor) bool {
	for child := range e.children(v) {
		if e.tick(child); !visit(child) {
			return false
		}
	}
	return true
}

func (e *evaluator) sliced(v tree.Node, s slice, visit visitor) bool {
	if kind(e.label(v)) != label.Array || s.step == 0 {
		return true
	}
	low, high := s.bounds(e.length(v))
	i := low
	if s.step < 0 {
		i = high
	}
	for ; low <= i && i <= high; i += s.step {
		item, _ := e.item(v, i)
		if e.tick(item); !visit(item) {
			return false
		}
	}
	return true
}

// appendDirect appends the children of v that a name or an index selects.
func (e *evaluator) appendDirect(dst []tree.Node, v tree.Node, s selector) []tree.Node {
	if s, ok := s.(*name); ok {
		return e.appendMembers(dst, v, s)
	}
	if item, ok := e.item(v, int64(s.(index))); ok {
		dst = append(dst, item)
	}
	return dst
}

// appendMembers looks at the other members only if some have their keys stored as values.
func (e *evaluator) appendMembers(dst []tree.Node, v tree.Node, s *name) []tree.Node {
	start := len(dst)
	if slices.ContainsFunc(e.keyed, func(a tree.Label) bool { return e.t.LabeledDegree(v, a) > 0 }) {
		for child := range e.children(v) {
			if e.tick(child); e.key(child) == s.key {
				dst = append(dst, child)
			}
		}
	} else {
		dst = e.appendLabeled(dst, v, e.labelsOf(s))
	}
	switch {
	case s.only == 0:
		return dst
	case s.only > len(dst)-start:
		return dst[:start]
	}
	return append(dst[:start], dst[start+s.only-1])
}

func (e *evaluator) labelsOf(s *name) []tree.Label {
	labels, ok := e.named[s]
	if !ok {
		labels = e.labels(label.Named, s.key)
		e.named[s] = labels
	}
	return labels
}

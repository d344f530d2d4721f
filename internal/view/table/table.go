package table

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A Table is a [Spec] that is compiled for a document. Like the document, it is
// not safe for concurrent use, and it is of no use after an error.
type Table struct {
	doc    format.Document
	spec   Spec
	router *router

	sources []*source // one for each distinct expression
	byExpr  map[string]*source

	columns []*source
	filters []filter
	where   []format.Bound
	keys    []*source
	each    *source // nil unless a node may have several rows

	computed []byte // the values of expressions, in the current record
	scratch  []byte
}

// A source is an expression, and its values in the current record.
type source struct {
	route   format.Route
	climber *climber     // set if the route leaves the record
	bound   format.Bound // set if the expression is no route

	nodesOnly bool // the values have no text
	inEach    bool // the route passes through the repeating child

	values []value
	cell   []value // those of them that are in the current row
}

// maxSteps bounds the routes that are followed by recursion.
const maxSteps = 200

// Open compiles a table. A fault in the spec is a [*Problem].
func Open(doc format.Document, spec Spec) (_ *Table, err error) {
	defer tree.Recover(&err)
	t := &Table{doc: doc, spec: spec, router: newRouter(doc), byExpr: map[string]*source{}}
	if err := checkRows(doc, spec.Rows); err != nil {
		return nil, err
	}
	if err := t.compileEach(); err != nil {
		return nil, err
	}
	for i, c := range spec.Columns {
		s, err := t.source(c.Expr)
		if err != nil {
			return nil, problem(InColumn, i, c.Expr, err)
		}
		t.columns = append(t.columns, s)
	}
	for i, f := range spec.Filters {
		compiled, err := compileFilter(f)
		if err == nil {
			compiled.source, err = t.source(f.Expr)
		}
		if err != nil {
			return nil, problem(InFilter, i, f.Expr, err)
		}
		t.filters = append(t.filters, compiled)
	}
	for i, expr := range spec.Where {
		bound, err := t.bind(expr)
		if err != nil {
			return nil, problem(InWhere, i, expr, err)
		}
		t.where = append(t.where, bound)
	}
	for i, key := range spec.Sort {
		s, err := t.source(key.Expr)
		if err != nil {
			return nil, problem(InSort, i, key.Expr, err)
		}
		t.keys = append(t.keys, s)
	}
	return t, nil
}

func problem(part Clause, index int, expr string, err error) error {
	p := &Problem{Part: part, Index: index, Message: err.Error()}
	if fault, ok := errors.AsType[*format.QueryError](err); ok {
		p.Message, p.Expr, p.Column = fault.Message, format.QueryExcerpt(expr, fault.Column), fault.Column
	}
	return p
}

func (t *Table) routeOf(expr string) (format.Route, bool) {
	if expr == "" {
		return format.Route{}, true
	}
	for _, f := range t.doc.Formats() {
		if route, ok := format.DialectOf(f).ParseRoute(expr); ok {
			return route, len(route.Steps) <= maxSteps
		}
	}
	return format.Route{}, false
}

func (t *Table) bind(expr string) (format.Bound, error) {
	x, err := t.doc.Format.Compile(expr)
	if err != nil {
		return nil, err
	}
	return t.doc.Bind(x, func(int) error { return nil }), nil
}

func (t *Table) compileEach() error {
	if t.spec.Each == "" {
		return nil
	}
	route, ok := t.routeOf(t.spec.Each)
	if !ok || route.Up > 0 || len(route.Steps) == 0 {
		return problem(InEach, 0, "", fmt.Errorf("%q is not a plain path to a child of the row", format.QueryExcerpt(t.spec.Each, 1)))
	}
	t.each = &source{route: route, nodesOnly: true}
	t.sources = append(t.sources, t.each)
	t.router.add(t.each, false)
	return nil
}

func (t *Table) source(expr string) (s *source, err error) {
	if s = t.byExpr[expr]; s != nil {
		return s, nil
	}
	route, isRoute := t.routeOf(expr)
	switch s = (&source{route: route}); {
	case !isRoute:
		s.bound, err = t.bind(expr)
	case route.Up > 0 || route.Key:
		s.climber = newClimber(t.doc, route)
	default:
		s.inEach = t.each != nil && passesThrough(route.Steps, t.each.route.Steps)
		t.router.add(s, true)
	}
	t.sources, t.byExpr[expr] = append(t.sources, s), s
	return s, err
}

// passesThrough reports whether steps lead only to or below the nodes that prefix leads to.
func passesThrough(steps, prefix []format.Step) bool {
	return len(steps) >= len(prefix) && slices.EqualFunc(steps[:len(prefix)], prefix, func(s, p format.Step) bool {
		return s == p || s.Kind == format.Keyed && p == format.Step{Title: s.Title}
	})
}

// fill gives every source its values in the record that is loaded.
func (t *Table) fill() (err error) {
	r := t.router
	node := r.fields[0].node
	t.computed = t.computed[:0]
	r.written.Reset()
	for _, s := range t.sources {
		switch s.values = s.values[:0]; {
		case s.climber != nil:
			s.values, err = s.climber.valuesAt(node)
		case s.bound != nil:
			err = t.compute(s, node)
		}
		if err != nil {
			return err
		}
	}
	return r.follow(&r.root, 0)
}

func (t *Table) compute(s *source, node int) error {
	return stopped(s.bound.Values(node, func(text string) error {
		start := len(t.computed)
		if start > t.router.room || len(s.values) == maxFields {
			t.router.cut = true
			return errStop
		}
		t.computed = append(t.computed, text...)
		s.values = append(s.values, value{text: t.computed[start:], role: format.Text})
		return nil
	}))
}

// rowsInRecord returns how many rows the record makes, once it is filled.
func (t *Table) rowsInRecord() int {
	if t.each == nil {
		return 1
	}
	return max(len(t.each.values), 1)
}

// selectRow sets the cell of every source to one of those rows, and returns the node that the row leads to.
func (t *Table) selectRow(nth int) (node int) {
	var at int32
	if t.each != nil && nth < len(t.each.values) {
		at = t.each.values[nth].field
	}
	f := &t.router.fields[at]
	for _, s := range t.sources {
		if s.cell = s.values; s.inEach {
			s.cell = s.values[firstFrom(s.values, at):firstFrom(s.values, f.end)]
		}
	}
	return f.node
}

func firstFrom(values []value, field int32) int {
	i, _ := slices.BinarySearchFunc(values, field, func(v value, field int32) int { return int(v.field - field) })
	return i
}

// eachRow makes a part's share of the pass over the rows. It calls visit with
// each that passes the filters, while the cells are that row's.
func (t *Table) eachRow(p Part, visit func(Ref) error) error {
	keep := func(node int) (bool, error) {
		for _, condition := range t.where {
			if holds, err := condition.Holds(node); !holds || err != nil {
				return false, err
			}
		}
		return true, nil
	}
	return p.overRows(t.doc, t.spec.Rows, keep, func(batches iter.Seq[[]int]) error {
		if len(t.sources) > 0 {
			return t.router.loadEach(batches, func() error { return t.visitRecord(visit) })
		}
		for nodes := range batches {
			for _, node := range nodes {
				if err := visit(Ref{Node: node}); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func (t *Table) visitRecord(visit func(Ref) error) error {
	if err := t.fill(); err != nil {
		return err
	}
	if t.router.cut {
		return t.router.tooLarge()
	}
	for nth := range t.rowsInRecord() {
		if t.selectRow(nth); !t.passesFilters() {
			continue
		}
		if err := visit(Ref{t.router.fields[0].node, nth}); err != nil {
			return err
		}
	}
	return nil
}

func (t *Table) passesFilters() bool {
	for i := range t.filters {
		if f := &t.filters[i]; !f.passes(f.source.cell) {
			return false
		}
	}
	return true
}

// text returns the values of a cell, a line each. It is valid until the next call.
func (t *Table) text(cell []value) []byte {
	if len(cell) == 1 {
		return cell[0].text
	}
	if isEmpty(cell) {
		return nil
	}
	t.scratch = t.scratch[:0]
	for _, v := range cell {
		t.scratch = append(append(t.scratch, v.text...), '\n')
	}
	return t.scratch[:len(t.scratch)-1]
}

func isEmpty(cell []value) bool {
	return !slices.ContainsFunc(cell, func(v value) bool { return len(v.text) > 0 })
}

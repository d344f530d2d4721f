// Package table presents a set of nodes as rows, and filters, sorts, counts and
// exports them.
//
// A column is an expression that starts at a row, and a cell holds each value
// that it gives there. [Infer] finds columns, and a [Spec] describes a table.
//
// No table is held in memory. The work on one is a pass over the document, cut
// into parts that share nothing, so that goroutines or a page's workers can each
// take one. A [Part] writes bytes to storage: the result itself or, if that must be
// put in order, runs of package extsort, which [Join], [Rank] or [NewProfile] reads.
package table

import (
	"fmt"

	"github.com/copse/copse/internal/nodeset"
)

// A Spec describes a table in a form that can cross to a worker or stand in an
// address. Filters and sort keys need not be among the columns.
type Spec struct {
	// Rows has a row for each of its nodes. Of a text search, the rows are the
	// records that hold the hits.
	Rows nodeset.Spec `json:"rows"`

	Columns []Column  `json:"columns,omitempty"`
	Filters []Filter  `json:"filters,omitempty"`
	Where   []string  `json:"where,omitempty"` // expressions that must hold at a row's node
	Sort    []SortKey `json:"sort,omitempty"`

	// Each, if set, is a path to a child that repeats. A node then has a row for
	// each such child, and still one if it has none.
	Each string `json:"each,omitempty"`
}

// A Column is a name for an expression. The empty expression is the row's own value.
type Column struct {
	Name string `json:"name"`
	Expr string `json:"expr"`
}

// A Filter keeps the rows in which some value of an expression passes a test.
type Filter struct {
	Expr   string   `json:"expr"`
	Test   Test     `json:"test"`
	Values []string `json:"values,omitempty"`

	// The ends of a Range, of which one may be empty. An open end is no part of it.
	Min     string `json:"min,omitempty"`
	Max     string `json:"max,omitempty"`
	MinOpen bool   `json:"minOpen,omitempty"`
	MaxOpen bool   `json:"maxOpen,omitempty"`
}

// A Test is what a [Filter] asks.
type Test string

// The tests.
const (
	Contains Test = "contains" // the only one of Values, in any case
	Equals   Test = "equals"   // any of Values; "" matches an empty cell
	Range    Test = "range"    // of numbers or of ISO dates; as an end, 2024-03 stands for all of March
	Empty    Test = "empty"
	Filled   Test = "filled"
)

// A SortKey orders rows by a cell. In either direction numbers come first, by
// value, then other text, by code point, and then empty cells.
type SortKey struct {
	Expr       string `json:"expr"`
	Descending bool   `json:"descending,omitempty"`
}

// A Ref stands for one row.
type Ref struct {
	Node int `json:"node"`
	Nth  int `json:"nth,omitempty"` // which of the node's rows, from 0, under [Spec.Each]
}

// A Problem is a fault in one part of a [Spec].
type Problem struct { //nolint:errname // the page gets it as a result
	Part    Clause `json:"part"`
	Index   int    `json:"index"` // among those of its kind
	Message string `json:"message"`

	Expr   string `json:"-"`
	Column int    `json:"column,omitempty"` // in Expr, from 1, or 0 if the fault is elsewhere
}

// A Clause is a field of a [Spec].
type Clause string

// The clauses.
const (
	InRows   Clause = "rows"
	InColumn Clause = "column"
	InFilter Clause = "filter"
	InWhere  Clause = "where"
	InSort   Clause = "sort"
	InEach   Clause = "each"
)

func (p *Problem) Error() string {
	if p.Column == 0 {
		return p.Message
	}
	return fmt.Sprintf("in %q, column %d: %s", p.Expr, p.Column, p.Message)
}

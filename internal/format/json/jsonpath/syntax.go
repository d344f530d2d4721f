// Package jsonpath evaluates JSONPath (RFC 9535) on the compressed tree, and spells paths.
//
// Beyond the RFC, it takes a plain jq path, and whatever may stand in a filter, such
// as @.price > 10 or count($..id). ['k'#2] is the second of the members that have one key,
// and file() is the name of the file in hand.
package jsonpath

import "regexp"

// A query leads from $ or @ to some nodes.
type query struct {
	start    start
	segments []segment
}

type start uint8

const (
	fromRoot    start = iota // $
	fromCurrent              // @
	fromInput                // jq's dot: the current node, or else the root or each record
)

// A segment selects among the children of a node, or among those of it and all below it.
type segment struct {
	descends  bool
	selectors []selector
}

// A selector is a *name, an index, a slice, a wildcard or a filter.
type selector any

type (
	name struct {
		key  string
		only int // which of the members with that key, from 1; 0 for all
	}
	index int64
	slice struct {
		from, to *int64
		step     int64
	}
	wildcard struct{}
	filter   struct{ test expr }
)

// An expr is a *query, a literal value, a *call, a comparison, a negation or a junction.
type expr any

type (
	call struct {
		function string
		args     []expr
	}
	comparison struct {
		operator    string
		left, right expr
	}
	negation struct{ operand expr }
	junction struct {
		any      bool // "||" rather than "&&"
		operands []expr
	}
)

// A sort is one of the RFC's three types of expression.
type sort uint8

const (
	valueSort sort = iota
	logicalSort
	nodesSort
)

type signature struct {
	params []sort
	result sort
}

var functions = map[string]signature{
	"length": {[]sort{valueSort}, valueSort},
	"count":  {[]sort{nodesSort}, valueSort},
	"match":  {[]sort{valueSort, valueSort}, logicalSort},
	"search": {[]sort{valueSort, valueSort}, logicalSort},
	"value":  {[]sort{nodesSort}, valueSort},
	"file":   {nil, valueSort},
}

func sortOf(x expr) sort {
	switch x := x.(type) {
	case *query:
		return nodesSort
	case value:
		return valueSort
	case *call:
		return functions[x.function].result
	}
	return logicalSort
}

// isSingular reports whether the segment names one child.
func (s segment) isSingular() bool {
	return !s.descends && len(s.selectors) == 1 && isDirect(s.selectors[0])
}

// isDirect reports whether a selector finds its child without a look at the others.
func isDirect(s selector) bool {
	switch s.(type) {
	case *name, index:
		return true
	}
	return false
}

// singularSteps returns how many of the first segments are singular.
func (q *query) singularSteps() int {
	n := 0
	for n < len(q.segments) && q.segments[n].isSingular() {
		n++
	}
	return n
}

// bounds returns the least and the greatest index that a slice of so many items may select.
func (s slice) bounds(length int) (low, high int64) {
	n := int64(length)
	resolve := func(i *int64, otherwise int64) int64 {
		switch {
		case i == nil:
			return otherwise
		case *i < 0:
			return *i + n
		}
		return *i
	}
	if s.step < 0 {
		return max(resolve(s.to, -1)+1, 0), min(resolve(s.from, n), n-1)
	}
	return max(resolve(s.from, 0), 0), min(resolve(s.to, n), n) - 1
}

// selects reports whether a slice of so many items has the one at i.
func (s slice) selects(i, length int) bool {
	low, high := s.bounds(length)
	first := low
	if s.step < 0 {
		first = high
	}
	return s.step != 0 && low <= int64(i) && int64(i) <= high && (int64(i)-first)%s.step == 0
}

// compilePattern compiles an I-Regexp (RFC 9485), or returns nil if it is none.
// Go's syntax differs only in that its dot matches a carriage return.
func compilePattern(pattern string, whole bool) *regexp.Regexp {
	var mapped []byte
	escaped, inClass := false, false
	for _, c := range []byte(pattern) {
		switch {
		case escaped:
		case c == '[' || c == ']':
			inClass = c == '['
		case c == '.' && !inClass:
			mapped = append(mapped, `[^\n\r]`...)
			continue
		}
		mapped, escaped = append(mapped, c), c == '\\' && !escaped
	}
	re, err := regexp.Compile(string(mapped))
	if err == nil && whole {
		re, _ = regexp.Compile(`^(?:` + string(mapped) + `)$`)
	}
	return re
}

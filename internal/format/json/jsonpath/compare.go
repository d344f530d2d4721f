package jsonpath

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format/json/label"
)

// A value is a JSON value, or nothing.
type value struct {
	kind label.Type
	text string    // of a leaf
	node tree.Node // of a container
}

// nothing is the kind of the value of a query that selects no node.
const nothing = label.Types

func (e *evaluator) valueAt(v tree.Node) value {
	v = e.holder(v)
	k := kind(e.label(v))
	if isContainer(k) {
		return value{kind: k, node: v}
	}
	return value{kind: k, text: e.text(e.t.Preorder(v))}
}

func (e *evaluator) compare(operator string, a, b value) bool {
	switch operator {
	case "==":
		return e.equal(a, b)
	case "!=":
		return !e.equal(a, b)
	case ">", ">=":
		a, b = b, a
	}
	return less(a, b) || len(operator) == 2 && e.equal(a, b)
}

func less(a, b value) bool {
	if a.kind == label.Number && b.kind == label.Number {
		order, ok := compareNumbers(a.text, b.text)
		return ok && order < 0
	}
	return a.kind == label.String && b.kind == label.String && a.text < b.text
}

// equal keeps a list of the pairs still to compare, since values may be very deep.
func (e *evaluator) equal(a, b value) bool {
	var pending [][2]tree.Node
	for {
		switch {
		case a.kind != b.kind:
			return false
		case a.kind == label.Number:
			if order, ok := compareNumbers(a.text, b.text); !ok || order != 0 {
				return false
			}
		case !isContainer(a.kind):
			if a.text != b.text {
				return false
			}
		case a.node != b.node:
			var ok bool
			if pending, ok = e.appendPairs(pending, a, b); !ok {
				return false
			}
		}
		if len(pending) == 0 {
			return true
		}
		last := pending[len(pending)-1]
		e.tick(last[0])
		a, b, pending = e.valueAt(last[0]), e.valueAt(last[1]), pending[:len(pending)-1]
	}
}

// appendPairs pairs off the children of two containers of one kind, and reports whether that can be done.
func (e *evaluator) appendPairs(pairs [][2]tree.Node, a, b value) ([][2]tree.Node, bool) {
	if a.kind == label.Array {
		n := e.length(a.node)
		if n != e.length(b.node) {
			return nil, false
		}
		for i := range int64(n) {
			u, _ := e.item(a.node, i)
			v, _ := e.item(b.node, i)
			pairs = append(pairs, [2]tree.Node{u, v})
		}
		return pairs, true
	}
	left, right := e.byKey(a.node), e.byKey(b.node)
	for key, u := range left {
		v, ok := right[key]
		if !ok {
			return nil, false
		}
		pairs = append(pairs, [2]tree.Node{u, v})
	}
	return pairs, len(left) == len(right)
}

func (e *evaluator) byKey(object tree.Node) map[string]tree.Node {
	members := map[string]tree.Node{}
	for member := range e.children(object) {
		members[e.key(member)] = member
	}
	return members
}

// compareNumbers orders two numbers as written, unless one is NaN. It is exact, so
// ids of 64 bits are told apart.
func compareNumbers(a, b string) (order int, ok bool) {
	x, y := toFloat(a), toFloat(b)
	if math.IsNaN(x) || math.IsNaN(y) {
		return 0, false
	}
	if x != y || a == b || strings.ContainsAny(a+b, "xXiI") { // hexadecimal numbers and infinities are only floats
		return cmp.Compare(x, y), true
	}
	p, q := toDecimal(a), toDecimal(b)
	if p.sign != q.sign {
		return cmp.Compare(p.sign, q.sign), true
	}
	return p.sign * cmp.Or(cmp.Compare(p.exponent, q.exponent), strings.Compare(p.digits, q.digits)), true
}

func toFloat(number string) float64 {
	if strings.ContainsAny(number, "xX") {
		number += "p0"
	}
	x, _ := strconv.ParseFloat(number, 64) // one that is out of range is an infinity
	if strings.HasSuffix(number, "N") {    // NaN may have a sign
		return math.NaN()
	}
	return x
}

// A decimal is sign × 0.digits × 10^exponent, with no zero at either end of the digits.
type decimal struct {
	sign     int
	digits   string
	exponent int64
}

func toDecimal(number string) decimal {
	mantissa, power, _ := strings.Cut(strings.ToLower(number), "e")
	whole, fraction, _ := strings.Cut(strings.TrimLeft(mantissa, "+-"), ".")
	exponent, _ := strconv.ParseInt(power, 10, 48) // 0 if there is none, and the nearest if out of range
	digits := strings.TrimLeft(whole+fraction, "0")
	d := decimal{1, strings.TrimRight(digits, "0"), exponent + int64(len(digits)-len(fraction))}
	if d.digits == "" {
		return decimal{}
	}
	if number[0] == '-' {
		d.sign = -1
	}
	return d
}

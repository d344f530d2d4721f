package query_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/query"
	"github.com/copse/copse/internal/pack/packtest"
)

var overlappingAxes = strings.Fields(`following-sibling preceding-sibling following preceding
	ancestor ancestor-or-self descendant descendant-or-self`)

// Each of these must cost a step little for each context, on any axis.
var ranges = []string{
	"[last()]", "[last() - 1]", "[round(last() div 2)]", "[90]", "[position() > 1]", "[position() != last()]", "[2 < position()]",
	"[position() >= 70.5 and position() < last() - 2]", "[@x][last()]", "[@n = 7][1]", "[position() != 1][@x]", "[position() > 2][last()]",
}

// comb returns a path of elements, each with some leaves before and after the next.
func (g generator) comb(depth, leaves int) string {
	n := 0
	tag := func(name, end string) string {
		n++
		return fmt.Sprintf(`<%s n="%d"%s%s`, name, n, g.pick("", ` x="1"`), end)
	}
	var opening, closing string
	for range depth {
		name := g.pick("a", "a", "a", "b")
		opening, closing = opening+tag(name, ">"), "</"+name+">"+closing
		for range leaves {
			leaf := tag(g.pick("a", "a", "b"), "/>")
			if g.IntN(2) == 0 {
				opening += leaf
			} else {
				closing = leaf + closing
			}
		}
	}
	return opening + closing
}

// A query polls once for every 1,024 nodes that it visits, which makes polls a measure of work.
func TestPositionsFromManyContextsTakeLinearWork(t *testing.T) {
	const n = 3000
	g := newGenerator(1)
	for shape, doc := range map[string]*blob.Document{"wide": packtest.Open(t, g.comb(1, n)), "deep": packtest.Open(t, g.comb(n/2, 1))} {
		for _, axis := range overlappingAxes {
			for i, predicates := range ranges[:seeds(len(ranges))] {
				step := axis + "::" + []string{"a", "*"}[i%2] + predicates
				for _, expr := range []string{"//a/" + step, "//a[" + step + "]"} {
					polls := 0
					_, err := xpath(t, expr).Count(t.Context(), doc, query.Options{Progress: func(_, _ int) { polls++ }})
					if visits := polls * 1024 / n; err != nil || visits > 100 {
						t.Errorf("%s, %s: %d visits for each element (error: %v)", shape, expr, visits, err)
					}
				}
			}
		}
	}
}

// The documents are just large enough that a step begins by walking, and goes on with an index.
func TestPositionsFromManyContextsAgreeWithXmllint(t *testing.T) {
	g := newGenerator(2)
	predicates := append([]string{
		"[position() mod 50 = 0]", "[position() > 1][@x][2]", "[last() mod 7]", "[position() != 3][last()]", "[last() + 1]", "[last() div 0 * 0]",
	}, ranges...)
	for _, axis := range overlappingAxes {
		xml := g.comb(110, 1) + g.comb(30, 0)
		if strings.HasSuffix(axis, "sibling") {
			xml = g.comb(2, 130) + g.comb(1, 90)
		}
		contexts := "(//* | //b/@x)"
		if axis == "following" {
			contexts = "//*" // see generator.step
		}
		var exprs []string
		for _, p := range predicates {
			step := axis + "::" + g.pick("a", "*", "node()") + p
			exprs = append(exprs, "count("+contexts+"/"+step+")", "sum("+contexts+"/"+step+"/@n)", "count("+contexts+"[("+step+")[1]/@n mod 3 = 0])")
		}
		newComparison(t, "<!DOCTYPE r><r>"+xml+"</r>", 16).checkValues(t, exprs)
	}
}

func TestChainsOfOperatorsAgreeWithXmllint(t *testing.T) {
	g := newGenerator(3)
	operators := strings.Fields("or and = != < <= > >= + - *")
	var exprs []string
	for range 1000 {
		expr, from := "", g.IntN(len(operators)-3)
		for range 2 + g.IntN(5) {
			expr += g.pick("0", "1", "2", "- - 3", "-1", "'a'", "''", "true()", "//mod", "//absent", "//price | //mod | //and") + " " + g.pick(operators[from:from+4]...) + " "
		}
		exprs = append(exprs, expr+"1")
	}
	newComparison(t, library, 4).checkValues(t, exprs)
}

func TestAFlatExpressionMayBeOfAnyLength(t *testing.T) {
	const n = 10_000
	doc := packtest.Open(t, `<r><a k="1"/><a k="2"/><b/></r>`)
	for _, c := range []struct{ start, repeated, end, want string }{
		{"count(//a[", "@k = 0 or ", "@k = 2])", "1"},
		{"count(//a[", "@k > 0 and ", "@k < 2])", "1"},
		{"count(//a[", "position() > 0 and ", "position() > 1])", "1"},
		{"count(", "//a | ", "//b)", "3"},
		{"", "3 - 2 + ", "0", fmt.Sprint(n)},
		{"", "2 div 2 * ", "7 mod 4", "3"},
		{"", "1 = ", "1 != 0", "true"},
		{"", "1 >= ", "2", "false"},
		{"", "-", "-5", "-5"},
		{"count(//a", "[@k]", ")", "2"},
		{"string(//b/preceding-sibling::a", "[position() <= last()]", "[last()]/@k)", "1"},
		{"count(/r", "/a/..", ")", "1"},
		{"string-length(concat(", "'x', ", "''))", fmt.Sprint(n)},
	} {
		if got := value(t, doc, c.start+strings.Repeat(c.repeated, n)+c.end); got != c.want {
			t.Errorf("%s%s...%s = %s, want %s", c.start, c.repeated, c.end, got, c.want)
		}
	}
}

package query_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/query"
	"github.com/copse/copse/internal/pack/packtest"
)

func TestAWrongExpressionIsNamedAndPlaced(t *testing.T) {
	for _, c := range []struct {
		expr    string
		column  int
		message string
	}{
		{"", 1, "expected a path, a string, a number or a function, but the expression ends"},
		{"//", 3, "expected a name or a node test"},
		{"/a/", 4, "expected a name or a node test"},
		{"//日本[1", 7, `expected "]"`},
		{"//a]", 4, `expected an operator or the end, but found "]"`},
		{"//a b", 5, `but found "b"`},
		{"//a[]", 5, `but found "]"`},
		{"//a[@b == 1]", 9, `but found "="`},
		{"//a[@b = 'c]", 10, "no closing '"},
		{"(//a", 5, `expected ")"`},
		{"..[1]", 3, `but found "["`},
		{"sibling::a", 1, `no axis "sibling"`},
		{"//namespace::*", 3, "namespace axis is not supported"},
		{"//a[end-with(., 'b')]", 5, "no function end-with()"},
		{"//a/child::name()", 12, "a function cannot follow an axis"},
		{"//a/name()/b", 11, "a step needs nodes, but is given a sequence of values"},
		{"tokenize(.)[a]", 13, "a step needs nodes"},
		{"1 eq 1 eq 1", 8, `"eq" cannot follow "eq"`},
		{"//a[matches(., 'a(')]", 5, "in matches(), the pattern has a fault: missing closing )"},
		{"matches(., 'a', 'g')", 1, `no flag "g"`},
		{`matches(., '(a)\1')`, 1, "cannot refer back"},
		{"matches(., '[a-z-[b]]')", 1, "cannot subtract"},
		{"tokenize(., 'a*')", 1, "matches the empty string"},
		{"replace(., 'a', '$')", 1, `write \$`},
		{"a" + strings.Repeat("/(a)", 100_000), 1996, "more than 500 levels"},
		{"id('a')", 1, "id() is not supported"},
		{"//a[$b]", 5, "variables are not supported"},
		{"1 + contains(.)", 5, "contains() takes 2 arguments, but is given 1"},
		{"count('a')", 1, "count() needs nodes, but is given a string"},
		{"//a | 1", 5, "needs nodes, but is given a number"},
		{"true()/a", 7, "a step needs nodes"},
		{"'a'[1]", 4, "a predicate needs nodes"},
		{"//a\xff", 4, "not UTF-8"},
		{strings.Repeat("(", 100_000), 501, "more than 500 levels"},
	} {
		_, err := query.XPath(c.expr)
		if fault, ok := errors.AsType[*query.SyntaxError](err); !ok || fault.Column != c.column || !strings.Contains(fault.Message, c.message) {
			t.Errorf("XPath(%.40q) gave %v, want column %d: %s", c.expr, err, c.column, c.message)
		}
	}
}

// These are the cases in which xmllint is no oracle, by our choice or by its fault.
func TestTheDataModelIsTheDocumentAsWritten(t *testing.T) {
	doc := packtest.Open(t, `<!DOCTYPE a><a xmlns="urn:a" xmlns:p="urn:p" id="1"> <title>T</title> <p:title p:k="v"/> </a>`)
	for expr, want := range map[string][]string{
		"//title":                   {"/a/title"},
		"//p:title":                 {"/a/p:title"},
		"//p:* | //@p:*":            {"/a/p:title", "/a/p:title/@p:k"},
		"//q:title":                 nil,
		"/a/node()":                 {"/a/title", "/a/p:title"},
		"/node()":                   {"/a"},
		"/doctype()":                {"/doctype()"},
		"/a/@*":                     {"/a/@id"},
		"//@xmlns | /a/@xmlns:p":    {"/a/@xmlns", "/a/@xmlns:p"},
		"/a/@id/following::*":       {"/a/title", "/a/p:title"},
		"(//text() | //p:title)[1]": {"/a/title/text()"},
	} {
		if got := paths(t, doc, findAll(t, doc, xpath(t, expr), query.Options{})); !slices.Equal(got, want) {
			t.Errorf("%s = %q, want %q", expr, got, want)
		}
	}
	for expr, want := range map[string]string{
		"/a": " T  ", "namespace-uri(//title)": "urn:a", "namespace-uri(//@id)": "", "namespace-uri(//@p:k)": "urn:p",
		"1 div 3": "0.3333333333333333", "1e21": "1000000000000000000000", "round(0.49999999999999994)": "0", "number('-')": "NaN",
		"position() + last()": "2",
	} {
		if got := value(t, doc, expr); got != want {
			t.Errorf("%s = %q, want %q", expr, got, want)
		}
	}
}

func TestARelativePathStartsAtTheGivenNode(t *testing.T) {
	doc := packtest.Open(t, "<r><a><b/></a><a><b/></a></r>")
	for expr, want := range map[string][]int{".//b": {5}, "//b": {3, 5}, "preceding-sibling::a": {2}} {
		if got := findAll(t, doc, xpath(t, expr), query.Options{Node: 4}); !slices.Equal(got, want) {
			t.Errorf("%s = %v, want %v", expr, got, want)
		}
	}
}

// A query polls once for so much work, which makes polls a measure of it.
func TestWorkIsLinearWhereANaiveEvaluatorIsQuadratic(t *testing.T) {
	const n = 5000
	var rows strings.Builder
	for i := range n {
		fmt.Fprintf(&rows, "<a k='%d'/>", i)
	}
	wide := packtest.Open(t, "<r>"+rows.String()+"</r>")
	deep := packtest.Open(t, strings.Repeat("<a>", n)+strings.Repeat("</a>", n))
	for _, c := range []struct {
		deep bool
		expr string
		want int
	}{
		{false, "//a/following-sibling::a", n - 1},
		{false, "//a/preceding-sibling::*", n - 1},
		{false, "//a/following::a", n - 1},
		{false, "//a/preceding::a", n - 1},
		{false, "//a/following-sibling::a[position() < 3]", n - 1},
		{false, "//a/preceding::a[1]", n - 1},
		{false, "//a[preceding-sibling::a]", n - 1},
		{false, "//a[count(preceding-sibling::a) = 7]", 1},
		{false, "//a[@k = count(//a) - 1]", 1},
		{false, "//a[@k = //a/@k]", n},
		{false, "//a[@k < //a/@k]", n - 1},
		{false, "//a[../a[last()]]", n},
		{true, "//a//a", n - 1},
		{true, "//a/ancestor::a", n - 1},
		{true, "//a/ancestor::absent", 0},
		{true, "//a/descendant-or-self::*", n},
	} {
		doc, polls := wide, 0
		if c.deep {
			doc = deep
		}
		got, err := xpath(t, c.expr).Count(t.Context(), doc, query.Options{Progress: func(_, _ int) { polls++ }})
		if got != c.want || err != nil || polls > n/25 {
			t.Errorf("%s = %d, %v after %d polls, want %d", c.expr, got, err, polls, c.want)
		}
	}
}

func TestTheDeepestExpressionAllowedFitsTheStack(t *testing.T) {
	doc := packtest.Open(t, strings.Repeat("<a>", 300)+strings.Repeat("</a>", 300))
	if got := value(t, doc, "count("+strings.Repeat("a[", 240)+"a"+strings.Repeat("]", 240)+")"); got != "1" {
		t.Errorf("got %s", got)
	}
}

func TestAValueTooLongToHoldIsStreamedOrRefused(t *testing.T) {
	if seeds(8) < 8 {
		t.Skip("the document is 65 MB")
	}
	doc := packtest.Open(t, "<a>"+strings.Repeat("é", 65<<19)+"end</a>")
	for expr, want := range map[string]string{
		"contains(/a, 'éend')": "true", "starts-with(/, 'éé')": "true", "/a = 'é'": "false", "number(/a)": "NaN",
		"string-length(//text())": fmt.Sprint(65<<19 + 3),
	} {
		if got := value(t, doc, expr); got != want {
			t.Errorf("%s = %s, want %s", expr, got, want)
		}
	}
	if _, err := xpath(t, "normalize-space(/a)").Value(t.Context(), doc, query.Options{}); err == nil || !strings.Contains(err.Error(), "over 64 MB") {
		t.Errorf("normalize-space gave %v", err)
	}
}

func FuzzXPathIsRefusedOrEvaluated(f *testing.F) {
	g := newGenerator(0)
	doc := packtest.Open(f, g.document(6))
	for range 20 {
		f.Add(g.any(2, false))
		f.Add(g.expand("<any>", 2))
	}
	f.Fuzz(func(t *testing.T, expr string) {
		q, err := query.XPath(expr)
		if err != nil {
			return
		}
		if _, err := q.Value(t.Context(), doc, query.Options{}); err != nil && !strings.HasPrefix(err.Error(), "in ") {
			t.Fatal(err) // only a computed pattern may be at fault
		} else if err == nil && q.SelectsNodes() {
			findAll(t, doc, q, query.Options{})
		}
	})
}

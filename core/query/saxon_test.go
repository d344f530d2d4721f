package query_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/copse/copse/core/query"
	"github.com/copse/copse/internal/oracle"
	"github.com/copse/copse/internal/pack/packtest"
)

// additions is a grammar of the parts of XPath 2.0 that Copse has. It keeps to
// the types that 2.0 asks for. The first two choices of each rule lead to an end.
// A test is never a step by itself, since Saxon 9.9 wrongly takes () = min(1) for ().
var additions = map[string][]string{
	"any": {"<nodes>/name()", "<strings>", "<numbers>", "<string>", "<number>", "<boolean>", "<nodes>/@n", "<nodes>/boolean(<test>)"},
	"nodes": {
		"//<name>", "//(<name> | <name>)", "//<name>[<test>]", "<nodes>/(<name> | .. | <name>/<name>)", "<nodes>/(<name>, <name>)",
		"<nodes>/(<name> | <name>)[<place>]", "//(<name>[<place>] | <name>/<name>)", "<nodes>/(following-sibling::*[1] | .)",
		"(<nodes>)[<test>]", "<nodes>/(//<name>)[<place>]", "//<name>[abs(@n - 2)]", "//<name>[max(*/@n)]",
	},
	"name":  {"a", "*:b", "b", "*:a", "*", "p:*", "*:absent"},
	"place": {"1", "last()", "2", "position() > 1", "position() le 2", "position() mod 2 eq 0"},
	"test": {
		"@s <order> <literal>", "number(@n) <order> <digit>", "exists(<name>)", "empty(@*:s)", "ends-with(@s, <literal>)",
		"matches(@s, <pattern>)", "@s = <strings>", "@n = <numbers>", "@n > <numbers>", "tokenize(@s, ' ') != <literal>",
		"lower-case(@s) <order> <string>", "not(<test>)", "(<test> or <test>)", "@s <order> ../@s",
	},
	"order": {"eq", "ne", "lt", "le", "gt", "ge"},
	"strings": {
		"(<literal>, <literal>)", "//<name>/string(@s)", "tokenize(<string>, <pattern>)", "tokenize(<string>)", "distinct-values(<strings>)",
		"<nodes>/upper-case(@s)", "<nodes>/tokenize(@s, <pattern>, <flags>)", "(<strings>)[<place>]", "(<strings>)[. <order> <literal>]",
		"(<strings>)[string-length() > 1][<place>]", "(<strings>, <strings>)", "max(<strings>)", "min(<strings>)",
		"<nodes>/concat(position(), '/', last())", "<nodes>/string-join(*/local-name(), '-')", "<nodes>/replace(@s, <pattern>, <replacement>)",
	},
	"numbers": {
		"(<digit>, <digit>)", "//<name>/count(*)", "distinct-values(<numbers>)", "<nodes>/abs(@n)", "min(<nodes>/@n)", "max(<nodes>/@*:n)",
		"avg(<nodes>/@n)", "max(<numbers>)", "min(<numbers>)", "avg(<numbers>)", "abs(<number>)", "(<numbers>)[. > 1]", "max(distinct-values(<nodes>/@n))",
	},
	"string": {
		"<literal>", "string((//@s)[<digit>])", "lower-case(<string>)", "upper-case(<string>)", "string-join(<strings>, <literal>)",
		"replace(<string>, <pattern>, <replacement>)", "replace(<string>, <pattern>, <replacement>, <flags>)", "string-join(<nodes>/@s)",
	},
	"number": {"<digit>", "count(//<name>)", "count(<strings>)", "sum(<numbers>)", "count(distinct-values(<nodes>/@*:s))"},
	"boolean": {
		"<literal> <order> <literal>", "<digit> <order> <digit>", "matches(<string>, <pattern>, <flags>)", "exists(<strings>)", "empty(<numbers>)",
		"ends-with(<string>, <string>)", "<strings> = <strings>", "<numbers> <= <numbers>", "max(<numbers>) <order> <number>",
		"<string> <order> <string>", "exists(<nodes>) <order> true()",
	},
	"digit":       {"1", "2", "3", "-4", "0.5"},
	"literal":     {"'a'", "''", "'b'", "'Ab'", "'a b'", "'2024-01-02'", "'é'", "'Straße ΟΔΟΣ İ'", "' a,,b٣_$ '", "'😀'"},
	"pattern":     {"'a'", "' '", `'\s+'`, "'[,-]'", `'(\w)(\w)'`, `'\d+'`, "'^a|b$'", "'(a|b).'", `'\W'`, `'[\d\s]'`, `'\p{Lu}'`, "'a b'", "'.+?b'", `'\i\c'`},
	"flags":       {"''", "'i'", "'s'", "'m'", "'q'", "'ix'"},
	"replacement": {"'-'", "''", "'$1'", "'$2$1'", "'[$0]'", `'\$\\'`, "'$10'"},
}

var rule = regexp.MustCompile(`<[a-z]+>`)

// expand replaces each <rule> in a template. Depth bounds the nesting.
func (g generator) expand(template string, depth int) string {
	return rule.ReplaceAllStringFunc(template, func(name string) string {
		choices := additions[strings.Trim(name, "<>")]
		if depth <= 0 && slices.ContainsFunc(choices, rule.MatchString) {
			choices = choices[:2]
		}
		return g.expand(g.pick(choices...), depth-1)
	})
}

// records returns elements in which n is always a number, and s is any text.
func (g generator) records(depth int) string {
	var b strings.Builder
	for range g.IntN(2 + depth) {
		name, content := g.pick("a", "a", "b", "p:a", "p:b"), ""
		if depth > 0 {
			content = g.records(depth - 1)
		}
		attributes := g.pick("", " n='<digit>'", " n='<digit>' s=<literal>", " s=<literal> p:n='<digit>'", " n='<digit>' p:s=<literal>")
		fmt.Fprintf(&b, "<%s%s>%s</%[1]s>", name, g.expand(attributes, 1), content)
	}
	return b.String()
}

// saxon returns the values of each expression. One run serves them all, since Java is slow to start.
func saxon(t *testing.T, xml string, exprs []string) [][]string {
	t.Helper()
	jar, dir := oracle.Saxon(t), t.TempDir()
	var source strings.Builder
	source.WriteString(`declare namespace p = "urn:p"; declare function local:show($all) { string-join($all ! (. || "␟")) || "␞" }; string-join((""`)
	for _, expr := range exprs {
		fmt.Fprintf(&source, ",\nlocal:show((%s))", expr)
	}
	source.WriteString("))")
	for name, text := range map[string]string{"document.xml": xml, "query.xq": source.String()} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	command := exec.CommandContext(t.Context(), "java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", jar, "net.sf.saxon.Query",
		"-opt:0", "-s:document.xml", "-q:query.xq", "!method=text")
	var complaints strings.Builder
	command.Dir, command.Stderr = dir, &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("Saxon: %v\n%s", err, &complaints)
	}
	var results [][]string
	for result := range strings.SplitSeq(string(output), "␞") {
		values := strings.Split(result, "␟")
		results = append(results, values[:len(values)-1])
	}
	return results
}

// sameValue allows for Saxon's decimals, which have more digits than a double.
func sameValue(a, b string) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	return a == b || errX == nil && errY == nil && math.Abs(x-y) < 1e-12
}

func TestRandomExpressionsOfXPath2AgreeWithSaxon(t *testing.T) {
	g := newGenerator(7)
	xml := `<r xmlns:p="urn:p">` + g.records(3) + g.records(3) + g.records(2) + "</r>"
	exprs := make([]string, 1000)
	for i := range exprs {
		exprs[i] = g.expand("<any>", 2+i%3)
	}
	doc, answered := packtest.Open(t, xml), 0
	for i, want := range saxon(t, xml, exprs)[:len(exprs)] {
		var got []string
		err := xpath(t, exprs[i]).Values(t.Context(), doc, query.Options{}, func(value string) error {
			got = append(got, value)
			return nil
		})
		if err != nil || !slices.EqualFunc(got, want, sameValue) {
			t.Errorf("%s\n got %q, %v\nwant %q", exprs[i], got, err, want)
		}
		answered += min(len(want), 1)
	}
	if answered < len(exprs)/2 || t.Failed() {
		t.Errorf("%d expressions had a result in %s", answered, xml)
	}
}

func TestWhereXPath2StopsWithAnErrorTheRulesOfXPath1Apply(t *testing.T) {
	doc := packtest.Open(t, `<r><a n="9">x</a><a n="10">y</a></r>`)
	for expr, want := range map[string]string{
		"count(//a[@n gt 9])": "1", "count(//a[@n gt '9'])": "0", "//a eq 'y'": "true", "//a gt 'x'": "true",
		"max(//a)": "NaN", "max(//@n)": "10", "max(//@n/string())": "9", "upper-case(//a)": "X", "max((1, '2'))": "2",
	} {
		if got := value(t, doc, expr); got != want {
			t.Errorf("%s = %q, want %q", expr, got, want)
		}
	}
}

package query_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A generator makes random documents and expressions over one small
// vocabulary, so that most expressions select something.
type generator struct{ *rand.Rand }

func newGenerator(seed int) generator { return generator{rand.New(rand.NewPCG(uint64(seed), 5))} }

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) value() string {
	return g.pick("1", "2", "2", "3.5", "-4", " 7 ", "foo", "foo bar", " a  b ", "é日本😀")
}

// document returns XML without layout, which xmllint would take for text nodes.
// It has a DOCTYPE because xmllint's preceding axis misses whatever comes first.
func (g generator) document(size int) string {
	var b strings.Builder
	b.WriteString("<!DOCTYPE r><r>")
	for size > 0 {
		g.element(&b, &size, 4)
	}
	b.WriteString("</r>" + g.pick("", "<!--end-->"))
	return b.String()
}

func (g generator) element(b *strings.Builder, budget *int, depth int) {
	*budget--
	name := g.pick("a", "a", "b", "b", "c")
	b.WriteString("<" + name)
	for _, attribute := range []string{"x", "y"} {
		if g.IntN(2) == 0 {
			fmt.Fprintf(b, " %s=%q", attribute, g.value())
		}
	}
	b.WriteString(">")
	for range g.IntN(5) {
		switch kind := g.IntN(12); {
		case kind == 0:
			b.WriteString("<!--" + g.value() + "-->")
		case kind == 1:
			b.WriteString(g.pick("<?p 1?>", "<?q foo?>"))
		case kind < 5 || depth == 0 || *budget <= 0:
			b.WriteString(g.value() + g.pick("<c/>", "<b/>", "<!--1-->"))
		default:
			g.element(b, budget, depth-1)
		}
	}
	b.WriteString(g.pick("", g.value()) + "</" + name + ">")
}

// nodes returns an expression that gives a node-set. Depth bounds its nesting.
func (g generator) nodes(depth int, relative bool) string {
	switch kind := g.IntN(12); {
	case depth > 0 && kind == 0:
		return "(" + g.nodes(depth-1, relative) + " | " + g.nodes(depth-1, relative) + ")"
	case depth > 0 && kind == 1:
		return "(" + g.nodes(depth-1, relative) + ")" + g.predicate(depth-1) + g.pick("", "/..", "//b", "/@x")
	}
	path := g.pick("//", "//", "//*/", "/r/", "/r/*/")
	if relative && g.IntN(6) > 0 {
		path = g.pick("", "", "", ".//", "../")
	}
	path += g.step(depth)
	for g.IntN(3) == 0 {
		path += g.pick("/", "/", "//") + g.step(depth)
	}
	return path
}

func (g generator) step(depth int) string {
	test := g.pick("a", "a", "b", "b", "c", "*", "*", "*", "node()", "node()", "text()",
		g.pick("comment()", "processing-instruction()", "processing-instruction('p')", "absent"))
	var step string
	switch g.IntN(10) {
	case 0:
		return g.pick(".", "..")
	case 1, 2:
		step = g.pick("@x", "@y", "@*", "attribute::node()")
	case 3, 4, 5:
		step = test
	default:
		// From an attribute, xmllint's following axis wrongly skips the element's
		// content, so that axis starts from nodes that are no attributes.
		step = g.pick("self", "parent", "descendant", "descendant-or-self", "ancestor", "ancestor-or-self",
			"following-sibling", "preceding-sibling", "preceding", "../*/following") + "::" + test
	}
	for depth > 0 && g.IntN(5) < 2 {
		step += g.predicate(depth - 1)
	}
	return step
}

func (g generator) predicate(depth int) string {
	if g.IntN(2) == 0 {
		return "[" + g.boolean(depth, true) + "]"
	}
	return "[" + g.pick("1", "1", "2", "3", "0", "1.5", "last()", "last() - 1", "position() < 3", "position() <= 2",
		"position() = 2", "position() > 1", "position() mod 2 = 0", "position() != last()", "count(*)") + "]"
}

// any returns an expression of any type.
func (g generator) any(depth int, relative bool) string {
	return []func(int, bool) string{g.nodes, g.nodes, g.number, g.string, g.boolean}[g.IntN(5)](depth, relative)
}

// fill replaces N, D, S, B and A in a template by expressions that give
// nodes, a number, a string, a boolean and anything.
func (g generator) fill(template string, depth int, relative bool) string {
	makers := map[rune]func(int, bool) string{'N': g.nodes, 'D': g.number, 'S': g.string, 'B': g.boolean, 'A': g.any}
	var b strings.Builder
	for _, r := range template {
		if maker, ok := makers[r]; ok {
			b.WriteString(maker(max(depth-1, 0), relative))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

func (g generator) boolean(depth int, relative bool) string {
	comparison := " " + g.pick("=", "=", "!=", "<", "<=", ">", ">=") + " "
	if depth == 0 {
		return g.fill(g.pick("boolean(N)", "(N"+comparison+"D)", "(N"+comparison+"S)", "(N"+comparison+"N)"), 0, relative)
	}
	return g.fill(g.pick("(A"+comparison+"A)", "(A"+comparison+"A)", "(N"+comparison+"N)", "(B and A)", "(A or B)", "not(A)",
		"contains(A, S)", "starts-with(A, S)", "boolean(A)", "true()", "false()"), depth, relative)
}

// number keeps to values that print alike in 15 digits, as xmllint has them, and in 17.
func (g generator) number(depth int, relative bool) string {
	if depth == 0 {
		return g.pick("0", "1", "2", "2", "3.5", "-4", "7")
	}
	return g.fill(g.pick("count(N)", "count(N)", "sum(N)", "number(A)", "string-length(A)", "(D + A)", "(A - D)", "(D * D)",
		"(D div 2)", "(D div 0)", "(D mod D)", "-D", "floor(A)", "ceiling(D)", "round(D)"), depth, relative)
}

func (g generator) string(depth int, relative bool) string {
	if depth == 0 {
		return "'" + g.pick(g.value(), g.value(), "", "o", "a", "日") + "'"
	}
	return g.fill(g.pick("string(A)", "name(N)", "local-name(N)", "name()", "string()", "concat(A, S)", "normalize-space(A)",
		"substring(A, D)", "substring(A, D, D)", "substring-before(A, S)", "substring-after(A, S)", "translate(A, S, S)"), depth, relative)
}

// wide returns a root with many children, each numbered in its attribute n.
func (g generator) wide(children int) string {
	var b strings.Builder
	b.WriteString("<r>")
	for n := range children {
		name := g.pick("a", "a", "b", "c")
		fmt.Fprintf(&b, `<%s n="%d"%s>%s</%s>`, name, n, g.pick("", ` x="1"`), g.pick("", `<a n="1"/>`, `<b n="2" x="2"/>`), name)
	}
	return b.String() + "</r>"
}

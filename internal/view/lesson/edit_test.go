package lesson

import (
	"fmt"
	"strings"
	"testing"
)

func TestEditChangesOneNode(t *testing.T) {
	const text = "a(b, c(d), e)"
	for edit, want := range map[Edit]string{
		{"child", 1, "x"}:        "a(b(x), c(d), e)",
		{"child", 2, "x"}:        "a(b, c(d, x), e)",
		{"sibling", 2, `x, "y"`}: `a(b, c(d), "x, \"y\"", e)`,
		{"relabel", 0, "<x"}:     `"<x"(b, c(d), e)`,
		{"remove", 2, ""}:        "a(b, e)",
		{"remove", 3, ""}:        "a(b, c, e)",
		{"remove", 0, ""}:        "a tree must have exactly one root",
		{"sibling", 0, "x"}:      "a tree must have exactly one root",
		{"relabel", 1, ""}:       "a label cannot be empty",
		{"child", 5, "x"}:        "there is no node 5",
		{"graft", 1, "x"}:        `there is no edit "graft"`,
	} {
		got, err := edit.Apply(text)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%+v gave %s, want %s", edit, got, want)
		}
	}
}

func TestEveryNotationIsRead(t *testing.T) {
	for text, want := range map[string]string{
		`(S (NP a) (VP b (NP c)))`:             "S(NP(a), VP(b, NP(c)))",
		`( (S (, ,) "x"))`:                     `•(S(","(","), "\"x\""))`,
		`(a:0.1, (b, c)d:2 [note], )e;`:        "e(a, d(b, c), •)",
		"('it''s', ([x]b,c):1e-3 );\n":         "•(it's, •(b, c))",
		`{"a": [1, {"b": null}], "": true}`:    `#document("[]"(a("[]", "[]"(b)), "\"\""))`,
		`[root](a)`:                            `"[root]"(a)`,
		`<a x="1">text<b/></a>`:                "#document(a(@x, #text, b))",
		`r(` + strings.Repeat("a,", 2) + `a )`: "r(a, a, a)",
	} {
		o, err := parse(text)
		if o.openLeaves(); err != nil || o.String() != want {
			t.Errorf("%s gave %s, %s", text, o.String(), fmt.Sprint(err))
		}
	}
}

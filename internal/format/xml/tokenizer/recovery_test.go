package tokenizer_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
)

func TestWhiteSpaceAloneIsLayout(t *testing.T) {
	readtest.CheckRules(t, []readtest.Rule{
		{"\n<a> <b/>\r\n\t</a>\n", `_"\n" a(_" " b _"\n\t") _"\n"`, ""},
		{"<a>&#13;&#32;<![CDATA[ ]]></a>", `a(_"\r  ")`, ""},
		{"<a> &#160;</a>", `a(" \u00a0")`, ""},
		{"<a> <![CDATA[x]]> </a>", `a(" x ")`, ""},
		{"<a><![CDATA[]]><!----><?p?></a>", `a(#comment="" ?p="")`, ""},
	})
}

func TestMarkupCharactersThatBeginNoMarkupAreText(t *testing.T) {
	readtest.CheckRules(t, []readtest.Rule{
		{"<a>AT&T &; &1; & </a>", `a("AT&T &; &1; & ")`, "bare-ampersand"},
		{"<a>&#; &#x; &#1a; &#X41; &#x110000; &#99999999999;</a>", `a("&#; &#x; &#1a; &#X41; &#x110000; &#99999999999;")`, "bad-reference"},
		{"<a>1<2 <= <> </> </ a> <! <?</a>", `a("1<2 <= <> </> </ a> <! <?")`, "bare-less-than"},
		{"<a>if x<y then</a>", `a("if x<y then")`, "bare-less-than"},
		{"<a>Al <al@example.org> <http://example.org/></a>", `a("Al <al@example.org> <http://example.org/>")`, "bare-less-than"},
		{`<a k="<b>"/>`, `a(@k="<b>")`, "bare-less-than"},
		{"<a>x[y[0]]>1</a>", `a("x[y[0]]>1")`, "bare-brackets"},
		{"<a><!-- a -- b ---></a>", `a(#comment=" a -- b -")`, "bad-comment"},
	})
}

func TestForbiddenCharactersAreKept(t *testing.T) {
	readtest.CheckRules(t, []readtest.Rule{
		{"<a k='\x01'>\x00 and \uFFFE, among other text<!--\x1f--></a>", `a(@k="\x01" "\x00 and \ufffe, among other text" #comment="\x1f")`, "control-character"},
		{"<a>&#0;&#x1B;</a>", `a("\x00\x1b")`, "control-character"},
		{`<?xml version="1.1"?><a>&#x1B;</a>`, `a("\x1b")`, ""},
		{"<a>&#xD83D;&#xDC4D;</a>", `a("👍")`, "surrogates"},
		{"<a>&#xD83D;&#65;&#xDC4D;</a>", `a("�A�")`, "surrogates"},
		{"<a>\xed\xa0\xbd\xed\xb1\x8d</a>", `a("👍")`, "surrogates"},
	})
}

func TestLooseStartTagsKeepTheirAttributes(t *testing.T) {
	readtest.CheckRules(t, []readtest.Rule{
		{"<a x=1 y=b/c z=&lt;/>", `a(@x="1" @y="b/c" @z="<")`, "loose-attribute"},
		{"<a on off y=></a>", `a(@on="" @off="" @y="")`, "loose-attribute"},
		{`<a x="1"y="2" 3d="z"/>`, `a(@x="1" @y="2" @3d="z")`, "loose-attribute"},
		{`<a><b k="1"/><b k="1" k="2"/></a>`, `a(b(@k="1") b(@k="1" @k="2"))`, "loose-attribute"},
		{`<a x="1", y="2" / >`, `a(@x="1" @y="2")`, "bad-tag"},
		{`<a x="1" <b/></a>`, `a(@x="1" b)`, "bad-tag"},
	})
}

func TestEndTagsCloseUpToTheirElementOrAreIgnored(t *testing.T) {
	readtest.CheckRules(t, []readtest.Rule{
		{"<a><b><c><d></b>x</a>", `a(b(c(d)) "x")`, "missing-end-tag"},
		{"<a><a><b></a>x</a>", `a(a(b) "x")`, "missing-end-tag"},
		{"<a>x</b>y</a></a>", `a("xy")`, "stray-end-tag"},
		{"<a><b/><b></b></b>x</a>", `a(b b "x")`, "stray-end-tag"},
		{"<a><b><i></b></i></a>", `a(b(i))`, "missing-end-tag stray-end-tag"},
		{`<a><b></b k="1">x<b></b<c/></a>`, `a(b "x" b c)`, "bad-tag"},
	})
}

func TestAForbiddenNameMakesAnElementIfItIsClosed(t *testing.T) {
	readtest.CheckRules(t, []readtest.Rule{
		{"<a><2023><b/></2023><2023 k='1'>x</2023 ><7/></a>", `a(2023(b) 2023(@k="1" "x") 7)`, "bad-name"},
		{"<größe×2>x</größe×2>", `größe×2("x")`, "bad-name"},
		{"<a><1>x</1><1>y</a>", `a(1("x") "<1>y")`, "bad-name bare-less-than"},
		{"<a>I <3> you</4> <#x></#x></a>", `a("I <3> you</4> <#x></#x>")`, "bare-less-than"},
		{"<a><1><b></1></a>", `a(1(b))`, "bad-name missing-end-tag"},
	})
	if err := readtest.Read(t, "<größe×2>x</größe×2>", input.Options{Strict: true}).Err; !strings.HasPrefix(fmt.Sprint(err), "line 1, column 7: ") {
		t.Errorf("strict mode: %v", err)
	}
}

func TestWhatLiesOutsideTheRootIsKept(t *testing.T) {
	readtest.CheckRules(t, []readtest.Rule{
		{"<a/>x<b/>", `a "x" b`, "outside-root several-roots"},
		{"[INFO] saved\n<a/>", `"[INFO] saved\n" a`, "outside-root"},
		{"<a/><![CDATA[ ]]>", `a _" "`, "outside-root"},
		{"Title\n<?xml version='1.0' encoding='latin1'?><a>\xe9</a>", `"Title\n" a("é")`, "bad-declaration outside-root"},
		{"\uFEFF<a/>\uFEFF<?xml version='1.0'?><b/>", `a b`, "bad-declaration outside-root several-roots"},
		{"<r><?xml version='1.0'?><a/></r>", `r(a)`, "bad-declaration"},
		{`<?xml encoding="UTF-8"><a/>`, `a`, "bad-declaration"},
		{`<?xml-stylesheet href="a"?><a/>`, `?xml-stylesheet="href=\"a\"" a`, ""},
		{`<!DOCTYPE a [<!ENTITY e "1">]><a>&e;</a><!DOCTYPE a [<!ENTITY e "2">]><a>&e;</a>`, `#doctype a("1") #doctype a("2")`, "broken-dtd several-roots"},
		{`<a k=" 1 "/><!DOCTYPE a [<!ATTLIST a k ID #IMPLIED>]><a k=" 1 "/>`, `a(@k=" 1 ") #doctype a(@k="1")`, "broken-dtd several-roots"},
		{"<!-- only this -->\n", "error: line 2, column 1: the file has no root element", ""},
		{`<a k="1`, "error: line 1, column 8: the file ends inside markup, before any element is complete", ""},
	})
}

func TestEntitiesThatCannotBeExpandedStayAsWritten(t *testing.T) {
	readtest.CheckRules(t, []readtest.Rule{
		{"<a>&euro;&semi;&NotEqualTilde;</a>", `a("€;≂̸")`, "html-entity"},
		{"<a>&notes;&ampere;</a>", `a("&notes;&ampere;")`, "unknown-entity"},
		{`<!DOCTYPE a [<!ENTITY euro "EUR">]><a>&euro;</a>`, `#doctype a("EUR")`, ""},
		{`<!DOCTYPE a SYSTEM "a.dtd"><a>&mine;</a>`, `#doctype a("&mine;")`, "unknown-entity"},
		{`<!DOCTYPE a [<!ENTITY % p SYSTEM "p.ent">%p;<!ENTITY e "x">]><a>&e;&eacute;</a>`, `#doctype a("xé")`, ""},
		{`<!DOCTYPE a [<!ENTITY e SYSTEM "cases_test.go">]><a k="&e;">&e;</a>`, `#doctype a(@k="&e;" "&e;")`, "external-entity"},
		{`<!DOCTYPE a [<!ENTITY e "x&f;"><!ENTITY f "y&e;">]><a>&e;</a>`, `#doctype a("xy&e;")`, "bad-entity"},
		{`<!DOCTYPE a [<!ENTITY e "<b>">]><a>&e;x</b></a>`, `#doctype a(b("x"))`, "bad-entity"},
		{`<!DOCTYPE a [<!ENTITY e "<!--x">]><a>&e;y</a>`, `#doctype a(#comment="x" "y")`, "bad-entity"},
	})
}

func TestABrokenDTDLosesOnlyItsBrokenPart(t *testing.T) {
	const body, want = "\n<a>&e;</a>", `#doctype _"\n" a("x")`
	readtest.CheckRules(t, []readtest.Rule{
		{`<!DOCTYPE a [<!ELEMENT a (b,|c)><!ENTITY e "x">]>` + body, want, "broken-dtd"},
		{`<!DOCTYPE a [<!ENTITY f "open><!ENTITY e "x">]>` + body, want, "broken-dtd"},
		{`<!DOCTYPE a [<!ENTITY f 'open><!ENTITY e "x">]>` + body, want, "broken-dtd"},
		{`<!DOCTYPE a [<!-- open <!ENTITY e "x">]>` + body, want, "broken-dtd"},
		{`<!DOCTYPE a [junk ] <!ENTITY e "x">]>` + body, want, "broken-dtd"},
		{`<!DOCTYPE a [<![INCLUDE[ <!ENTITY e "x"> ]]>]>` + body, want, "broken-dtd"},
		{`<!DOCTYPE a [<!ENTITY f "<b>" junk><!ENTITY e "x">]>` + body, want, "broken-dtd"},
		{`<!DOCTYPE a [<!ENTITY e "x">]` + body, want, "broken-dtd"},
		{`<!DOCTYPE a [<!ENTITY e "x">` + body, `#doctype a("x")`, "broken-dtd"},
		{`<!doctype a [<!ENTITY e "x">]>` + body, want, "broken-dtd"},
		{`<!DOCTYPE a SYSTEM a.dtd [<!ENTITY e "x">]>` + body, want, "broken-dtd"},
		{`<!DOCTYPE a [<!ENTITY e "50%">]><a>&e;</a>`, `#doctype a("50%")`, "broken-dtd"},
		{`<!DOCTYPE a SYSTEM "a.dtd><a k="1"/>`, `#doctype a(@k="1")`, "broken-dtd"},
		{`<!DOCTYPE a [<!ENTITY % p "&#37;p;<!ENTITY e 'x'>">%p;]>` + body, want, "broken-dtd"},
		{`<?xml version="1.0" standalone="yes"?><!DOCTYPE a [%p;<!ENTITY e "x">]>` + body, want, "broken-dtd"},
		{`<!DOCTYPE a <a/>`, `#doctype a`, "broken-dtd"},
	})
}

func TestTheDoctypesValueIsItsSource(t *testing.T) {
	doctype := "<!DOCTYPE a [\n" + strings.Repeat("<!ENTITY é '&#38;amp;'> <!-- ]> -->\n", 5000) + "] >"
	res := readtest.Read(t, strings.ReplaceAll(doctype, "\n", "\r\n")+"<a>&é;</a>", input.Options{Strict: true})
	if res.Outline() != `#doctype a("&")` || res.Rows[1].Value != doctype {
		t.Errorf("got %s", res.Outline())
	}
}

func TestAWarningGivesItsLineColumnAndNode(t *testing.T) {
	res := readtest.Read(t, "<a>\r\n<b k='1'/>\r<b k='é&'/>\n\t日本\xe9 </c></a>", input.Options{})
	want := []event.Warning{
		{Kind: "bare-ampersand", Line: 3, Column: 8, Node: 5},
		{Kind: "stray-byte", Line: 4, Column: 4, Node: 6},
		{Kind: "stray-end-tag", Line: 4, Column: 6, Node: 6},
	}
	if len(res.Report.Warnings) != len(want) {
		t.Fatal(res)
	}
	for i, w := range res.Report.Warnings {
		if w.Message = ""; w != want[i] {
			t.Errorf("got %+v, want %+v", w, want[i])
		}
	}
}

func TestWarningsAreAllCountedButOnlyTheFirstAreListed(t *testing.T) {
	report := readtest.Read(t, "<a>"+strings.Repeat("& ", 1000)+"< </a>", input.Options{}).Report
	if report.Counts["bare-ampersand"] != 1000 || report.Counts["bare-less-than"] != 1 || len(report.Warnings) != format.WarningsPerKind+1 {
		t.Errorf("got %d warnings, and the counts %v", len(report.Warnings), report.Counts)
	}
}

func TestAnErrorIsRepeatedAndComesWithNoEvents(t *testing.T) {
	r, err := input.Open(strings.NewReader("<a>\n <b></a>"), input.Options{Strict: true})
	if err != nil {
		t.Fatal(err)
	}
	for range 2 {
		var (
			b    event.Batch
			stop *format.SyntaxError
		)
		if err := r.Next(&b); !errors.As(err, &stop) || stop.Line != 2 || stop.Column != 5 || len(b.Events) > 0 {
			t.Errorf("got %v and %d events", err, len(b.Events))
		}
	}
}

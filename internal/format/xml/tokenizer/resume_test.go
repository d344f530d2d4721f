package tokenizer_test

import (
	"strings"
	"testing"

	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/inplace/inplacetest"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
)

func TestStretchesAgreeWithTheStream(t *testing.T) {
	for _, doc := range wellFormed {
		if !inplacetest.Agree(t, xml.Format{}, []byte(doc)) {
			t.Errorf("it cannot be read in stretches: %q", doc)
		}
	}
	docs, streamed := mutants(13, 300), 0
	for i, doc := range docs {
		if !inplacetest.Agree(t, xml.Format{}, []byte(doc), 1, int64(2+i%40)) {
			streamed++
		}
	}
	if streamed > len(docs)/10 {
		t.Errorf("%d of %d documents cannot be read in stretches", streamed, len(docs))
	}
}

func TestStretchesAgreeWhereGuessesAreWrong(t *testing.T) {
	for _, part := range []string{
		`<!-- <b>x</b></r> <b c="d"> -->`,
		`<![CDATA[</a><a k='>'>]]>`,
		`<?p <b/><b/> ?>`,
		`<a k="<b>" l='/>'>x</a>`,
		"<a>x</b>y</c>\r\n</a>",
		"<a><b><c></a>\n",
		"<a k=1 k=2>&nope; & é</a>",
		"</r>text<r>",
		`<a>s<![CDATA[e]]>a</a><a>s&#111;n</a><a>o<?xml version="1.0"?>f</a>`,
		"</r></r></x>",
		"<1><2 k='>'><a>x</a></2></1><3></4>\n<a×/>",
	} {
		doc := "<r><a>" + strings.Repeat(part, 30) + "</a></r><!-- end"
		if !inplacetest.Agree(t, xml.Format{}, []byte(doc), 1, 7, 50) {
			t.Errorf("it cannot be read in stretches: %q", doc)
		}
	}
}

func TestLongValuesAreCutAndJoined(t *testing.T) {
	long := func(unit string, size int) string { return strings.Repeat(unit, size/len(unit)) }
	for name, doc := range map[string]string{
		"text":      "<r>" + long("a é &amp;&#x65E5;\r\n😀<![CDATA[<b>]]>", 300_000) + "</r>",
		"comment":   "<r><!--" + long("<a>-é</a>\r\n", 300_000) + "--><a/></r>",
		"CDATA":     "<r><![CDATA[" + long("<a>]]</a>", 300_000) + "]]>tail</r>",
		"silence":   "<r>" + long("a", 70_000) + long("<![CDATA[]]></x>", 200_000) + "a</r>",
		"attribute": `<r><a j="1" k="` + long("a>\t&lt;", 1_300_000) + `" j="2">x</a></r>`,
		"tokens":    `<!DOCTYPE r [<!ATTLIST r k NMTOKENS #IMPLIED>]><r k="` + long("a   b ", 1_200_000) + `"/>`,
		"cut off":   `<r><a k="` + long("abc", 1_200_000),
	} {
		if !inplacetest.Agree(t, xml.Format{}, []byte(doc), 9_973, 70_001) {
			t.Errorf("%s cannot be read in stretches", name)
		}
	}
}

func TestTheEndTagOfAForbiddenNameIsSoughtAsFarInStretches(t *testing.T) {
	body := func(size int) string { return strings.Repeat("<b>"+strings.Repeat("é", 500)+"</b><4>", size/1010) }
	doc := "<0><1>" + body(1_000_000) + "</1><2>" + body(1_100_000) + "</2></0>"
	if !inplacetest.Agree(t, xml.Format{}, []byte(doc), 300_007) {
		t.Error("it cannot be read in stretches")
	}
	if counts := readtest.Read(t, doc, input.Options{}).Report.Counts; counts["bad-name"] != 2 {
		t.Errorf("the root and <1> should be elements, and the warnings are %v", counts)
	}
}

func TestWhatCountsOverTheWholeDocumentIsLeftToTheStream(t *testing.T) {
	for name, doc := range map[string]string{
		"a second DOCTYPE": `<!DOCTYPE a><a/><!DOCTYPE b [<!ENTITY e "x">]><b>&e;</b>`,
		"much expansion":   `<!DOCTYPE a [<!ENTITY e "` + strings.Repeat("x", 50_000) + `">]><a>` + strings.Repeat("&e;", 100) + "</a>",
	} {
		if inplacetest.Agree(t, xml.Format{}, []byte(doc), 1<<18) {
			t.Errorf("%s was read in stretches", name)
		}
	}
}

package xml_test

import (
	"strings"
	"testing"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/pack/packtest"
)

func indented(t *testing.T, source string, node int) string {
	t.Helper()
	var b strings.Builder
	doc := format.Document{Document: packtest.Open(t, source), Format: xml.Format{}}
	if err := doc.Format.Write(&b, doc, node, format.WriteOptions{Indent: true}); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestIndentingLeavesWhiteSpaceThatMayBeData(t *testing.T) {
	const source = `<!--c--><r a="1">	<p><b> <i/></b> and</p><pre xml:space="preserve"> <x><y/></x></pre>` +
		"\n\n" + `<s k="v"> </s><e/><l><?go?> <m>1</m></l></r>`
	const want = `<?xml version="1.0" encoding="UTF-8"?>
<!--c-->
<r a="1">
  <p><b> <i/></b> and</p>
  <pre xml:space="preserve"> <x><y/></x></pre>
  <s k="v"> </s>
  <e/>
  <l>
    <?go?>
    <m>1</m>
  </l>
</r>
`
	for _, source := range []string{source, want} {
		if got := indented(t, source, 0); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

func TestASubtreeInheritsXMLSpace(t *testing.T) {
	const source = `<r xml:space="preserve"><a><b/></a><c xml:space="default"><d/></c></r>`
	for node, want := range map[int]string{2: `xml:space="preserve"`, 3: "<a><b/></a>", 5: "<c xml:space=\"default\">\n  <d/>\n</c>"} {
		if got := indented(t, source, node); got != want {
			t.Errorf("node %d: got %q, want %q", node, got, want)
		}
	}
}

func TestIndentationStopsGrowingInADeepDocument(t *testing.T) {
	const depth = 5000
	if size := len(indented(t, strings.Repeat("<a>", depth)+strings.Repeat("</a>", depth), 0)); size > 600*depth {
		t.Errorf("the output has %d bytes", size)
	}
}

package query_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/query"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/oracle"
	"github.com/copse/copse/internal/pack/packtest"
)

// A comparison is one document, as xmllint and as we read it.
type comparison struct {
	xml, file string
	doc       *blob.Document
}

func newComparison(t *testing.T, xml string, m int) comparison {
	t.Helper()
	oracle.Require(t, "xmllint")
	file := filepath.Join(t.TempDir(), "document.xml")
	if err := os.WriteFile(file, []byte(xml), 0o600); err != nil {
		t.Fatal(err)
	}
	doc := packtest.Open(t, xml, blob.Options{M: m, K: tree.DefaultK})
	if m == 8 {
		// Now every step evicts what the step around it is reading.
		doc.SetCacheSize(0)
		doc.Tree().SetCacheSize(0)
	}
	return comparison{xml, file, doc}
}

func (c comparison) xmllint(t *testing.T, input string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "xmllint", append(args, "--nocdata", "--noent", c.file)...)
	command.Stdin = strings.NewReader(input)
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("xmllint: %v\n%s", err, output)
	}
	return string(output)
}

// maxShellArgument is as much of a command as xmllint's shell reads.
const maxShellArgument = 399

// checkNodes compares node-sets by their paths, which xmllint writes as we do.
// It sorts them, since xmllint puts some text nodes out of document order.
func (c comparison) checkNodes(t *testing.T, exprs []string) {
	t.Helper()
	answers := strings.Split(c.xmllint(t, "whereis "+strings.Join(exprs, "\nwhereis ")+"\n", "--shell"), "/ > ")[1:]
	for i, expr := range exprs {
		got, want := paths(t, c.doc, findAll(t, c.doc, xpath(t, expr), query.Options{})), strings.Fields(answers[i])
		slices.Sort(got)
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Errorf("%s\n got %q\nwant %q\nin %s", expr, got, want, c.xml)
		}
	}
}

func (c comparison) checkValues(t *testing.T, exprs []string) {
	t.Helper()
	const separator = "␞"
	answers := strings.Split(c.xmllint(t, "", "--xpath", "concat("+strings.Join(exprs, ",'"+separator+"',")+",'"+separator+"')"), separator)
	for i, expr := range exprs {
		if got := value(t, c.doc, expr); got != answers[i] {
			t.Errorf("%s = %q, want %q\nin %s", expr, got, answers[i], c.xml)
		}
	}
}

// With other seeds, about one expression in 7,000 meets a fault of xmllint's that
// docs/search.md lists, mostly by numbering text nodes that it has sorted wrongly.
func TestRandomExpressionsAgreeWithXmllint(t *testing.T) {
	for seed := range seeds(40) {
		g := newGenerator(seed)
		c := newComparison(t, g.document(5+g.IntN(25)), 1<<(seed%8))
		var nodes, values []string
		for range 150 {
			if expr := g.nodes(2, false); len(expr) <= maxShellArgument {
				nodes = append(nodes, expr)
			}
			values = append(values, g.fill(g.pick("D", "S", "B"), 3, false))
		}
		c.checkNodes(t, nodes)
		c.checkValues(t, values)
	}
}

// The evaluator seeks by label among many siblings, and keeps sets in pages.
func TestEveryAxisAgreesWithXmllintAmongManySiblings(t *testing.T) {
	c := newComparison(t, newGenerator(1).wide(2500), 16)
	var exprs []string
	for _, context := range []string{"/r/a[700]", "/r/*[position() mod 500 = 1]", "(//b/@x)[position() < 3]", "(/r | /r/b[9] | /r/b[9]/*)"} {
		for axis := range strings.FieldsSeq(`self child parent attribute descendant descendant-or-self
			ancestor ancestor-or-self following-sibling preceding-sibling following preceding`) {
			if axis == "following" && strings.Contains(context, "@") {
				continue // see generator.step
			}
			for _, test := range []string{"a", "*", "b[3]", "node()[last()]", "a[@x][position() < 3]"} {
				step := context + "/" + axis + "::" + test
				exprs = append(exprs, "count("+step+")", "sum("+step+"/@n)")
			}
		}
	}
	c.checkValues(t, exprs)
}

const library = `<?xml version="1.0"?>
<!DOCTYPE library [<!ENTITY house "Penguin &#38;#38; Sons">]>
<?style sheet?>
<library xmlns:dc="urn:dc" xml:lang="en-GB">
  <book id="b1" year="1999" dc:kind="novel">
    <dc:title>The  Trial</dc:title>
    <price>12.50</price>
    <by ref="p1"/>
  </book>
  <!-- sold out -->
  <book id="b2" year="2005" xml:lang="ja">
    <dc:title>海辺の<b>カフカ</b> 😀</dc:title>
    <price> 8 </price>
    <note>&house;<![CDATA[ <raw> ]]></note>
    <by ref="p2"/><by ref="p1"/>
  </book>
  <div><mod>3</mod><text>1e2</text><and/></div>
  <person id="p1">Kafka</person>
  <person id="p2"> </person>
</library>
`

func TestPathsAgreeWithXmllintOnAnIndentedDocument(t *testing.T) {
	newComparison(t, library, 4).checkNodes(t, []string{
		"/", ".", "/node()", "/*", "//*", "//@*", "//comment()", "//processing-instruction('style')", "library/book",
		"//book[2]/by[last()]", "(//by)[2]", "//by[1]", "//by[last()][@ref='p1']", "//book[by/@ref = 'p2']/@id",
		"//person[@id = //book[1]/by/@ref]", "//book[@year > 2000] | //person | //book/price", "//price[. = 8]",
		"//*[. = ' 8 ']", "//person[. = ' ']", "//*[lang('en')]", "//*[lang('JA')]", "//@*[lang('en-gb')]", "//*[lang('e')]",
		"//*[local-name() = 'title']", "//*[namespace-uri() = 'urn:dc']", "//@*[namespace-uri()]", "//*[not(*)]",
		"//b/ancestor::*[2]", "//b/ancestor::*[last()]", "(//b/ancestor::*)[2]", "//by/preceding-sibling::*[1]",
		"//b/preceding::*[3]", "//b/following::*[3]", "//book[count(preceding-sibling::book) = 1]", "//@id/..", "//@id/.",
		"//div/mod", "//div[mod mod 2]", "//div[and and text]", "//div[* * * = 9]", "//text/text()", " // book [ 1 ] / @ id ",
		"//*[contains(., 'Sons <raw>')]", "//*[starts-with(normalize-space(), 'The Trial 12')]", "//book[position() = last()]",
	})
}

func TestValuesAgreeWithXmllintOnAnIndentedDocument(t *testing.T) {
	newComparison(t, library, 4).checkValues(t, []string{
		"string(/)", "string(//book)", "string(//note)", "string-length(/*)", "string-length(//book[2]/*)", "sum(//price)",
		"count(//@*)", "count(/node())", "count(//book/by)", "name(//book/*)", "local-name(//book/*)", "name(/node())",
		"namespace-uri(//book/@*[3])", "namespace-uri(//book)", "name(//comment())", "name(//absent)", "number(//text)",
		"substring(//book[2]/*, 3, 2)", "substring('12345', 1.5, 2.6)", "substring('12345', 0, 3)", "substring('12345', 0 div 0, 3)",
		"substring('12345', -42, 1 div 0)", "substring('12345', -1 div 0, 1 div 0)", "substring-after('a/b/c', '/')",
		"substring-before('a', '')", "substring-after('a', '')", "translate('--aaé--', 'aéa-', 'AÉx')", "concat(1, true(), 'x')",
		"round(2.5)", "round(-2.5)", "1 div round(-0.2)", "floor(-1.5)", "ceiling(-1.5)", "5 mod -2", "-5 mod 2", "1 div 0", "0 div 0",
		"1 - -1", "- - 2", "2 * 3 + 4", "2 + 3 * 4", "8 div 2 div 2", "3 > 2 > 1", "1 = 1 = 1", "1 or 0 and 0", "-//price | //mod",
		"number('')", "number(' -.5 ')", "number('1.')", "number('+1')", "number('0x10')", "number('Infinity')", "number('1 2')",
		"//price = //mod", "//price != //price", "//mod != //mod", "//absent != ''", "//absent = false()", "//price < //mod",
		"//price > true()", "'1.0' = 1", "'1.0' = '1'", "'a' < 'b'", "true() = 'false'", "boolean(0 div 0)",
	})
}

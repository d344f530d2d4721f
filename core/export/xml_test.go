package export_test

import (
	"bytes"
	"errors"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/export"
	"github.com/copse/copse/internal/oracle"
	"github.com/copse/copse/internal/pack/packtest"
)

const declaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

func xmlOf(t *testing.T, doc *blob.Document, node int) string {
	t.Helper()
	var b strings.Builder
	if err := export.XML(&b, doc, node, nil); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func dumpOf(t *testing.T, doc *blob.Document) string {
	t.Helper()
	var b strings.Builder
	if err := export.Dump(&b, doc); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

var awkward = map[string]string{
	"white space in attributes": "<a b=' x\n\ty ' c='&#9;&#10;&#13;' d=\"'\" e='\"&lt;>&amp;'/>",
	"carriage returns":          "<a>x\r\ny\r&#13;<b>&#13;&#10;</b> &#13; <b/></a>\r\n",
	"sections":                  "<a>]]&gt;<![CDATA[<&]]]]><![CDATA[>]]><b><![CDATA[ ]]></b><c><![CDATA[]]></c></a>",
	"mixed content":             "<p> <b>one</b> <i>two</i>\t<!--c--> <?p?>three </p>",
	"outside the root":          "<?xml version='1.0' standalone='yes'?><!-- a --><?p  x ? > ?>\n\n<a/> <!---->\n<?q?>",
	"a DTD that matters": `<!DOCTYPE a [<!-- ]> --><!ATTLIST a d CDATA "x" t NMTOKENS #IMPLIED>` +
		`<!ENTITY e "<b k='&f;'>&#38;#60;</b> "><!ENTITY f "one&#10;two">]><a t=" p  q ">&e;&e;</a>`,
	"namespaces":         `<a xmlns="urn:a" xmlns:p="urn:p"><p:b p:c="" xmlns=""><c xml:space="preserve"> </c></p:b></a>`,
	"unusual characters": "<é ü='\u0085\u2028'>\u007f\u0085\u2028\ufffd\U0010ffff&#x1F600;</é>",
	"Latin-1":            "<?xml version='1.0' encoding='ISO-8859-1'?><a b='\xe9'>\xff</a>",
	"long values": "<a b='" + strings.Repeat("&quot;é", 150_000) + "'><!--" + strings.Repeat("<&-x", 100_000) + "--><?p " +
		strings.Repeat("?<", 200_000) + "?>" + strings.Repeat("]]&gt;€", 100_000) + "</a>",
}

func TestXMLEqualsItsInputInCanonicalForm(t *testing.T) {
	oracle.Require(t, "xmllint")
	canonical := func(xml string) string {
		cmd := exec.Command("xmllint", "--nonet", "--huge", "--c14n", "-")
		cmd.Stdin = strings.NewReader(xml)
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("xmllint refuses %.200q: %v", xml, err)
		}
		return string(out)
	}
	for name, xml := range awkward {
		if got, want := canonical(xmlOf(t, packtest.Open(t, xml), 0)), canonical(xml); got != want {
			t.Errorf("%s: got %.300q, want %.300q", name, got, want)
		}
	}
}

func TestXMLReadsBackAsTheSameTree(t *testing.T) {
	broken := []string{"<a b=1 c>x & y < z \x01\x1b<d></a>", "title<a/><b/>", "<a><!-- cut -- off", "<a b='&nope;'>&nope;"}
	for _, xml := range awkward {
		broken = append(broken, xml)
	}
	for _, xml := range broken {
		doc := packtest.Open(t, xml)
		out := xmlOf(t, doc, 0)
		again := packtest.Open(t, out)
		if dumpOf(t, again) != dumpOf(t, doc) || xmlOf(t, again, 0) != out {
			t.Errorf("%.200q changes when it is read back from %.200q", xml, out)
		}
	}
}

func TestEveryKindOfNodeStandsAlone(t *testing.T) {
	doc := packtest.Open(t, `<!DOCTYPE a><a k='"'> <b></b>1&lt;2<!--c--><?p q?></a>`)
	element := `<a k="&quot;"> <b/>1&lt;2<!--c--><?p q?></a>`
	for node, want := range []string{
		declaration + "<!DOCTYPE a>" + element, "<!DOCTYPE a>", element, `k="&quot;"`, "<b/>", "1&lt;2", "<!--c-->", "<?p q?>",
	} {
		if got := xmlOf(t, doc, node); got != want {
			t.Errorf("node %d is %q, want %q", node, got, want)
		}
	}
	for _, node := range []int{-1, 8} {
		if err := export.XML(io.Discard, doc, node, nil); err == nil {
			t.Errorf("node %d gives no error", node)
		}
	}
}

func TestASubtreeGetsTheNamespacesItNeeds(t *testing.T) {
	const outer = `<r xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:&quot;">`
	many := strings.Repeat("<i/>", 100_001)
	for _, c := range []struct{ name, inside, want string }{
		{"only the default", `<x/>`, `<x xmlns="urn:d"/>`},
		{"an element's prefix", `<x><p:y/></x>`, `<x xmlns="urn:d" xmlns:p="urn:p"><p:y/></x>`},
		{"an attribute's prefix", `<x q:k=""/>`, `<x xmlns="urn:d" xmlns:q="urn:&quot;" q:k=""/>`},
		{"a prefix in a value", `<x type="p:t">pq</x>`, `<x xmlns="urn:d" xmlns:p="urn:p" type="p:t">pq</x>`},
		{"the nearest wins", `<m xmlns:p="urn:near"><x p:k=""/></m>`, `<x xmlns:p="urn:near" xmlns="urn:d" p:k=""/>`},
		{"its own wins", `<x xmlns="urn:own"/>`, `<x xmlns="urn:own"/>`},
		{"an undone default", `<m xmlns=""><x/></m>`, `<x/>`},
		{"a large one gets all", "<x>" + many + "</x>", `<x xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:&quot;">` + many + "</x>"},
	} {
		doc := packtest.Open(t, outer+c.inside+"</r>")
		x, _ := doc.Lookup("x")
		for node := range doc.Tree().Labeled(x, 0, doc.Tree().Len()) {
			if got := xmlOf(t, doc, node); got != c.want {
				t.Errorf("%s: got %.200s, want %.200s", c.name, got, c.want)
			}
		}
	}
}

func TestDepthIsNoObstacle(t *testing.T) {
	const depth = 100_000
	xml := `<r xmlns="urn:d">` + strings.Repeat("<a>", depth) + "x" + strings.Repeat("</a>", depth) + "</r>"
	doc := packtest.Open(t, xml)
	if xmlOf(t, doc, 0) != declaration+xml {
		t.Error("the document differs")
	}
	if got := xmlOf(t, doc, depth+2); got != `<a xmlns="urn:d">x</a>` {
		t.Errorf("the deepest element is %s", got)
	}
}

// A narrowPipe takes a few writes, and notes the largest.
type narrowPipe struct{ writes, largest int }

func (p *narrowPipe) Write(data []byte) (int, error) {
	p.largest = max(p.largest, len(data))
	if p.writes++; p.writes > 3 {
		return 0, io.ErrClosedPipe
	}
	return len(data), nil
}

func TestOutputStreamsAndStopsAtTheFirstError(t *testing.T) {
	doc := packtest.Open(t, "<a>"+strings.Repeat("x", 4<<20)+"</a>")
	var xml, dump narrowPipe
	for p, err := range map[*narrowPipe]error{&xml: export.XML(&xml, doc, 0, nil), &dump: export.Dump(&dump, doc)} {
		if !errors.Is(err, io.ErrClosedPipe) || p.writes != 4 || p.largest > 1<<20 {
			t.Errorf("%v after %+v", err, *p)
		}
	}
}

func TestProgressFollowsTheNodes(t *testing.T) {
	doc := packtest.Open(t, "<a>"+strings.Repeat("<b/>", 40_000)+"</a>")
	var reached []int
	err := export.XML(io.Discard, doc, 1, func(node int) { reached = append(reached, node) })
	if want := []int{1, 1 + 1<<14, 1 + 2<<14}; err != nil || !slices.Equal(reached, want) {
		t.Errorf("reached %v, want %v; error %v", reached, want, err)
	}
}

func TestDamageIsAnError(t *testing.T) {
	data := packtest.Bytes(t, "<a>text</a>")
	doc, err := blob.Open(bytes.NewReader(bytes.Replace(data, []byte("text\xff"), []byte("test\xff"), 1)))
	if err != nil {
		t.Fatal(err)
	}
	for _, err := range []error{export.XML(io.Discard, doc, 0, nil), export.Dump(io.Discard, doc)} {
		if !errors.Is(err, blob.ErrChecksum) {
			t.Error(err)
		}
	}
}

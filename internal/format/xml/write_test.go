package xml_test

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/oracle"
	"github.com/copse/copse/internal/pack/packtest"
)

// rewrite reads source and writes one of its nodes, with the caveats on lines of their own.
func rewrite(t *testing.T, source string, node int) (result, caveats string) {
	t.Helper()
	var out strings.Builder
	var said []string
	doc, warn := packtest.Document(t, source), func(caveat string) { said = append(said, caveat) }
	if err := doc.Format.Write(&out, doc, node, format.WriteOptions{Warn: warn}); err != nil {
		t.Fatal(err)
	}
	return out.String(), strings.Join(said, "\n")
}

const (
	version10 = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"
	version11 = `<?xml version="1.1" encoding="UTF-8"?>` + "\n"

	// The DTD's file declares the entity "far".
	withEntities = version10 + `<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY ch SYSTEM "ch.xml"><!ENTITY in "(&ch;)">]>`
)

// wellFormedWithReferences returns documents that have references, and text that looks like them.
func wellFormedWithReferences() map[string]string {
	bodies := map[string]string{
		"external":                 "<a>&ch;</a>",
		"declared elsewhere":       `<a k="1&far;">é&far;&ch;&lt;</a>`,
		"in an internal entity":    "<a>&in;&in;</a>",
		"only text":                "<a>&amp;ch;<![CDATA[&far;]]></a>",
		"text in other nodes":      `<a k="&amp;ch;">&amp;ch;<b>&ch;</b>&amp;ch;<!--&ch;--></a>`,
		"text of other names":      "<a>&amp;far; &amp;amp; &amp;in; &amp;&amp;; &ch;&amp;ch</a>",
		"more than are listed":     "<a>&amp;ch;" + strings.Repeat("<b>&ch;&far;&amp;lt;</b>", 3*format.WarningsPerKind) + "</a>",
		"in a value of many parts": "<a>" + strings.Repeat("&far;", 200_000) + "&amp;far</a>",
	}
	for name, body := range bodies {
		bodies[name] = withEntities + body
	}
	return bodies
}

func TestReferencesThatWereNotExpandedAreWrittenAsReferences(t *testing.T) {
	oracle.Require(t, "xmllint")
	folder := t.TempDir()
	for name, content := range map[string]string{"a.dtd": `<!ENTITY far "F">`, "ch.xml": "<chapter/>"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	canonical := func(text string) string {
		cmd := exec.CommandContext(t.Context(), "xmllint", "--nonet", "--huge", "--noent", "--loaddtd", "--c14n", "-")
		cmd.Dir, cmd.Stdin = folder, strings.NewReader(text)
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("this test needs xmllint, and it must take %.200q: %v", text, err)
		}
		return string(out)
	}
	for name, source := range wellFormedWithReferences() {
		if result, caveats := rewrite(t, source, 0); canonical(result) != canonical(source) || caveats != "" {
			t.Errorf("%s: got %.400s with the caveats %q", name, result, caveats)
		}
	}
}

func TestAReferenceThatWasAFaultStaysRepaired(t *testing.T) {
	for source, want := range map[string]string{
		"<a>&nope;</a>":                       `<a>&amp;nope;</a>`,
		withEntities + `<a k="&ch;">&ch;</a>`: `<a k="&amp;ch;">&ch;</a>`,
		`<!DOCTYPE a [<!ENTITY pic SYSTEM "p.png" NDATA png>]><a>&pic;</a>`: `<a>&amp;pic;</a>`,
	} {
		if result, caveats := rewrite(t, source, 0); !strings.HasSuffix(result, want) || caveats != "" {
			t.Errorf("got %s with the caveats %q, want %s", result, caveats, want)
		}
	}
}

func TestReferencesThatCannotBeToldFromTextGetACaveat(t *testing.T) {
	for _, body := range []string{"&amp;ch;&ch;", strings.Repeat("<b>&ch;</b>", 2*format.WarningsPerKind) + "&amp;ch;"} {
		if _, caveats := rewrite(t, withEntities+"<a>"+body+"</a>", 0); !strings.Contains(caveats, `told from text such as "&amp;ch;"`) {
			t.Errorf("%.40s: the caveats are %q", body, caveats)
		}
	}
}

func TestADocumentThatNeedsXML11IsWrittenAsThat(t *testing.T) {
	bodies := []string{`<a k="&#27;&#133;">&#127;&#133;&#159;&#8232;é&lt;</a>`, "<a>" + strings.Repeat("<b>some\ttext</b>", 50_000) + "&#31;</a>"}
	for size := range 17 { // so that it falls at each place in a word
		bodies = append(bodies, "<a>"+strings.Repeat("\n", size)+"x&#1;y</a>")
	}
	for _, body := range bodies {
		if result, caveats := rewrite(t, version11+body, 0); result != version11+body || caveats != "" {
			t.Errorf("%.60q: got %.100q with the caveats %q", body, result, caveats)
		}
	}
}

func TestFaultsThatAreLeftAreNamed(t *testing.T) {
	long := strings.Repeat("x", 400_000)
	for _, c := range []struct {
		source string
		node   int
		want   []string
	}{
		{`<a k="1"><b k="1" k="2"/><b k="1" k="2"/></a>`, 0, []string{"the attribute k is repeated (node 5)"}},
		{`<a 1k=""/>`, 0, []string{"1k is not a valid name for an attribute (node 2)"}},
		{"<a><!--" + long + "--" + long + "--></a>", 0, []string{`a comment has "--" inside, or ends with "-" (node 2)`}},
		{"<a><!-- cut -", 0, []string{`a comment has "--" inside, or ends with "-" (node 2)`}},
		{"title<a/><b/>", 0, []string{"it has text outside the root element (node 1)", "it has several root elements (node 3)"}},
		{"<a/><!DOCTYPE a>", 0, []string{"a DOCTYPE comes after another, or after the first element (node 2)"}},
		{"<!DOCTYPE a [<!ENTITY>]><a/>", 0, []string{"the DOCTYPE is broken (node 1)"}},
		{"<a>&#1;</a>", 0, []string{"XML 1.0 does not allow the character U+0001 (node 2)"}},
		{"<a>&#xFFFF;</a>", 0, []string{"XML 1.0 does not allow the character U+FFFF (node 2)"}},
		{`<?xml version="1.1"?><a>&#1;</a>`, 1, []string{"XML 1.0 does not allow the character U+0001 (node 2)"}},
		{`<a k=1>& <b></a>`, 0, nil},
		{`<a k="" k=""/><b k=""/>`, 4, nil},
	} {
		var want []string
		for _, cause := range c.want {
			want = append(want, "the result is not well-formed XML: "+cause)
		}
		if _, got := rewrite(t, c.source, c.node); got != strings.Join(want, "\n") {
			t.Errorf("%.60s: got %q, want %q", c.source, got, want)
		}
	}
}

func TestWhatComesBeforeDamageIsWritten(t *testing.T) {
	var source strings.Builder
	for i := range 100_000 {
		source.WriteString("<b>" + strconv.Itoa(i*i) + "</b>")
	}
	data := packtest.Bytes(t, "<a>"+source.String()+"</a>")
	data[len(data)*3/4] ^= 1
	doc, err := blob.Open(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	err = xml.Format{}.Write(&out, format.Document{Document: doc, Format: xml.Format{}}, 0, format.WriteOptions{})
	if !errors.Is(err, blob.ErrChecksum) || !strings.HasPrefix(out.String(), version10+"<a>"+source.String()[:source.Len()/2]) {
		t.Errorf("got %v after %d bytes", err, out.Len())
	}
}

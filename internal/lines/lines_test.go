package lines_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/jsontest"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/lines"
	"github.com/copse/copse/internal/pack"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/query"
)

// annotated has, after each line of a document, the path that the line leads to.
const annotated = `<?xml version="1.0"         | /
  ?>                                        | /
<!DOCTYPE r [<!ENTITY e "one                | DOCTYPE
two">]>                                     | DOCTYPE
<r                                          | /r
                                            | /r
   a="1&#10;2"                              | /r/@a
   b="3                                     | /r/@b
      4"                                    | /r/@b
>                                           | /r
  <t>x&#10;&#10;&e;                         | /r/t
  y<![CDATA[                                | /r/t/text()
  ]]></t>                                   | /r/t/text()
                                            | /r
  <!-- a                                    | /r/comment()
  b --> <u/>                                | /r/u
  <v k="&e;"                                | /r/v
  />                                        | /r/v
  <w><x>                                    | /r/w
  </x></w>                                  | /r/w/x
</r>                                        | /r`

func TestALineLeadsToItsFirstNodeOrTheInnermostThatSpansIt(t *testing.T) {
	var source string
	var want []string
	for line := range strings.Lines(annotated) {
		text, path, _ := strings.Cut(line, "|")
		source, want = source+strings.TrimRight(text, " ")+"\n", append(want, strings.TrimSpace(path))
	}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(source)
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	_, _ = w.Write([]byte(source))
	w.Close()
	for name, text := range map[string]string{
		"LF": source, "CRLF": strings.ReplaceAll(source, "\n", "\r\n"), "CR": strings.ReplaceAll(source, "\n", "\r"),
		"UTF-16": utf16, "gzip": zipped.String(),
	} {
		doc := packtest.Document(t, text)
		table := lines.New(doc)
		for i, path := range want {
			node, err := table.Node(0, i+1)
			got, _ := query.Path(doc, node)
			if doc.LabelOf(doc.Tree().Select(node)).Role == format.Doctype {
				got = "DOCTYPE"
			}
			if err != nil || got != path {
				t.Errorf("%s: line %d leads to %s, not %s (%v)", name, i+1, got, path, err)
			}
		}
		if _, err := table.Node(0, len(want)+1); err == nil || err.Error() != "there is no line 22: the last is 21" {
			t.Errorf("%s: past the end: %v", name, err)
		}
	}
}

// An extent is the first and the last line of a node.
type extent struct{ first, last int }

var lineEnd = regexp.MustCompile(`\r\n?|\n`)

// extents finds the nodes of a JSON text by the offsets of encoding/json's tokens.
func extents(t *testing.T, text string) []extent {
	lineAt := func(offset int) int { return 1 + len(lineEnd.FindAllString(text[:offset], -1)) }
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	next := func() (token json.Token, line int) {
		from := len(text) - len(strings.TrimLeft(text[decoder.InputOffset():], " \t\r\n,:"))
		token, err := decoder.Token()
		if err != nil {
			t.Fatal(err)
		}
		return token, lineAt(from)
	}
	all := []extent{{1, lineAt(len(text))}}
	var value func(isMember bool)
	value = func(isMember bool) {
		node := len(all)
		token, first := next()
		all = append(all, extent{first, first})
		keyed, line := false, first
		if isMember {
			keyed = len(token.(string)) >= len(jsontest.LongKey)
			if token, line = next(); keyed {
				all = append(all, extent{first, line})
			}
		}
		if bracket, ok := token.(json.Delim); ok {
			for decoder.More() {
				value(bracket == '{')
			}
			_, line = next()
		} else if keyed {
			all = append(all, extent{line, line})
		}
		all[node].last = line
	}
	value(false)
	return all
}

// nodeOn is what [lines.Table.Node] promises.
func nodeOn(all []extent, line int) (innermost int) {
	for node, e := range all {
		if node > 0 && e.first == line {
			return node
		} else if e.first < line && line <= e.last {
			innermost = node
		}
	}
	return innermost
}

func TestLinesOfJSONAgreeWithTheOffsetsOfEncodingJSON(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 1))
	for i := range 300 {
		text := jsontest.Random(rng)
		if i%5 == 0 {
			text = strings.ReplaceAll(text, "\n", "\r")
		}
		want, table := extents(t, text), lines.New(jsontest.Document(t, text))
		for node, e := range want {
			if got, err := table.Of(node); got != e.first {
				t.Fatalf("%q: node %d is on line %d, not %d (%v)", text, node, got, e.first, err)
			}
		}
		for line := 1; line <= want[1].last; line++ {
			if got, err := table.Node(0, line); got != nodeOn(want, line) {
				t.Fatalf("%q: line %d has node %d, not %d (%v)", text, line, got, nodeOn(want, line), err)
			}
		}
	}
}

func TestLinesHoldAcrossBlocksAndSheetsAndThroughRepacking(t *testing.T) {
	const records, long = 70_000, 200_000 // enough for two sheets, and for values over several blocks
	source := "<r>\n<a>" + strings.Repeat("x&#10;&#10;y\n", long) + "</a>" + strings.Repeat("&#10;\n", long) +
		strings.Repeat("<b\nc='1'/>\n", records) + "</r>"
	data := packtest.Bytes(t, source)
	doc := open(t, data)
	var best, again pack.Memory
	if _, err := blob.Write(&best, doc.Events(), blob.Options{Best: true, M: 500}); err != nil {
		t.Fatal(err)
	}
	repacked := open(t, best.Bytes())
	for _, d := range []format.Document{doc, repacked} {
		table := lines.New(d)
		for line, want := range map[int]int{2: 2, 3: 3, long / 2: 3, long + 2: 3, long + 3: 1, 2*long + 1: 1, 2*long + 2: 4, 2*long + 3: 5} {
			if got, err := table.Node(0, line); got != want {
				t.Errorf("line %d has node %d, not %d (%v)", line, got, want, err)
			}
		}
		for node := 4; node < 4+2*records; node += 9973 {
			line, err := table.Of(node)
			if back, _ := table.Node(0, line); line != 2*long+node-2 || back != node {
				t.Errorf("node %d is on line %d, which has node %d (%v)", node, line, back, err)
			}
		}
	}
	if _, err := blob.Write(&again, repacked.Events(), blob.Options{K: doc.Tree().Options().K}); err != nil || !bytes.Equal(again.Bytes(), data) {
		t.Errorf("packing it back gives another blob (%v)", err)
	}
}

func TestABlobOfTheFirstReleaseHasNoLinesNorGainsThem(t *testing.T) {
	golden, err := os.ReadFile("../../core/blob/testdata/v1-plain.copse")
	if err != nil {
		t.Fatal(err)
	}
	var repacked pack.Memory
	if _, err := blob.Write(&repacked, open(t, golden).Events(), blob.Options{}); err != nil {
		t.Fatal(err)
	}
	for _, data := range [][]byte{golden, repacked.Bytes()} {
		table := lines.New(open(t, data))
		_, errOf := table.Of(1)
		if _, errNode := table.Node(0, 1); !errors.Is(errOf, lines.ErrNone) || !errors.Is(errNode, lines.ErrNone) {
			t.Errorf("got %v and %v", errOf, errNode)
		}
	}
}

func open(t *testing.T, data []byte) format.Document {
	t.Helper()
	packed, err := blob.Open(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	doc, err := formats.Of(packed)
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

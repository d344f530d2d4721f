package main

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
)

func TestPackObeysItsOptionsForXMLAndBlobsAlike(t *testing.T) {
	f := newFolder(t)
	f.output("pack", "catalog.xml")
	options := strings.Fields("-o - --m 3 --k 1 --coding context --best")
	packed := f.output(append([]string{"pack", "catalog.xml"}, options...)...)
	f.equal("repacked", f.output(append([]string{"pack", "catalog.copse"}, options...)...), packed)
	f.equal("dump", f.pipe(packed, 0, "dump", "-").stdout, catalogDump)

	doc, err := blob.Open(strings.NewReader(packed))
	f.must(err)
	if o := doc.Tree().Options(); o.M != 3 || o.K != 1 || o.Coding != tree.Context {
		t.Errorf("the blob has the options %+v", o)
	}
}

func TestUnpackWritesOneSubtree(t *testing.T) {
	f := newFolder(t)
	for _, node := range []string{"/catalog/book[2]", "//book[title='Catch 22']", "6"} {
		f.output("unpack", "catalog.xml", "--node", node, "-o", "book.xml")
		f.equal(node, strings.TrimSpace(f.read("book.xml")), `<book id="2"><title>Catch 22</title></book>`)
	}
	f.contains("no match", f.run(1, "unpack", "catalog.xml", "--node", "//film", "-o", "film.xml").stderr, "//film")
	f.equal("files", f.list(), "book.xml catalog.xml")
}

func TestFindPrintsPathsCountsAndValues(t *testing.T) {
	f := newFolder(t)
	for call, want := range map[string]string{
		"//book --count":                     "2\n",
		"//film --count":                     "0\n",
		"//film":                             "",
		"sum(//@id)":                         "3\n",
		"--text HAMLET --count":              "1\n",
		"--text HAMLET --count --match-case": "0\n",
		`--text ch.\d+ --count --regexp`:     "1\n",
	} {
		f.equal(call, f.output(strings.Fields("find catalog.xml "+call)...), want)
	}
	path, preview, _ := strings.Cut(f.output("find", "catalog.xml", "--text", "catch"), "\t")
	f.equal("the path", path, "/catalog/book[2]/title/text()")
	f.contains("the preview", preview, "Catch 22")
}

func TestAnErrorQuotesOnlyAnExcerptOfALongExpression(t *testing.T) {
	f := newFolder(t)
	terms := strings.Repeat("@id = 'é' or ", 600)
	f.equal("a long expression", f.output("find", "catalog.xml", "--count", "//book["+terms+"@id = 2]"), "1\n")
	for want, r := range map[string]result{
		"or @id == 2 or ":  f.run(2, "find", "catalog.xml", "//book["+terms+"@id == 2 or "+terms+"1]"),
		`or @id = 2", col`: f.run(2, "find", "catalog.xml", "//book["+terms+"@id = 2"),
		"matches //film[":  f.run(1, "unpack", "catalog.xml", "--node", "//film["+terms+"1]"),
	} {
		if f.contains("the error", r.stderr, want, "…"); len(r.stderr) > 300 {
			t.Errorf("the error has %d bytes", len(r.stderr))
		}
	}
}

func TestStatsCountWithTheBlobsMUnlessGivenAnother(t *testing.T) {
	f := newFolder(t)
	f.output("pack", "catalog.xml", "--m", "3")
	// Of the ten nodes, four have no child, three have one and three have two.
	shape := -(4*math.Log2(0.4) + 6*math.Log2(0.3)) / 10
	size := float64(len(f.read("catalog.copse")))
	for flags, want := range map[string]map[string]float64{
		"":            {"nodes": 10, "labels": 6, "height": 4, "h_tree": shape, "blob_bytes": size, "k": 2, "m": 3, "ports": 3},
		"--m 1 --k 0": {"k": 0, "m": 1, "ports": 6, "clusters": 10},
	} {
		var got map[string]any
		f.must(json.Unmarshal([]byte(f.output(strings.Fields("stats catalog.copse --json "+flags)...)), &got))
		for field, value := range want {
			if number, _ := got[field].(float64); math.Abs(number-value) > 1e-9 {
				t.Errorf("stats %s: %s is %v, want %v", flags, field, got[field], value)
			}
		}
	}
	table := strings.Join(strings.Fields(f.output("stats", "catalog.copse")), " ")
	f.contains("the table", table, "10 nodes, 6 labels, height 4", "H(T) shape "+bits(shape), "the whole blob "+bits(8*size/10))
}

func TestCheckFindsDamageAnywhere(t *testing.T) {
	f := newFolder(t)
	good := f.output("pack", "catalog.xml", "-o", "-")
	bad := []string{good + "\x00"}
	for i := 0; i < len(good); i += 1 + i/4 {
		bad = append(bad, good[:i], good[:i]+string([]byte{good[i] ^ 1})+good[i+1:])
	}
	for _, content := range bad {
		f.write("a.copse", content)
		f.contains("stderr", f.run(1, "check", "a.copse").stderr, "a.copse: error: ")
	}
}

func TestSizesAndNumbersReadWell(t *testing.T) {
	for n, want := range map[int64][2]string{
		0: {"0", "0 B"}, 999: {"999", "999 B"}, 1000: {"1,000", "1.0 kB"}, 999_999: {"999,999", "1.0 MB"}, 5_250_000_001: {"5,250,000,001", "5.3 GB"},
	} {
		if got := [2]string{number(n), size(n)}; got != want {
			t.Errorf("%d: got %q, want %q", n, got, want)
		}
	}
}

func TestAPlainFileNeedsNoTemporaryFolder(t *testing.T) {
	f := newFolder(t)
	f.write("plain.xml", "<r>"+strings.Repeat("<a k='v'>text</a>\n", 40_000)+"</r>")
	f.output("pack", "plain.xml")
	for _, args := range [][]string{{"dump"}, {"unpack"}, {"find", "--text", "text", "--count"}} {
		on := func(file string) []string { return append([]string{args[0], file}, args[1:]...) }
		cmd := f.command(on("plain.xml")...)
		cmd.Env = append(cmd.Env, "TMPDIR="+f.path("missing"))
		f.equal(args[0], f.finish(cmd, 0).stdout, f.output(on("plain.copse")...))
	}
}

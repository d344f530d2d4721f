package folder_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/export"
	"github.com/copse/copse/internal/folderread/foldertest"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/folder"
	"github.com/copse/copse/internal/format/json/jsontest"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/lines"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/internal/view/source"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// shop is the folder of the golden blob, so it must never change.
var shop = foldertest.Files(
	"logo.png", "\x89PNG",
	"orders/2023/a.xml", "<?xml version=\"1.0\"?>\n<order id=\"1\">\n  <total>10</total>\n</order>\n",
	"orders/2023/b.xml", "<order\n id=\"2\"><total>2.5</total><note>R&D</note></order>",
	"orders/c.xml", "<!-- late -->\n<order id=\"3\"><total>30</total></order>",
	"stock/log.ndjson", "{\"sku\": \"a\", \"n\": 1}\n{\"sku\": \"b\", \"n\": 2}\n",
	"stock/now.json", "\n{\"limit\": 3, \"items\": [{\"sku\": \"a\", \"n\": 5},\n {\"sku\": \"c\", \"n\": 2}]}",
	"stock/old.json", `{"limit": 1, "items": [{"sku": "d", "n": 2}]}`,
)

// ask returns the paths or the values that an expression gives, or its error.
func ask(t *testing.T, doc format.Document, expr string) string {
	t.Helper()
	var results []string
	q, err := query.Compile(doc.Format, expr)
	switch {
	case err != nil:
	case q.SelectsNodes():
		err = q.Listed().Find(t.Context(), doc, query.Options{}, func(node int) error {
			path, err := query.Path(doc, node)
			results = append(results, path)
			return err
		})
	default:
		err = q.Values(t.Context(), doc, query.Options{}, func(value string) error {
			results = append(results, value)
			return nil
		})
	}
	if err != nil {
		return err.Error()
	}
	return strings.Join(results, " ")
}

func TestQueries(t *testing.T) {
	doc := foldertest.Document(t, shop)
	for expr, want := range map[string]string{
		"sum(//total)":                                 "42.5",
		"(//total)[last()]":                            "orders/c.xml:/order/total",
		"//total[. = max(//total)]/file()":             "orders/2023/a.xml orders/2023/b.xml orders/c.xml",
		"/order[contains(file(), '2023')]/string(@id)": "1 2",

		"$.items[?@.n > $.limit].sku":        "stock/now.json:$.items[0].sku stock/old.json:$.items[0].sku",
		".sku":                               "stock/log.ndjson:$[0].sku stock/log.ndjson:$[1].sku",
		"count($..sku)":                      "5",
		"length($.items)":                    "2 1",
		"$..[?@.n && search(file(), 'old')]": "stock/old.json:$.items[0]",

		"orders/2023://@id":           "orders/2023/a.xml:/order/@id orders/2023/b.xml:/order/@id",
		"orders/2023: sum(//total)":   "12.5",
		"stock/now.json:.limit":       "stock/now.json:$.limit",
		"stock/now.json://total":      "",
		"orders/2023/b.xml:2":         "orders/2023/b.xml:/order/@id",
		"orders/2023/a.xml:1":         "orders/2023/a.xml:",
		"stock/now.json:3:2":          "stock/now.json:$.items[1]",
		"orders/2023/b.xml:3":         "there is no line 3 in orders/2023/b.xml",
		"stock/old.json:2":            "there is no line 2 in stock/old.json",
		"orders:2":                    "each file of a folder has its own lines; name one, as in a.xml:2",
		"orders/d.xml:/order":         "there is no file or folder called orders/d.xml",
		"stock/now.json:$.items[?@.n": `column 28: expected "]", but found the end`,
	} {
		if got := ask(t, doc, expr); got != want {
			t.Errorf("%s gives %q, want %q", expr, got, want)
		}
	}
	if node := must(query.Resolve(t.Context(), doc, "orders/c.xml")); must(query.Path(doc, node)) != "orders/c.xml:" {
		t.Errorf("the name of a file leads to node %d", node)
	}
}

func TestAFolderThatComesBackIsSearchedWhole(t *testing.T) {
	doc := foldertest.Document(t, foldertest.Files("b/2.xml", "<r/>", "a/1.xml", "<r/>", "b/1.xml", "<r/>"))
	for expr, want := range map[string]string{"b:/r": "b/2.xml:/r b/1.xml:/r", "b/1.xml:/r": "b/1.xml:/r"} {
		if got := ask(t, doc, expr); got != want {
			t.Errorf("%s gives %q", expr, got)
		}
	}
}

// randomFiles have odd names, in no order.
func randomFiles(rng *rand.Rand) (files []foldertest.File) {
	names := []string{"a", "b c", "..", "é", `"q"`, "x:1", "[0]", "it's (1)", "$", "@id", "12", "new\nline", " ", "*", "a/b", "\x1b[2J"}
	rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	for i, name := range names[:8] {
		for _, own := range names[i : i+rng.IntN(3)] {
			text := []string{
				"[" + jsontest.Random(rng) + "]", "[" + jsontest.Random(rng) + "]\n{}\n",
				shop[1].Text, shop[2].Text, shop[3].Text, "<!DOCTYPE r>\n\n<r xmlns:p='u'><p:a>x\ny<b/></p:a></r><?end?>\n\n",
				"<?xml version='1.1'?><a>&#1;</a>", "<a>&#1;</a>",
			}[rng.IntN(8)]
			files = append(files, foldertest.File{Name: name + "./" + own + ".", Text: text})
		}
	}
	return append(files, shop[1])
}

func TestEveryNodeHasAPathThatFindsItAlone(t *testing.T) {
	for seed := range uint64(10) {
		doc := foldertest.Document(t, slices.Concat(randomFiles(rand.New(rand.NewPCG(seed, 1))), shop[:1]))
		describer := query.NewDescriber(doc)
		for node := range doc.Tree().Len() {
			path := must(query.Path(doc, node))
			if listed := must(describer.AppendPath(nil, node)); string(listed) != path || strings.ContainsAny(path, "\n\x1b") {
				t.Fatalf("node %d has the paths %q and %q", node, path, listed)
			}
			// A name, a key or a cause goes by the path of what has it.
			if label := doc.LabelOf(doc.Tree().Select(node)); strings.HasPrefix(label.Title, "(") || strings.Contains(path, jsontest.LongKey) {
				continue
			}
			if found, err := query.ResolveSome(t.Context(), doc, path, 2); !slices.Equal(found, []int{node}) {
				t.Fatalf("%s finds %v (%v), and not %d", path, found, err, node)
			}
		}
	}
}

func written(doc format.Document, node int, o format.WriteOptions) string {
	var text strings.Builder
	return must(&text, doc.Format.Write(&text, doc, node, o)).String()
}

// sourceOf returns the numbered rows of the Source view that are in a file, less its heading and blank ones.
func sourceOf(rows []source.Row, file string) string {
	var text strings.Builder
	for _, row := range rows {
		if row.File != file || row.Line == 0 || !slices.ContainsFunc(row.Pieces, func(p source.Piece) bool { return !p.Layout }) {
			continue
		}
		fmt.Fprintf(&text, "\n%d:", row.Line)
		for _, p := range row.Pieces {
			if !p.Layout {
				fmt.Fprintf(&text, " %s‹%s›", p.Style, p.Text)
			}
		}
	}
	return text.String()
}

func sourceRows(doc format.Document) []source.Row {
	return must(must(source.New(doc)).Rows(source.Place{}, 0, math.MaxInt))
}

func checkEachIsAsAlone(t *testing.T, given []foldertest.File) {
	t.Helper()
	doc := foldertest.Document(t, given)
	rows, table := sourceRows(doc), lines.New(doc)
	for i, file := range slices.Collect(format.NewFiles(doc.Blob()).In(0)) {
		alone, place := packtest.Document(t, given[i].Text), must(query.Path(doc, file.From))
		equal := func(what, got, want string) {
			if got != want {
				t.Fatalf("%s of %.300q:\n%.2000s\nbut alone:\n%.2000s", what, given[i].Text, got, want)
			}
		}
		for _, o := range []format.WriteOptions{{}, {Indent: true}, {Compact: true}} {
			equal("the text", written(doc, file.From, o), written(alone, 0, o))
		}
		if len(given[i].Text) < 10_000 { // where a block ends decides where a long line is broken
			equal("the source", sourceOf(rows, given[i].Name), sourceOf(sourceRows(alone), ""))
		}
		for line := 1; line <= min(strings.Count(given[i].Text, "\n"), 40); line++ {
			node := must(table.Node(file.From, line))
			equal(fmt.Sprint("line ", line), fmt.Sprint(max(node-file.From-1, 0)), fmt.Sprint(must(lines.New(alone).Node(0, line))))
		}
		for _, expr := range []string{"$..a", "$[-1]", "$.*.*", "$..[?@ == $[0][0]]", "$..[1:]", ".[0]"} {
			if file.Format == "json" {
				got := strings.ReplaceAll(ask(t, doc, place+expr), place, "")
				equal(expr, got, ask(t, alone, expr))
			}
		}
	}
}

func TestEachFileIsWrittenShownAndAskedAsItWouldBeAlone(t *testing.T) {
	for seed := range uint64(10) {
		checkEachIsAsAlone(t, randomFiles(rand.New(rand.NewPCG(seed, 2))))
	}
}

func TestABlockMayEndAnywhereAmongFiles(t *testing.T) {
	const blockSize = 256 << 10
	for size := blockSize - 270; size < blockSize; size += 9 {
		filler := foldertest.File{Name: "filler.xml", Text: "<r>" + strings.Repeat("x", size) + "</r>"}
		checkEachIsAsAlone(t, []foldertest.File{filler, shop[1], shop[5], shop[3]})
	}
}

func TestTheGoldenBlobStillOpens(t *testing.T) {
	data := must(os.ReadFile("testdata/v1-folder.copse"))
	if fmt.Sprintf("%x", sha256.Sum256(data)) != "7ba4573f679dcb5b96fd29e69686fbe0d165335fb981b4e340b1ebd056afb0ff" {
		t.Fatal("this is not the blob that its release wrote; restore it")
	}
	describe := func(doc format.Document) string {
		var text strings.Builder
		fmt.Fprintf(must(&text, export.Dump(&text, doc.Blob())), "%s%s", written(doc, 0, format.WriteOptions{}), sourceOf(sourceRows(doc), shop[2].Name))
		for _, w := range doc.Report().Warnings {
			fmt.Fprint(&text, w.File, w.Line, w.Column, w.Kind, w.Node)
		}
		return text.String()
	}
	if got, want := describe(foldertest.Open(t, data)), describe(foldertest.Document(t, shop)); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	// The first release refuses any blob that names a format, and later ones any format that they lack.
	doc := must(blob.Open(bytes.NewReader(data)))
	if _, err := folder.Of(doc, formats.All[:1]); doc.Format() != "folder" || !errors.Is(err, blob.ErrVersion) {
		t.Errorf("the format is %s, and a reader without JSON says %v", doc.Format(), err)
	}
}

package folder_test

import (
	"cmp"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/folderread/foldertest"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/lines"
	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/internal/view/inspect"
	"github.com/copse/copse/internal/view/overview"
	"github.com/copse/copse/internal/view/rows"
	"github.com/copse/copse/internal/view/source"
	"github.com/copse/copse/internal/view/table"
)

func equal(t *testing.T, got, want string) {
	t.Helper()
	if got, want = strings.TrimSpace(got), strings.TrimSpace(want); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestRows(t *testing.T) {
	doc := foldertest.Document(t, shop)
	viewer := rows.New(doc)
	var page rows.Page
	for _, place := range []string{"orders/", "orders/c.xml:", "stock/"} {
		action := rows.Action{Verb: rows.Toggle, Node: must(query.Resolve(t.Context(), doc, place))}
		page = must(viewer.Page(rows.Request{Expansion: page.Expansion, Count: 50, Action: &action}))
	}
	typed := rows.Action{Verb: rows.Find, Node: 1, Prefix: "NOW"}
	equal(t, must(query.Path(doc, must(viewer.Page(rows.Request{Expansion: page.Expansion, Count: 50, Action: &typed})).Selected)), "stock/now.json:")
	var screen strings.Builder
	for _, row := range page.Rows {
		screen.WriteString("\n" + strings.Repeat("  ", row.Depth-1))
		if !row.Open {
			row.Pieces = append(row.Pieces, must(viewer.Preview(row.Node, nil)).Pieces...)
		}
		for _, p := range row.Pieces {
			if screen.WriteString(p.Text); p.Value {
				screen.WriteString(must(viewer.Value(cmp.Or(p.Node, row.Node))).Text)
			}
		}
	}
	equal(t, screen.String(), `
logo.png not XML or JSON: this is a PNG image
orders
  2023 a.xml · b.xml
  c.xml
    <!--  late  -->
    <order id="3">
      <total>30</total>
stock
  log.ndjson [{…}, {…}]
  now.json {limit: 3, items: […]}
  old.json {limit: 1, items: […]}`)
}

func TestPathsOfTitlesTakeNoNoticeOfFolders(t *testing.T) {
	doc := foldertest.Document(t, shop[:4])
	var outline strings.Builder
	for _, path := range must(overview.Outline(doc, 0, overview.OutlineOptions{Levels: 4, Width: 9, Paths: 99})) {
		fmt.Fprintf(&outline, "%s%s %d\n", strings.Repeat(" ", path.Level), path.Name, path.Count)
		// Each part of a pass starts somewhere else.
		set := must(nodeset.Open(doc, nodeset.Spec{Kind: nodeset.Path, Node: path.First}, nil))
		for cut := range doc.Tree().Len() {
			count := 0
			for _, part := range [][2]int{{0, cut}, {cut, doc.Tree().Len()}} {
				_ = nodeset.Between(set, part[0], part[1], func(int) {}).Each(func(int) error { count++; return nil })
			}
			if count != path.Count {
				t.Fatalf("cut at %d, %s has %d nodes and not %d", cut, path.Name, count, path.Count)
			}
		}
	}
	equal(t, outline.String(), `
#document 1
 unread file 1
  (name) 1
  (cause) 1
 folder 2
  (name) 2
 XML file 3
  (name) 3
  order 3
   @id 3
   total 3
   note 1
  #comment 1`)
}

func tabulate(doc format.Document, rows nodeset.Spec, filters ...table.Filter) string {
	spec := table.Spec{Rows: rows, Filters: filters}
	for _, found := range table.Infer(doc, must(table.TakeCensus(doc, rows, table.Part{}))).Columns {
		spec.Columns = append(spec.Columns, found.Column)
	}
	var csv strings.Builder
	opened := must(table.Open(doc, spec))
	must(opened.Export(&csv, table.CSV, table.Part{}))
	return must(opened.Recipe("shop")).Query + "\n" + strings.ReplaceAll(csv.String(), "\r", "")
}

func TestEachRowOfATableNamesItsFile(t *testing.T) {
	doc := foldertest.Document(t, shop)
	likely := map[string]nodeset.Spec{}
	for _, records := range must(table.Likely(doc, 0)) {
		likely[records.Path] = records.Rows
	}
	equal(t, tabulate(doc, likely["/order"], table.Filter{Expr: "file()", Test: table.Contains, Values: []string{"2023"}}), `
/order[contains(lower-case(string(file())), '2023')]
file,id,total,note
orders/2023/a.xml,1,10,
orders/2023/b.xml,2,2.5,R&D`)
	equal(t, tabulate(doc, likely["$.items[*]"], table.Filter{Expr: "@.n", Test: table.Range, Max: "2"}), `
$.items[?@.n <= 2]
file,sku,n
stock/now.json,c,2
stock/old.json,d,2`)
	within := must(table.Likely(doc, must(query.Resolve(t.Context(), doc, "orders/2023"))))[0]
	equal(t, within.Path, "orders/2023:/order")

	mixed := foldertest.Document(t, foldertest.Files("a.xml", `<r><i n="1">tea</i><i n="2"/></r>`, "b.json", `[{"say": ["tea"]}, {"say": []}]`))
	equal(t, tabulate(mixed, nodeset.Spec{Kind: nodeset.Hits, Query: &query.Spec{Text: "tea"}}), `
file,i,n,say
a.xml,tea,1,
b.json,"{""say"":[""tea""]}",,tea`)
	equal(t, tabulate(doc, nodeset.Spec{Kind: nodeset.Siblings, Node: must(query.Resolve(t.Context(), doc, "orders/2023/a.xml"))}), `
file,id,total,note
orders/2023/a.xml,1,10,
orders/2023/b.xml,2,2.5,R&D`)
}

func TestAnyNodesCanBeRowsAndTheirRecipeFindsThem(t *testing.T) {
	doc := foldertest.Document(t, slices.Delete(slices.Clone(shop), 4, 5)) // the records of a log share the title of an only value
	list := func(spec nodeset.Spec) (nodes []int) {
		_ = must(nodeset.Open(doc, spec, nil)).Each(func(node int) error { nodes = append(nodes, node); return nil })
		return nodes
	}
	for node := range doc.Tree().Len() {
		must(table.Ancestors(doc, node))
		must(table.HomeOf(doc, nodeset.Spec{Kind: nodeset.Path, Node: node}))
		for _, kind := range []nodeset.Kind{nodeset.Single, nodeset.Children, nodeset.Siblings, nodeset.Path} {
			rows := nodeset.Spec{Kind: kind, Node: node}
			recipe, _, _ := strings.Cut(tabulate(doc, rows), "\n")
			if label := doc.LabelOf(doc.Tree().Select(node)); recipe == "" || label.Origin == 0 {
				continue
			}
			found := list(nodeset.Spec{Kind: nodeset.Hits, Query: &query.Spec{Text: recipe, Expression: true}})
			if want := list(rows); !slices.Equal(found, want) {
				t.Errorf("%s finds %v, but %+v is %v", recipe, found, rows, want)
			}
		}
	}
}

// A scramble is a random tree of a folder's labels, as only another program could write.
type scramble struct {
	*rand.Rand
	done bool
}

func (s *scramble) Report() event.Report { return event.Report{} }

func (s *scramble) Next(b *event.Batch) error {
	if b.Reset(); s.done {
		return io.EOF
	}
	for name := range strings.FieldsSeq("#document <folder <file:xml <file:json <file: <other a /{ /[* /m* =<name =<name =<cause =<fault =@a =#text =/k= =/n") {
		text, valued := strings.CutPrefix(name, "=")
		b.Names = append(b.Names, event.Name{Text: text, Valued: valued})
	}
	b.Events, b.Shifts, s.done = append(b.Events, event.New(event.Open, 0)), append(b.Shifts, event.Shift{Lines: 1}), true
	for depth := 1; depth > 0; {
		switch label := event.Label(s.IntN(len(b.Names))); {
		case len(b.Events) > 30 || depth > 1 && s.IntN(3) == 0:
			b.Events, depth = append(b.Events, event.New(event.Close, 0)), depth-1
		case b.Names[label].Valued:
			b.Events, b.Lengths, b.Text = append(b.Events, event.New(event.Leaf, label)), append(b.Lengths, 1), append(b.Text, 'x')
		default:
			b.Events, depth = append(b.Events, event.New(event.Open, label)), depth+1
		}
	}
	return nil
}

func TestNoTreeOfAFoldersLabelsCausesAPanic(t *testing.T) {
	for seed := range uint64(200) {
		doc := foldertest.Open(t, foldertest.Pack(t, &scramble{Rand: rand.New(rand.NewPCG(seed, 3))}))
		viewer := rows.New(doc)
		_, _ = must(source.New(doc)).Rows(source.Place{}, 0, 100)
		_, _ = viewer.Page(rows.Request{Count: 50, Action: &rows.Action{Verb: rows.Levels, N: -1}})
		_, _ = overview.Outline(doc, 0, overview.OutlineOptions{Levels: 9, Width: 9, Paths: 99})
		_, _ = table.Likely(doc, 0)
		for _, expr := range []string{"//*/preceding::node()[1]", "$..*", "x/x:1", "//@a/file()"} {
			ask(t, doc, expr)
		}
		for node := range doc.Tree().Len() {
			_, _ = viewer.Preview(node, nil)
			_, _ = inspect.Content(doc, node)
			_, _ = query.NewDescriber(doc).AppendPreview(nil, node)
			_, _ = lines.New(doc).Node(node, 1)
			_ = doc.Format.Write(io.Discard, doc, node, format.WriteOptions{Indent: node%2 == 0, Warn: func(string) {}})
			_ = must(nodeset.Open(doc, nodeset.Spec{Kind: nodeset.Path, Node: node}, nil)).Each(func(int) error { return nil })
		}
	}
}

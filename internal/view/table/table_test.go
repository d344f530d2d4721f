package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xmltest"
	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/query"
)

func tableOf(t *testing.T, doc format.Document, spec nodeset.Spec) *Table {
	t.Helper()
	set, err := nodeset.Open(doc, spec, nil)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := nodeset.ListOf(set)
	if err != nil {
		t.Fatal(err)
	}
	return New(doc, rows)
}

func open(t *testing.T, doc format.Document, node int, name string) *Table {
	t.Helper()
	return tableOf(t, doc, nodeset.Spec{Kind: nodeset.Children, Node: node, Title: name})
}

func rowOf(t *testing.T, table *Table, index int) Row {
	t.Helper()
	row, err := table.Row(index)
	if err != nil {
		t.Fatal(err)
	}
	return row
}

// naiveTables groups a node's child elements by name.
func naiveTables(v *xmltest.Node) map[string][]*xmltest.Node {
	tables := map[string][]*xmltest.Node{}
	for _, c := range v.Children {
		if c.IsElement() {
			tables[c.Name] = append(tables[c.Name], c)
		}
	}
	return tables
}

// naiveFields groups what is under a row by column. The columns of a child's
// attributes have an entry for each such child, nil where it lacks one.
func naiveFields(row *xmltest.Node) map[string][]*xmltest.Node {
	fields := map[string][]*xmltest.Node{}
	for _, c := range row.Children {
		if c.Name == "#comment" {
			continue
		}
		for _, a := range c.Children {
			if path := c.Name + "/" + a.Name; a.IsAttribute() {
				gap := make([]*xmltest.Node, len(fields[c.Name])-len(fields[path]))
				fields[path] = slices.Concat(fields[path], gap, []*xmltest.Node{a})
			}
		}
		fields[c.Name] = append(fields[c.Name], c)
	}
	return fields
}

func naiveText(v *xmltest.Node) string {
	if v == nil {
		return ""
	}
	text := v.Value
	for _, c := range v.Children {
		if c.IsElement() || c.Name == "#text" {
			text += naiveText(c)
		}
	}
	return text
}

var some = slices.ContainsFunc[[]*xmltest.Node]

func hasOwnText(v *xmltest.Node) bool {
	return v != nil && (v.Value != "" || slices.ContainsFunc(v.Children, func(c *xmltest.Node) bool { return c.Name == "#text" }))
}

func hasElements(v *xmltest.Node) bool {
	return v != nil && slices.ContainsFunc(v.Children, (*xmltest.Node).IsElement)
}

func hasAttributes(v *xmltest.Node) bool {
	return v != nil && slices.ContainsFunc(v.Children, (*xmltest.Node).IsAttribute)
}

func naiveCells(row *xmltest.Node) map[string]Cell {
	cells := map[string]Cell{}
	for column, nodes := range naiveFields(row) {
		nodes = slices.DeleteFunc(nodes, func(v *xmltest.Node) bool { return v == nil })
		if some(nodes, hasAttributes) && !some(nodes, hasOwnText) && !some(nodes, hasElements) {
			continue
		}
		cell := Cell{Column: column, Style: nodes[0].Style(), Count: len(nodes)}
		var lines []string
		for _, v := range nodes {
			if hasOwnText(v) {
				lines = append(lines, naiveText(v))
			} else if hasElements(v) {
				cell.Nested += v.Size - 1
			}
		}
		cell.Text = strings.Join(lines, "\n")
		cells[column] = cell
	}
	return cells
}

func TestRowsAgreeWithAPointerTree(t *testing.T) {
	for doc, nodes := range xmltest.Documents(t, 28, 400) {
		for _, v := range nodes[:min(len(nodes), 20)] {
			for name, rows := range naiveTables(v) {
				table := open(t, doc, v.Preorder, name)
				if _, err := table.Row(len(rows)); err == nil || table.rows.Len() != len(rows) {
					t.Fatalf("%d rows, want %d", table.rows.Len(), len(rows))
				}
				for i, row := range rows {
					checkRow(t, rowOf(t, table, i), row)
					if got, err := Locate(doc, row.Preorder); got != (Place{v.Preorder, Kind{name, len(rows)}, i}) {
						t.Fatalf("node %d is at %+v, %v", row.Preorder, got, err)
					}
				}
			}
		}
	}
}

func checkRow(t *testing.T, got Row, row *xmltest.Node) {
	t.Helper()
	if got.Node != row.Preorder {
		t.Fatalf("the row is node %d, want %d", got.Node, row.Preorder)
	}
	if slices.ContainsFunc(row.Children, func(c *xmltest.Node) bool { return c.Size > maxChildNodes }) {
		return // only its beginning is looked at
	}
	want, cells := naiveCells(row), map[string]Cell{}
	for _, cell := range got.Cells {
		if whole := want[cell.Column]; cell.Cut && strings.HasPrefix(whole.Text, cell.Text) {
			cell.Text, cell.Cut = whole.Text, false
		}
		cells[cell.Column] = cell
	}
	if !maps.Equal(cells, want) {
		t.Fatalf("node %d:\n got %+v\nwant %+v", row.Preorder, cells, want)
	}
}

func TestKindsAgreeWithAPointerTree(t *testing.T) {
	for doc, nodes := range xmltest.Documents(t, 28, 400) {
		for _, v := range nodes {
			tables := naiveTables(v)
			var want []Kind
			for _, c := range v.Children {
				if rows := tables[c.Name]; len(rows) > 1 && rows[0] == c {
					want = append(want, Kind{c.Name, len(rows)})
				}
			}
			slices.SortStableFunc(want, func(a, b Kind) int { return cmp.Compare(b.Count, a.Count) })
			if got, complete, err := Kinds(doc, v.Preorder); !slices.Equal(got, want) || !complete {
				t.Fatalf("node %d: got %v, %v, %v; want %v", v.Preorder, got, complete, err, want)
			}
		}
	}
}

func TestARareKindAndALateRowAreFoundWithoutAScan(t *testing.T) {
	half := strings.Repeat("<row/><other/><row/>", 40_000)
	doc := packtest.Document(t, "<r>"+half+`<rare/><row id="it"/><rare/>`+half+"</r>")
	steps := 0
	doc.Tree().Trace(func(tree.Step) { steps++ })
	kinds, complete, err := Kinds(doc, 1)
	if !complete || !slices.Equal(kinds, []Kind{{"row", 160_001}, {"other", 80_000}, {"rare", 2}}) {
		t.Errorf("got %v, %v, %v", kinds, complete, err)
	}
	if row := rowOf(t, open(t, doc, 1, "row"), 80_000); len(row.Cells) != 1 || row.Cells[0].Text != "it" {
		t.Errorf("got %+v", row)
	}
	if steps == 0 || steps > 2000 {
		t.Errorf("the tree took %d steps", steps)
	}
}

func TestACommonKindIsFoundAfterManyNames(t *testing.T) {
	var xml strings.Builder
	for i := range 3 * maxNames {
		fmt.Fprintf(&xml, "<n%d/>", i)
	}
	doc := packtest.Document(t, "<r>"+xml.String()+strings.Repeat("<row/>", 50)+"</r>")
	if kinds, complete, err := Kinds(doc, 1); complete || !slices.Equal(kinds, []Kind{{"row", 50}}) {
		t.Errorf("got %v, %v, %v", kinds, complete, err)
	}
}

func TestAHugeRowIsCutAndSaysSo(t *testing.T) {
	doc := packtest.Document(t, "<r><row><deep>"+strings.Repeat("<x/>", 5000)+"</deep><long>x"+strings.Repeat("é", 5000)+"</long>"+
		strings.Repeat("<many/>", 5000)+"</row></r>")
	row := rowOf(t, open(t, doc, 1, "row"), 0)
	want := []Cell{
		{Column: "deep", Style: format.NameStyle, Count: 1, Nested: 5000},
		{Column: "long", Style: format.NameStyle, Count: 1, Text: "x" + strings.Repeat("é", 99), Cut: true},
		{Column: "many", Style: format.NameStyle, Count: maxChildren - 2},
	}
	if !row.More || !slices.Equal(row.Cells, want) {
		t.Errorf("got %+v", row)
	}
}

func TestAnyNodeSetMakesATable(t *testing.T) {
	doc := packtest.Document(t, `<r><g n="1"><g n="2"><v>x</v></g></g><h><g n="3"/></h></r>`)
	hits := func(expr string) nodeset.Spec {
		return nodeset.Spec{Kind: nodeset.Hits, Query: &query.Spec{Text: expr, Expression: true}}
	}
	for want, spec := range map[string]nodeset.Spec{
		"n,v\r\n1,\r\n2,x\r\n3,\r\n":   hits("//g[not(g)] | //g[@n=1]/@n"),
		"n\r\n1\r\n2\r\n3\r\n":         hits("//@n"),
		"n,g/@n,v\r\n1,2,\r\n2,,x\r\n": hits("/r/g | /r/g/g"),
		"n\r\n3\r\n":                   {Kind: nodeset.Path, Node: 9},
	} {
		if got := csvText(t, tableOf(t, doc, spec), fieldBudget); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOnlyElementsHaveAPlace(t *testing.T) {
	doc := packtest.Document(t, `<r a="1"><row/>text</r>`)
	for _, node := range []int{-1, 0, 2, 4, 5} {
		if _, err := Locate(doc, node); err == nil {
			t.Errorf("node %d is in a table", node)
		}
	}
}

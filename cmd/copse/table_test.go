package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/internal/view/table"
)

// tableOf runs the command on one of the files that stand for jobs which people bring.
func (f folder) tableOf(name string, args ...string) string {
	f.Helper()
	file, err := filepath.Abs(filepath.Join("testdata", "jobs", name))
	f.must(err)
	return f.output(append([]string{"table", file}, args...)...)
}

func TestTableFindsTheColumnsThatPeopleWant(t *testing.T) {
	f := newFolder(t)
	f.equal("attributes", f.tableOf("health.xml", `//Record[@type="HeartRate"]`),
		"type,startDate,value\nHeartRate,2023-12-30 08:00:00 +0100,61\nHeartRate,2024-02-03 08:00:00 +0100,72\n")
	f.equal("pairs", f.tableOf("events.xml", "//Event"), "EventID,SystemTime,Computer,User,Port\n"+
		"4624,2025-03-01T08:00:00Z,pc0,u0,5000\n4625,2025-03-02T08:00:00Z,pc1,u1,5001\n4624,2025-03-03T08:00:00Z,pc2,u2,5002\n")
	f.equal("depth", f.tableOf("track.gpx", "//trkpt"), "lat,lon,ele,t:hr\n"+
		"1.00,2.00,10,1200\n1.01,2.01,11,1201\n1.02,2.02,12,1202\n1.10,2.10,10,1210\n1.11,2.11,11,1211\n1.12,2.12,12,1212\n")
	f.equal("a property list", f.tableOf("plist.xml", "//dict/dict/dict"),
		"Track ID,Name,Year,Artist,Composer,Disabled\n1,Low Tide,2001,The Gulls,,\n2,Slate,,Quarry,A. Person,true\n")
}

func TestTableTakesEachFlag(t *testing.T) {
	f := newFolder(t)
	for flags, want := range map[string]string{
		"--as tsv":                           "id\tsku\tqty\n1\ta\\nb\t2\\n1\n2\tc\t7\n3\ta\t5\n",
		"--as ndjson --where @id=1":          `{"id":"1","sku":["a","b"],"qty":["2","1"]}` + "\n",
		"--each line --sort sku --sort=-qty": "id,sku,qty\n3,a,5\n1,a,2\n1,b,1\n2,c,7\n",
		"--count-by sku":                     "sku,count\na,2\nb,1\nc,1\n",

		"--column n=count(line) --count-by n":                  "n,count\n1,2\n2,1\n",
		"--column id --column sum=sum(line/qty) --sort=-sum":   "id,sum\n2,7\n3,5\n1,3\n",
		"--column id --equals sku=b --equals sku=c --sort=-id": "id\n2\n1\n",
		"--column id --range qty=2<..<7 --contains sku=A":      "id\n3\n",
		"--column id --filled qty --empty :line[2]":            "id\n2\n3\n",
	} {
		f.equal(flags, f.tableOf("orders.xml", append([]string{"//order"}, strings.Fields(flags)...)...), want)
	}
	f.equal("--text", f.tableOf("events.xml", "--text", "PC1", "--column", "User"), "User\nu1\n")
}

func TestTablePointsAtAMistakeAndLeavesItsOutputAlone(t *testing.T) {
	f := newFolder(t)
	f.write("old.csv", "old")
	for flags, why := range map[string]string{
		"":                               "needs either a QUERY or --text",
		"count(//book)":                  "must be nodes",
		"//book --as xlsx":               "--as takes csv, tsv or ndjson",
		"//book --sort titl":             `--sort: there is no column "titl"; did you mean "title"?`,
		"//book --count-by x":            `the columns are "id", "title"`,
		"//book --column t=title[":       `--column t: in "title[", column 7`,
		"//book --where )":               `--where: in ")", column 1`,
		"//book --range id=1":            "needs two dots",
		"//book --range id=a..b":         `"a" is neither a number nor a date`,
		"//book --equals id":             "has no =",
		"//book --count-by id --sort id": "does not go with --sort",
	} {
		f.contains(flags, f.run(exitUsage, append([]string{"table", "catalog.xml", "-o", "old.csv"}, strings.Fields(flags)...)...).stderr, why)
	}
	f.equal("the output", f.read("old.csv"), "old")
	f.equal("the folder", f.list(), "catalog.xml old.csv")
	f.contains("no rows", f.run(0, "table", "catalog.xml", "//none").stderr, "finds no rows")
}

func TestTableSharesALargeDocumentOutAndKeepsItsOrder(t *testing.T) {
	f := newFolder(t)
	const count = 90_000
	var xml, ascending, descending strings.Builder
	for i := range count {
		fmt.Fprintf(&xml, "<row><n>%d</n></row>", i)
		fmt.Fprintln(&ascending, i)
		fmt.Fprintln(&descending, count-1-i)
	}
	f.write("rows.xml", "<rows>"+xml.String()+"</rows>")
	for flag, want := range map[string]string{"--as=csv": ascending.String(), "--sort=-n": descending.String()} {
		cmd := f.command("table", "rows.xml", "//row", flag, "-o", "rows.csv")
		cmd.Env = append(cmd.Env, "GOMAXPROCS=2")
		f.finish(cmd, 0)
		f.equal(flag, f.read("rows.csv"), "n\n"+want)
	}
	f.equal("the folder", f.list(), "catalog.xml rows.csv rows.xml")
}

func TestTheCommandThatThePageShowsGivesTheSameRows(t *testing.T) {
	f := newFolder(t)
	const file, odd = "-$(touch x) 'y'.xml", "-a=b\\ `touch x` \"'!\n\u202e"
	xml := `<r><e n="1" d="2024-01-02"><t>` + odd + `</t><t>b</t></e><e n="2"><t>b</t></e><e n="3"><t>c</t></e></r>`
	f.write(file, xml)
	doc := packtest.Document(t, xml)
	rows := nodeset.Spec{Kind: nodeset.Path, Node: 2}
	columns := []table.Column{{Name: odd, Expr: "t"}, {Name: "+n", Expr: "@n"}, {Name: "+n", Expr: "@d"}, {Name: ":self"}}
	for _, spec := range []table.Spec{
		{Rows: rows, Each: "t", Filters: []table.Filter{{Expr: "t", Test: table.Equals, Values: []string{odd, "c"}}}},
		{Rows: rows, Filters: []table.Filter{{Expr: "@n", Test: table.Range, Min: "1", MinOpen: true}, {Expr: "t[.='c']", Test: table.Empty}}},
		{Rows: rows, Filters: []table.Filter{{Expr: "@d", Test: table.Range, Max: "2024-02", MaxOpen: true}}, Where: []string{"-1 < @n"}},
		{Rows: nodeset.Spec{Kind: nodeset.Hits, Query: &query.Spec{Text: "B"}}, Filters: []table.Filter{{Test: table.Contains, Values: []string{"A=B"}}}},
	} {
		spec.Columns = columns
		opened, err := table.Open(doc, spec)
		f.must(err)
		var want strings.Builder
		output, err := opened.Export(&want, table.CSV, table.Part{})
		if err != nil || output.Rows == 0 || output.Rows > 2 {
			t.Fatalf("%+v has %d rows, %v", spec, output.Rows, err)
		}
		spec.Sort = []table.SortKey{{Expr: "@n"}, {Expr: "t", Descending: true}} // as they are already
		opened, err = table.Open(doc, spec)
		f.must(err)
		recipe, err := opened.Recipe(file)
		f.must(err)
		shell := f.under(`exec bash -c 'copse() { "$0" "$@"; }; eval "$RECIPE"' "$1"`, f.command())
		shell.Env = append(shell.Env, "RECIPE="+recipe.Command)
		f.equal(recipe.Command, f.finish(shell, 0).stdout, want.String())
	}
	if _, err := os.Stat(f.path("x")); err == nil {
		t.Error("the shell ran a document's text")
	}
}

package formats_test

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/export"
	corequery "github.com/copse/copse/core/query"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/internal/pack"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/query"
	"github.com/copse/copse/internal/view/inspect"
	"github.com/copse/copse/internal/view/rows"
	"github.com/copse/copse/internal/view/table"
)

// The key port holds a number and then a string, so two labels share its name.
const servers = "%conf\n[server]\nhost=alpha\nport=80\n[server]\nport=none\nhost=beta\n[log]\nto=host\n"

// openServers adds the format to the table, which is all that it takes.
func openServers(t *testing.T) format.Document {
	t.Helper()
	all := formats.All
	t.Cleanup(func() { formats.All = all })
	formats.All = append(slices.Clone(all), conf{})
	return packtest.Document(t, servers)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestANewFormatHasRows(t *testing.T) {
	doc := openServers(t)
	viewer := rows.New(doc)
	var got strings.Builder
	expandAll := &rows.Action{Verb: rows.Levels, N: -1}
	for _, row := range must(viewer.Page(rows.Request{Count: 20, Action: expandAll})).Rows {
		for _, piece := range row.Pieces {
			if got.WriteString(piece.Text); piece.Value {
				got.WriteString(must(viewer.Value(cmp.Or(piece.Node, row.Node))).Text)
			}
		}
		got.WriteString("\n")
	}
	if want := strings.TrimPrefix(servers, "%conf\n"); got.String() != want {
		t.Errorf("the rows are\n%swant\n%s", &got, want)
	}
	want := inspect.Facts{Name: "port", Role: "Number", Leaf: true, Depth: 2, Siblings: 1, Size: 1, Value: 3}
	if facts := must(inspect.Describe(doc, 3)); facts != want {
		t.Errorf("the inspector has %+v, want %+v", facts, want)
	}
}

func TestANewFormatsPathsLeadBackToTheirNodes(t *testing.T) {
	doc := openServers(t)
	describer := query.NewDescriber(doc)
	for node := range doc.Tree().Len() {
		path := must(query.Path(doc, node))
		if got := must(query.Resolve(t.Context(), doc, path)); got != node || string(must(describer.AppendPath(nil, node))) != path {
			t.Errorf("the path %s of node %d leads to node %d", path, node, got)
		}
	}
	if got := must(query.Path(doc, 6)) + " " + string(must(describer.AppendPreview(nil, 6))); got != "~.1.1 host=beta" {
		t.Errorf("node 6 is described as %q", got)
	}
}

func nodesOf(doc format.Document, spec nodeset.Spec) nodeset.Set {
	return must(nodeset.Open(doc, spec, nil))
}

func TestANewFormatIsSearchedAndGivesNodeSets(t *testing.T) {
	doc := openServers(t)
	hits := func(s query.Spec) nodeset.Spec { return nodeset.Spec{Kind: nodeset.Hits, Query: &s} }
	for _, c := range []struct {
		spec nodeset.Spec
		want []int
	}{
		{hits(query.Spec{Text: "host"}), []int{2, 6, 8}},
		{hits(query.Spec{Text: "port", Fields: []string{"names"}}), []int{3, 5}},
		{hits(query.Spec{Text: "host", Fields: []string{"content"}}), []int{8}},
		{hits(query.Spec{Text: "alpha", Fields: []string{"attributes"}}), nil},
		{hits(query.Spec{Text: "@"}), nil},
		{hits(query.Spec{Text: "~.*.1", Expression: true}), []int{3, 6}},
		{nodeset.Spec{Kind: nodeset.Path, Node: 3}, []int{3, 5}},
	} {
		var got []int
		must(0, nodesOf(doc, c.spec).Each(func(node int) error { got = append(got, node); return nil }))
		if !slices.Equal(got, c.want) {
			t.Errorf("%+v %+v gives %v, want %v", c.spec, c.spec.Query, got, c.want)
		}
	}
}

func TestANewFormatHasTables(t *testing.T) {
	doc := openServers(t)
	likely, err := table.Likely(doc, 0)
	if len(likely) == 0 || likely[0].Name != "server" || likely[0].Seen != 2 {
		t.Fatalf("the document offers %v, %v", likely, err)
	}
	spec := table.Spec{Rows: likely[0].Rows}
	census, _ := table.TakeCensus(doc, spec.Rows, table.Part{})
	for _, found := range table.Infer(doc, census).Columns {
		spec.Columns = append(spec.Columns, found.Column)
	}
	servers, err := table.Open(doc, spec)
	if err != nil {
		t.Fatal(err)
	}
	var csv strings.Builder
	_, err = servers.Export(&csv, table.CSV, table.Part{})
	if want := "host,port\nalpha,80\nbeta,none\n"; csv.String() != want {
		t.Errorf("the table is %q, %v, want %q", &csv, err, want)
	}
}

func TestANewFormatIsExported(t *testing.T) {
	doc := openServers(t)
	var whole, dump strings.Builder
	if err := nodeset.WriteSubtrees(&whole, doc, nodesOf(doc, nodeset.Spec{Kind: nodeset.Single}), format.WriteOptions{}); whole.String() != servers {
		t.Errorf("the export is %q, %v", &whole, err)
	}
	if err := export.Dump(&dump, doc.Blob()); !strings.Contains(dump.String(), "1\tserver\n2\thost\t\"alpha\"\n") {
		t.Errorf("the dump is %q, %v", &dump, err)
	}
}

func TestRepackingKeepsTheFormat(t *testing.T) {
	var file pack.Memory
	must(blob.Write(&file, openServers(t).Events(), blob.Options{M: 2}))
	if got := must(blob.Open(bytes.NewReader(file.Bytes()))).Format(); got != "conf" {
		t.Errorf("the format is now %q", got)
	}
}

func TestWhatIsOnlyForXMLRefusesAnotherFormat(t *testing.T) {
	doc := openServers(t).Blob()
	if err := export.XML(new(strings.Builder), doc, 0, nil); err == nil || !strings.Contains(err.Error(), `"conf"`) {
		t.Errorf("exporting XML gives %v", err)
	}
	_, err := must(corequery.XPath("//*")).Count(t.Context(), doc, corequery.Options{})
	if err == nil || !strings.Contains(err.Error(), "XPath, and the document is Conf") {
		t.Errorf("XPath gives %v", err)
	}
}

func TestABlobOfAnUnknownFormatIsRefused(t *testing.T) {
	doc := openServers(t).Blob()
	formats.All = formats.All[:len(formats.All)-1]
	if _, err := formats.Of(doc); !errors.Is(err, blob.ErrVersion) || !strings.Contains(err.Error(), `"conf"`) {
		t.Errorf("got %v", err)
	}
}

package table

import (
	"fmt"
	"strings"
	"testing"

	"github.com/copse/copse/internal/pack/packtest"
)

// likelyTable returns the table that a document offers first, and the query for its rows.
func likelyTable(t *testing.T, text string) (host, Spec, string) {
	t.Helper()
	h := whole(packtest.Document(t, text))
	likely := must(Likely(h.doc, 0))
	if len(likely) == 0 {
		t.Fatalf("%.80s has no likely records", text)
	}
	return h, h.inferred(likely[0].Rows), likely[0].Path
}

func TestTheShapesOfJSON(t *testing.T) {
	for text, want := range map[string]string{
		`[{"id":1,"user":{"id":"a"},"tags":["x","y"]},{"id":2.00,"tags":[],"no":null}]`: "$[*]\nid,user/id,tags,no\n1,a,\"x\ny\",\n2.00,,,\n",
		"{\"a\":1,\"b\":true}\n{\"a\":2,\"c\":{}}\n":                                    "$[*]\na,b,c\n1,true,\n2,,{}\n",
		`{"rows":[[1,"a"],[2,"b",[3,4]]],"n":2}`:                                        "$.rows[*]\n0,1,2\n1,a,\n2,b,\"3\n4\"\n",
		`{"u1":{"n":1,"m":2},"u2":{"n":3,"m":4}}`:                                       "$[*]\nkey,n,m\nu1,1,2\nu2,3,4\n",
		`[{"":1,"[]":2,"*":3,"a.b\"":4},{"":5}]`:                                        "$[*]\n,[],*,\"a.b\"\"\"\n1,2,3,4\n5,,,\n",
		`[7,8,9]`:                                                                       "$[*]\nvalue\n7\n8\n9\n",
	} {
		h, spec, path := likelyTable(t, text)
		equal(t, text, path+"\n"+h.export(spec, CSV), want)
		equal(t, path, fmt.Sprint(h.list(Spec{Rows: hitsOf(path)})), fmt.Sprint(h.list(spec)))
	}
}

func TestNDJSONKeepsTypes(t *testing.T) {
	const row = `{"n":9223372036854775807,"s":"1","t":false,"z":null,"e":[]}` + "\n"
	h, spec, _ := likelyTable(t, row+row+`{"n":NaN}`)
	equal(t, "rows", h.export(spec, NDJSON), row+row+`{"n":"NaN"}`+"\n")
}

func TestKeysThatAreStoredAsValuesAreKeysLikeAnyOther(t *testing.T) {
	const count = 5000 // more than an object has labels for
	for value, header := range map[string]string{`{"n":%d,"m":0}`: "key,n,m", `%d`: "key,value", `[%d,0]`: "key,0,1"} {
		var members, rows []string
		for i := range count {
			members = append(members, fmt.Sprintf(`"u%d":`+value, i, i))
			rows = append(rows, fmt.Sprintf("u%d,%d", i, i)+strings.Repeat(",0", strings.Count(header, ",")-1))
		}
		object := "{" + strings.Join(members, ",") + "}"
		h, spec, _ := likelyTable(t, object)
		equal(t, value, h.export(spec, CSV), header+"\n"+strings.Join(rows, "\n")+"\n")

		// As one row, it has columns for each key.
		h = whole(packtest.Document(t, "["+object+"]"))
		spec = h.inferred(hitsOf("$[*]"))
		i := len(spec.Columns) - 1 - strings.Count(value, `"m"`)
		spec.Columns = spec.Columns[i : i+1]
		if got := parseCSV(h.export(spec, CSV)); !strings.HasPrefix(got[0][0], "u4999") || !strings.HasPrefix(got[1][0], "4999") {
			t.Errorf("%s: the last column is %q", value, got)
		}
	}
}

func TestTheJSONPathOfATableSelectsItsRows(t *testing.T) {
	h, spec, _ := likelyTable(t, `[{"n":1,"s":"Ab$","l":[{"d":"2024-03-31"}]},{"n":"1","s":"","l":[]},{"n":20,"s":"c","l":[{"d":"2024-04-01"}]}]`)
	for _, spec.Filters = range [][]Filter{
		{{Expr: "@.n", Test: Equals, Values: []string{"1"}}},
		{{Expr: "@.n", Test: Range, Min: "1", MinOpen: true}, {Expr: "@.s", Test: Filled}},
		{{Expr: "@.s", Test: Contains, Values: []string{"aB$"}}},
		{{Expr: "@.s", Test: Empty}},
		{{Expr: "@.l[*].d", Test: Range, Max: "2024-03"}},
	} {
		query, rows := must(must(Open(h.doc, spec)).Recipe("")).Query, h.list(spec)
		if len(rows) == 0 || len(rows) == 3 || query == "" {
			t.Fatalf("%+v keeps %v, and its query is %q", spec.Filters, rows, query)
		}
		equal(t, query, fmt.Sprint(h.list(Spec{Rows: hitsOf(query)})), fmt.Sprint(rows))
	}
}

func TestJSONHasConditionsExpressionsAndAncestors(t *testing.T) {
	h := whole(packtest.Document(t, `{"a":{"name":"x","rows":[{"n":1,"l":[5,6]},{"n":2,"l":[7]}]}}`))
	spec := Spec{Rows: hitsOf("$.a.rows[*]"), Where: []string{"@.n > 1"}, Columns: []Column{{"last", "@.l[-1]"}, {"place", "@~"}}}
	spec.Columns = append(spec.Columns, must(Ancestors(h.doc, h.list(spec)[0].Node))...)
	equal(t, spec, h.export(spec, CSV), "last,place,rows key,a key,a/name\n7,1,rows,a,x\n")
}

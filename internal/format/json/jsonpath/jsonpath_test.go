package jsonpath_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	jsonformat "github.com/copse/copse/internal/format/json"
	"github.com/copse/copse/internal/format/json/jsontest"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/query"
)

// list returns the nodes of an expression in the RFC's order. It checks that Select
// gives the same ones, once each and in document order.
func list(t *testing.T, doc format.Document, expr string) []int {
	t.Helper()
	x, err := doc.Format.Compile(expr)
	if err != nil {
		t.Fatalf("%q: %v", expr, err)
	}
	var listed, selected []int
	env := format.Env{Doc: doc.Blob()}
	err = errors.Join(
		x.(format.Lister).List(env, func(node int) error { listed = append(listed, node); return nil }),
		x.Select(env, func(node int) error { selected = append(selected, node); return nil }))
	if err != nil || !slices.Equal(selected, slices.Compact(slices.Sorted(slices.Values(listed)))) {
		t.Fatalf("%q lists %v but selects %v (%v) in %s", expr, listed, selected, err, written(t, doc, []int{0}))
	}
	return listed
}

// written returns the values of some nodes as an array.
func written(t *testing.T, doc format.Document, nodes []int) string {
	t.Helper()
	values := make([]string, len(nodes))
	for i, node := range nodes {
		var text strings.Builder
		if err := doc.Format.Write(&text, doc, node, format.WriteOptions{Compact: true}); err != nil {
			t.Fatal(err)
		}
		values[i] = text.String()
	}
	return "[" + strings.Join(values, ",") + "]"
}

// TestComplianceSuite runs jsonpath-standard/jsonpath-compliance-test-suite, from
// the folder that COPSE_JSONPATH_CTS names.
func TestComplianceSuite(t *testing.T) {
	folder := os.Getenv("COPSE_JSONPATH_CTS")
	if folder == "" {
		t.Skip("COPSE_JSONPATH_CTS is not set")
	}
	var suite struct {
		Tests []struct {
			Name, Selector string
			Document       json.RawMessage
			Result         []any
			Results        [][]any
			Invalid        bool `json:"invalid_selector"`
		}
	}
	data, err := os.ReadFile(filepath.Join(folder, "cts.json"))
	if err = errors.Join(err, json.Unmarshal(data, &suite)); err != nil || len(suite.Tests) == 0 {
		t.Fatalf("the suite has no cases: %v", err)
	}
	for _, c := range suite.Tests {
		t.Run(c.Name, func(t *testing.T) {
			if c.Invalid {
				if _, err := (jsonformat.Format{}).Compile(c.Selector); err == nil {
					t.Errorf("%q is taken", c.Selector)
				}
				return
			}
			doc := jsontest.Document(t, string(c.Document))
			var got []any
			if err := json.Unmarshal([]byte(written(t, doc, list(t, doc, c.Selector))), &got); err != nil {
				t.Fatal(err)
			}
			if !slices.ContainsFunc(append(c.Results, c.Result), func(want []any) bool { return reflect.DeepEqual(got, want) }) {
				t.Errorf("%q gives %v, want %v%v", c.Selector, got, c.Result, c.Results)
			}
		})
	}
	t.Logf("%d cases", len(suite.Tests))
}

const (
	shop = `{"items": [{"id": 9007199254740993, "name": "axe", "price": 12.50, "tags": ["a", "b"]},
		{"id": 9007199254740992, "name": "saw\r", "price": 7, "tags": []},
		{"id": 3, "name": "éon", "price": null, "part": {"name": "pin"}}], "name": "shop", "limit": 1e1, "a b": {"k": 1, "k": 2}}`
	log = "{\"n\": 1}\nwords\n{\"n\": 2}\n"
)

func TestQueries(t *testing.T) {
	long := jsontest.LongKey
	keyed := `{"` + long + `1": 5, "` + long + `2": [6, 7], "x": {"` + long + `3": {"y": 8}}}`
	for _, c := range [][3]string{
		{shop, `$.items[-1,0,0].name`, `["éon","axe","axe"]`},
		{shop, `$.items[::-2].price`, `[null,12.50]`},
		{shop, `$.items[1:].price`, `[7,null]`},
		{shop, `$..name`, `["shop","axe","saw\r","éon","pin"]`},
		{shop, `$..tags[-1]`, `["b"]`},
		{shop, `$.items[?@.price < $.limit].id`, `[9007199254740992]`},
		{shop, `$.items[?@.id > 9007199254740992].name`, `["axe"]`},
		{shop, `$.items[?@.price == 125e-1 || !@.tags].name`, `["axe","éon"]`},
		{shop, `$.items[?match(@.name, '...')].name`, `["axe","éon"]`},
		{shop, `$.items[?search(@.name, 'w.')]`, `[]`},
		{shop, `$.items[?length(@.name) == 3 && count(@.tags.*) == 0].id`, `[3]`},
		{shop, `$.items[?value(@..tags[1]) == 'b'].name`, `["axe"]`},
		{shop, `$['a b'].k`, `[1,2]`},
		{shop, `$['a b']['k'#2]`, `[2]`},
		{shop, `$[?@.k == 2].k`, `[1,2]`},
		{shop, `.items[].tags[]?`, `["a","b"]`},
		{shop, `.items.[2] | .part."name"`, `["pin"]`},
		{shop, `.["name"]`, `["shop"]`},
		{`[[1, {"a": 1, "b": [2]}], [1.0, {"b": [2], "a": 1}], [1, {"a": 1, "b": [3]}]]`, `$[?@ == $[0]][0]`, `[1,1.0]`},
		{`[NaN, -Infinity, 0x10, 3]`, `$[?@ > 5 || @ < 0]`, `[-Infinity,0x10]`},
		{log, `$`, `[[{"n":1},"words",{"n":2}]]`},
		{log, `$[1]`, `["words"]`},
		{log, `$[?@.n > 1]`, `[{"n":2}]`},
		{log, `.n`, `[1,2]`},
		{log, `.[2].n`, `[2]`},
		{keyed, `$.*`, `[5,[6,7],{"` + long + `3":{"y":8}}]`},
		{keyed, `$.` + long + `2[0]`, `[6]`},
		{keyed, `$..` + long + `3.*`, `[8]`},
		{keyed, `$..[-2]`, `[6]`},
		{keyed, `$[?@ == 5 || length(@) == 2]`, `[5,[6,7]]`},
	} {
		doc := jsontest.Document(t, c[0])
		if got := written(t, doc, list(t, doc, c[1])); got != c[2] {
			t.Errorf("%.60s gives %.200s, want %.200s", c[1], got, c[2])
		}
	}
}

func TestExpressionsAtARow(t *testing.T) {
	doc := jsontest.Document(t, shop)
	row := list(t, doc, "$.items[0]")[0]
	for _, c := range []struct {
		expr, values string
		holds        bool
	}{
		{"@.name", "axe", true}, {".name", "axe", true}, {"@.tags", `["a","b"]`, true}, {"@.tags[1,0]", "b a", true},
		{"@.part", "", false}, {"length(@.tags)", "2", true}, {"length(@.id)", "", false}, {"value(@.tags)", `["a","b"]`, true},
		{"@.price > $.limit", "true", true}, {"?@.price < 3", "false", false},
	} {
		x, err := doc.Format.Compile(c.expr)
		if err != nil {
			t.Fatalf("%s: %v", c.expr, err)
		}
		var values []string
		bound := doc.Bind(x, nil)
		holds, err := bound.Holds(row)
		err = errors.Join(err, bound.Values(row, func(v string) error { values = append(values, v); return nil }))
		if got := strings.Join(values, " "); got != c.values || holds != c.holds || err != nil {
			t.Errorf("%s gives %q and %v (%v)", c.expr, got, holds, err)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for expr, want := range map[string]string{
		"items":                         "column 1: a path begins with $ or @, as in $.items",
		"$.content-type":                "column 10: a key with a hyphen",
		"$[?@.a = 1]":                   "column 7: compare with ==",
		"$[?@.* == 1]":                  "column 4: this path can select several",
		"$[?size(@) == 1]":              "column 4: there is no function size",
		"$['a":                          "column 3: this string has no closing quote",
		"$[1":                           `column 4: expected "]", but found the end`,
		".a | select(.b)":               "column 6: only paths of jq",
		"$" + strings.Repeat("[?@", 99): "nested more than 100 deep",
		"$" + strings.Repeat(".*", 64):  "more than 63 segments",
	} {
		_, err := jsonformat.Format{}.Compile(expr)
		if _, ok := errors.AsType[*format.QueryError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30s: got %v, want %s", expr, err, want)
		}
	}
}

func TestWhyNothingIsFound(t *testing.T) {
	for _, c := range [][3]string{
		{log, "$.n", "[{the document has several top-level values, so $ is their array $[*].n}]"},
		{`[{"n": 1}]`, "$.n", "[{$ is an array, which has no keys $[*].n}]"},
		{shop, "$.items[*].Name", `[{the document has no key "Name", but has "name" }]`},
		{shop, "$.items[9].name", "[]"},
	} {
		doc := jsontest.Document(t, c[0])
		x, _ := doc.Format.Compile(c[1])
		if hints, err := x.(format.Explainer).Explain(format.Env{Doc: doc.Blob()}); fmt.Sprint(hints) != c[2] || err != nil {
			t.Errorf("%s: got %v (%v), want %s", c[1], hints, err, c[2])
		}
	}
}

func TestKeysAreFinishedFromWhereThePathLeads(t *testing.T) {
	doc := jsontest.Document(t, `{"name": 1, "items": [{"price": 1, "Part": {"pin": 2}}, {"pack-size": 3, "note": 4}], "é": {"": 5}}`)
	for before, want := range map[string]string{
		"$.":                       "$.items $.name $['é']",
		"$.n":                      "$.name",
		"$.items[0].p":             "$.items[0].Part $.items[0].price",
		".items[].pa":              ".items[].Part .items[]['pack-size']",
		"$.items[*].pack-":         "$.items[*]['pack-size']",
		"$..p":                     "$..Part $..['pack-size'] $..pin $..price",
		"$.items[?@.n":             "$.items[?@.note",
		"$.items[?@.price > $.n":   "$.items[?@.price > $.name",
		"$.items[?@.x && @.Part.p": "$.items[?@.x && @.Part.pin",
		"count($.items[9].pr":      "count($.items[9].price",
		".i":                       ".items",
		"$.name":                   "",
		"$.items.":                 "",
		"$.items[?@.price > 1.":    "",
		"$.items[?@.price == 'a.p": "",
	} {
		start, words := jsonformat.Format{}.Complete(doc, before, 10)
		for i, word := range words {
			words[i] = before[:start] + word
		}
		if got := strings.Join(words, " "); got != want {
			t.Errorf("%s gives %s, want %s", before, got, want)
		}
	}
}

func TestBothOrdersHaveTheSameNodes(t *testing.T) {
	segments := []string{
		".a", "..a", ".*", "..*", "[0]", "..[-1]", "[1,0,'b']", "..[::-2]", "[1:]", "[::-1]", "..[?@.a]", "[?@ == 1, 0]", "..['a'#2]", ".." + jsontest.LongKey,
	}
	rng, hits := rand.New(rand.NewPCG(1, 2)), 0
	for range 60 {
		doc := jsontest.Document(t, jsontest.Random(rng)+jsontest.Random(rng))
		for range 30 {
			expr := "$"
			for range 1 + rng.IntN(3) {
				expr += segments[rng.IntN(len(segments))]
			}
			hits += len(list(t, doc, expr))
		}
	}
	if hits < 1000 {
		t.Errorf("only %d nodes were selected", hits)
	}
}

func TestEveryValueHasAPathThatFindsItAlone(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for i := range 60 {
		text := jsontest.Random(rng)
		if i%3 == 0 {
			text += jsontest.Random(rng)
		}
		doc := jsontest.Document(t, text)
		for _, node := range list(t, doc, "$..*") {
			path, err := query.Path(doc, node)
			got := list(t, doc, path)
			if repeatsLongKey := len(got) > 1 && strings.Contains(path, jsontest.LongKey); err != nil || !slices.Contains(got, node) || len(got) > 1 && !repeatsLongKey {
				t.Fatalf("in %q, node %d has the path %s (%v), which finds %v", text, node, path, err, got)
			}
			if jq := (jsonformat.Format{}).PathIn("jq", doc, doc.Tree().Select(node)); !slices.Contains(list(t, doc, jq), node) {
				t.Fatalf("in %q, %s does not find node %d", text, jq, node)
			}
		}
	}
}

func TestPathsInOtherNotations(t *testing.T) {
	doc := jsontest.Document(t, `[{"a/~b": {"c": [0, 1]}}]`)
	for node, want := range map[int][2]string{1: {".", ""}, 6: {`.[0]["a/~b"].c[1]`, "/0/a~1~0b/c/1"}} {
		for i, notation := range doc.Format.Terms().Notations {
			if got := (jsonformat.Format{}).PathIn(notation, doc, doc.Tree().Select(node)); got != want[i] {
				t.Errorf("node %d in %s is %s, want %s", node, notation, got, want[i])
			}
		}
	}
}

func TestAnIndexVisitsNoSibling(t *testing.T) {
	doc := packtest.Document(t, `{"items": [`+strings.Repeat(`{"a": 0},`, 30_000)+`{"a": 1}]}`)
	steps := 0
	doc.Tree().Trace(func(tree.Step) { steps++ })
	if got := list(t, doc, "$.items[30000].a"); len(got) != 1 || got[0] != doc.Tree().Len()-1 || steps == 0 || steps > 300 {
		t.Errorf("found %v in %d steps", got, steps)
	}
}

func TestDeepValues(t *testing.T) {
	const depth = 20_000
	deep := strings.Repeat("[", depth) + "1" + strings.Repeat("]", depth)
	doc := packtest.Document(t, "["+deep+","+deep+"]")
	for expr, want := range map[string]int{"$[?@ == $[0]]": 2, "$..[?@ == 1]": 2, "$[1]" + strings.Repeat("[0]", depth): 1} {
		if got := list(t, doc, expr); len(got) != want {
			t.Errorf("%.20s finds %d nodes, want %d", expr, len(got), want)
		}
	}
}

func TestPollingCanEndAQuery(t *testing.T) {
	doc, stop := packtest.Document(t, "["+strings.Repeat("[0],", 5000)+"0]"), errors.New("stop")
	x, _ := doc.Format.Compile("$[?@.a]")
	if _, err := x.Count(format.Env{Doc: doc.Blob(), Poll: func(int) error { return stop }}); !errors.Is(err, stop) {
		t.Errorf("got %v", err)
	}
}

func FuzzCompile(f *testing.F) {
	for _, seed := range []string{`$..items[?@.price <= 1e1 && !match(@['n\u00e9'], "a.")][::-1]`, `.items[].a?`, `count($.*)`} {
		f.Add(seed)
	}
	doc := jsontest.Document(f, shop)
	f.Fuzz(func(t *testing.T, expr string) {
		if x, err := doc.Format.Compile(expr); err == nil && len(expr) < 100 {
			if _, err := x.Value(format.Env{Doc: doc.Blob()}); err != nil {
				t.Fatal(err)
			}
		}
	})
}

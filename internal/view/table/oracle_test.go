package table

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xmltest"
	"github.com/copse/copse/internal/nodeset"
)

// These tests compare tables with what plain code makes of a pointer tree.

func stringValue(v *xmltest.Node) (text string) {
	for _, child := range v.Children {
		if child.IsElement() || child.Name == "#text" {
			text += stringValue(child)
		}
	}
	return text + v.Value
}

// reached returns the nodes that a path of names leads to.
func reached(from *xmltest.Node, path string) (nodes []*xmltest.Node) {
	name, rest, _ := strings.Cut(path, "/")
	switch name {
	case "", ".":
		return []*xmltest.Node{from}
	case "..":
		return reached(from.Parent, rest)
	}
	for _, child := range from.Children {
		if child.Name == name {
			nodes = append(nodes, reached(child, rest)...)
		}
	}
	return nodes
}

func isWithin(v, top *xmltest.Node) bool {
	return top.Preorder <= v.Preorder && v.Preorder < top.Preorder+top.Size
}

// A naiveRow is a node and, under [Spec.Each], one of its children.
type naiveRow struct {
	Ref
	node, child *xmltest.Node
	each        string
}

func (r naiveRow) values(path string) (values []string) {
	for _, v := range reached(r.node, path) {
		if r.child == nil || !strings.HasPrefix(path+"/", r.each+"/") || isWithin(v, r.child) {
			values = append(values, stringValue(v))
		}
	}
	return values
}

func (r naiveRow) filled(path string) []string {
	return slices.DeleteFunc(r.values(path), func(s string) bool { return s == "" })
}

func (r naiveRow) passes(f Filter) bool {
	values := r.filled(f.Expr)
	if len(values) == 0 {
		return f.Test == Empty
	}
	return slices.ContainsFunc(values, func(value string) bool {
		x, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
		return map[Test]bool{
			Filled:   true,
			Contains: len(f.Values) > 0 && strings.Contains(strings.ToLower(value), strings.ToLower(f.Values[0])),
			Equals:   slices.Contains(f.Values, value),
			Range:    err == nil && x <= 12 && (x > -3 || x == -3 && !f.MinOpen),
		}[f.Test]
	})
}

func (r naiveRow) compare(other naiveRow, key SortKey) int {
	describe := func(r naiveRow) (class int, x float64, text string) {
		text = strings.Join(r.values(key.Expr), "\n")
		if x, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil {
			return 0, x, ""
		} else if len(r.filled(key.Expr)) > 0 {
			return 1, 0, text
		}
		return 2, 0, ""
	}
	classA, a, textA := describe(r)
	classB, b, textB := describe(other)
	order := cmp.Or(cmp.Compare(a, b), strings.Compare(textA, textB))
	if key.Descending {
		order = -order
	}
	return cmp.Or(classA-classB, order)
}

func naiveRows(nodes []*xmltest.Node, name string, spec Spec) (rows []naiveRow) {
	for _, v := range nodes {
		if v.Name != name {
			continue
		}
		children := []*xmltest.Node{nil}
		if spec.Each != "" && len(reached(v, spec.Each)) > 0 {
			children = reached(v, spec.Each)
		}
		for nth, child := range children {
			r := naiveRow{Ref{v.Preorder, nth}, v, child, spec.Each}
			if !slices.ContainsFunc(spec.Filters, func(f Filter) bool { return !r.passes(f) }) {
				rows = append(rows, r)
			}
		}
	}
	for _, key := range slices.Backward(spec.Sort) {
		slices.SortStableFunc(rows, func(a, b naiveRow) int { return a.compare(b, key) })
	}
	return rows
}

func randomSpec(r *rand.Rand, name string) Spec {
	paths := []string{".", "@a", "@b", "a", "b", "a/@a", "a/a", "b/a/@b", "../@a", "../b"}
	pick := func() string { return paths[r.IntN(len(paths))] }
	spec := Spec{Rows: hitsOf("//" + name), Each: []string{"", "", "a", "a/a"}[r.IntN(4)]}
	for i := range 1 + r.IntN(4) {
		spec.Columns = append(spec.Columns, Column{strconv.Itoa(i), pick()})
	}
	for range r.IntN(3) {
		spec.Sort = append(spec.Sort, SortKey{pick(), r.IntN(2) == 0})
		f := []Filter{
			{Test: Contains, Values: []string{"É"}}, {Test: Contains, Values: []string{"2"}},
			{Test: Equals, Values: []string{"x", "12", `"q"`}}, {Test: Empty}, {Test: Filled},
			{Test: Range, Min: "-3", Max: "12.0", MinOpen: r.IntN(2) == 0},
		}[r.IntN(6)]
		if f.Expr = pick(); r.IntN(2) == 0 {
			spec.Filters = append(spec.Filters, f)
		}
	}
	return spec
}

// eachTable yields random tables of random documents, with the rows that they should have.
func eachTable(t *testing.T, check func(h host, spec Spec, rows []naiveRow)) {
	r, total := rand.New(rand.NewPCG(1, 2)), 0
	for doc, nodes := range xmltest.Documents(t, 40, 150) {
		for range 8 {
			name := string(rune('a' + r.IntN(2)))
			spec := randomSpec(r, name)
			rows := naiveRows(nodes, name, spec)
			check(host{doc, 1, 1 << r.IntN(14)}, spec, rows)
			total += len(rows)
		}
	}
	if total < 300 {
		t.Errorf("the tables had only %d rows in all", total)
	}
}

func TestRowsAgreeWithAPointerTree(t *testing.T) {
	eachTable(t, func(h host, spec Spec, rows []naiveRow) {
		var refs []Ref
		var lines strings.Builder
		table := must(Open(h.doc, spec))
		for _, r := range rows {
			members, shown := map[string]any{}, must(table.Row(r.Ref))
			for i, c := range spec.Columns {
				if values := r.values(c.Expr); len(values) == 1 {
					members[c.Name] = values[0]
				} else if len(values) > 1 {
					members[c.Name] = values
				}
				if text := strings.Join(r.values(c.Expr), "\n"); len(r.filled(c.Expr)) > 0 {
					equal(t, spec, shown.Cells[i].Text, string(format.Head([]byte(text), maxCellBytes)))
				}
			}
			encoder := json.NewEncoder(&lines)
			encoder.SetEscapeHTML(false)
			must(0, encoder.Encode(members))
			refs = append(refs, r.Ref)
		}
		equal(t, spec, h.export(spec, NDJSON), lines.String())
		equal(t, spec, fmt.Sprint(h.list(spec)), fmt.Sprint(refs))
	})
}

func TestCountsAgreeWithAPointerTree(t *testing.T) {
	eachTable(t, func(h host, spec Spec, rows []naiveRow) {
		spec.Columns = spec.Columns[:1]
		want, got := map[string]int{}, map[string]int{}
		for _, r := range rows {
			values := slices.Compact(slices.Sorted(slices.Values(r.filled(spec.Columns[0].Expr))))
			if len(values) == 0 {
				want[""]++
			}
			for _, value := range values {
				want[value]++
			}
		}
		last := len(rows)
		for line := range strings.Lines(h.counts(spec, NDJSON)) {
			var tally struct {
				Value string `json:"0"`
				Count int
			}
			must(0, json.Unmarshal([]byte(line), &tally))
			if _, again := got[tally.Value]; again || tally.Count > last {
				t.Errorf("%+v: %s is out of place", spec, line)
			}
			got[tally.Value], last = tally.Count, tally.Count
		}
		if !maps.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", spec, got, want)
		}
		p, empty := h.profile(spec), want[""]
		delete(want, "")
		equal(t, spec, fmt.Sprint(p.Rows, p.Filled, p.Distinct), fmt.Sprint(len(rows), len(rows)-empty, len(want)))
	})
}

func TestTheQueryOfATableSelectsItsRows(t *testing.T) {
	eachTable(t, func(h host, spec Spec, _ []naiveRow) {
		spec.Each, spec.Sort = "", nil
		recipe := must(must(Open(h.doc, spec)).Recipe("a.xml"))
		equal(t, recipe.Query, fmt.Sprint(h.list(Spec{Rows: hitsOf(recipe.Query)})), fmt.Sprint(h.list(spec)))
	})
}

func TestARouteGivesWhatItsExpressionDoes(t *testing.T) {
	for doc := range xmltest.Documents(t, 20, 150) {
		routes := whole(doc).inferred(hitsOf("//a"))
		routes.Columns = append(routes.Columns, Column{"keyed", "a[@a='x']/@b"}, Column{"after", "a[.='x']/following-sibling::*[1]"})
		evaluated := Spec{Rows: routes.Rows}
		for _, c := range routes.Columns {
			if _, ok := doc.Dialect(0).ParseRoute(c.Expr); !ok {
				t.Errorf("%s is no route", c.Expr)
			}
			evaluated.Columns = append(evaluated.Columns, Column{c.Name, "(" + c.Expr + ")"})
		}
		equal(t, routes, whole(doc).export(routes, CSV), whole(doc).export(evaluated, CSV))
	}
}

func TestEveryValueBelowARowHasAColumn(t *testing.T) {
	for doc, nodes := range xmltest.Documents(t, 40, 150) {
		spec := whole(doc).inferred(nodeset.Spec{Kind: nodeset.Children, Node: 1})
		covered, names := map[*xmltest.Node]bool{}, map[string]bool{}
		for _, c := range spec.Columns {
			for _, row := range nodes[1].Children {
				for _, v := range reached(row, c.Expr) {
					covered[v] = true
				}
			}
			if names[c.Name] {
				t.Errorf("two columns are called %s", c.Name)
			}
			names[c.Name] = true
		}
		for _, v := range nodes {
			if v.Depth > 2 && (v.IsAttribute() && !covered[v] || v.Name == "#text" && !covered[v.Parent]) {
				t.Errorf("node %d is in none of %v", v.Preorder, spec.Columns)
			}
		}
	}
}

package nodeset_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xmltest"
	"github.com/copse/copse/internal/nodeset"
	"github.com/copse/copse/internal/pack/packtest"
	"github.com/copse/copse/internal/query"
)

// check compares a set with the nodes of a pointer tree that belong in it, both
// whole and in parts.
func check(t *testing.T, doc format.Document, spec nodeset.Spec, nodes []*xmltest.Node, belongs func(*xmltest.Node) bool) {
	t.Helper()
	var want []int
	for _, v := range nodes {
		if belongs(v) {
			want = append(want, v.Preorder)
		}
	}
	set, err := nodeset.Open(doc, spec, nil)
	if err != nil {
		t.Fatal(err)
	}
	from, to, err := nodeset.Extent(doc, spec)
	if err != nil {
		t.Fatal(err)
	}
	between := func(from, to int) nodeset.Set { return nodeset.Between(set, from, to, func(int) {}) }
	first, second := from+(to-from)/3, from+(to-from)*2/3
	for _, parts := range [][]nodeset.Set{{set}, {between(from, first), between(first, second), between(second, to)}} {
		var got []int
		for _, part := range parts {
			err = errors.Join(err, part.Each(func(node int) error { got = append(got, node); return nil }))
		}
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("%+v in %d parts yields %v, %v, want %v", spec, len(parts), got, err, want)
		}
	}
}

// namesFrom returns the names that lead from top down to v, or "?" if none do.
func namesFrom(top, v *xmltest.Node) string {
	names := ""
	for ; v != top; v = v.Parent {
		if v == nil {
			return "?"
		}
		names = v.Name + "/" + names
	}
	return names
}

func TestSetsAgreeWithAPointerTree(t *testing.T) {
	for doc, nodes := range xmltest.Documents(t, 16, 600) {
		for i := 0; i < len(nodes); i += 1 + len(nodes)/12 {
			v := nodes[i]
			check(t, doc, nodeset.Spec{Kind: nodeset.Single, Node: i}, nodes, func(u *xmltest.Node) bool { return u == v })
			check(t, doc, nodeset.Spec{Kind: nodeset.Children, Node: i}, nodes, func(u *xmltest.Node) bool {
				return u.Parent == v && !u.IsAttribute()
			})
			check(t, doc, nodeset.Spec{Kind: nodeset.Children, Node: i, Title: v.Name}, nodes, func(u *xmltest.Node) bool {
				return u.Parent == v && u.Name == v.Name
			})
			check(t, doc, nodeset.Spec{Kind: nodeset.Siblings, Node: i}, nodes, func(u *xmltest.Node) bool {
				return u.Parent == v.Parent && u.Name == v.Name
			})
			for top, up := v, 0; top != nil; top, up = top.Parent, up+1 {
				if up > 2 && top.Parent != nil {
					continue
				}
				check(t, doc, nodeset.Spec{Kind: nodeset.Path, Node: i, Within: top.Preorder}, nodes, func(u *xmltest.Node) bool {
					return u.Depth == v.Depth && namesFrom(top, u) == namesFrom(top, v)
				})
			}
		}
		check(t, doc, nodeset.Spec{Kind: nodeset.Hits, Query: &query.Spec{Text: "//*", Expression: true}}, nodes, (*xmltest.Node).IsElement)
	}
}

func TestAWrongSpecIsRefusedWithItsCause(t *testing.T) {
	doc := packtest.Document(t, "<r><a/><b/></r>")
	for want, spec := range map[string]nodeset.Spec{
		"no node 9":           {Kind: nodeset.Children, Node: 9},
		`called "cousins"`:    {Kind: "cousins"},
		"3 is not below node": {Kind: nodeset.Path, Node: 3, Within: 2},
		"needs a query":       {Kind: nodeset.Hits},
		"column 3":            {Kind: nodeset.Hits, Query: &query.Spec{Text: "//", Expression: true}},
	} {
		if _, err := nodeset.Open(doc, spec, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives %v, want %q", spec, err, want)
		}
	}
}

func TestAnErrorFromTheVisitorEndsEverySet(t *testing.T) {
	doc, stop := packtest.Document(t, "<r><a/><a/></r>"), errors.New("stop")
	for _, spec := range []nodeset.Spec{
		{Kind: nodeset.Children, Node: 1}, {Kind: nodeset.Siblings, Node: 2}, {Kind: nodeset.Path, Node: 2},
		{Kind: nodeset.Hits, Query: &query.Spec{Text: "a"}},
	} {
		set, err := nodeset.Open(doc, spec, nil)
		if err != nil {
			t.Fatal(err)
		}
		visits := 0
		if err := set.Each(func(int) error { visits++; return stop }); !errors.Is(err, stop) || visits != 1 {
			t.Errorf("%+v: %d visits, %v", spec, visits, err)
		}
	}
}

func TestSubtreesAreWrittenOneToALine(t *testing.T) {
	doc := packtest.Document(t, `<r><g><a n="1"/></g><g><b/><a>x</a></g></r>`)
	set, err := nodeset.Open(doc, nodeset.Spec{Kind: nodeset.Path, Node: 3}, nil)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := nodeset.WriteSubtrees(&out, doc, set, format.WriteOptions{}); err != nil || out.String() != "<a n=\"1\"/>\n<a>x</a>" {
		t.Errorf("got %q, %v", out.String(), err)
	}
}

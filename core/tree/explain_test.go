package tree_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/naive"
)

// paperTree has the paper's cluster B, b* a(c* a*), whose degree sequence is 3, 2, 2 at m = 3.
func paperTree(t *testing.T, o tree.Options) *tree.Tree {
	t.Helper()
	const a, b, c = 0, 1, 2
	depths, labels := []int{0}, []tree.Label{a}
	add := func(depth int, label tree.Label, leaves int) {
		depths = append(append(depths, depth), slices.Repeat([]int{depth + 1}, leaves)...)
		labels = append(append(labels, label), slices.Repeat([]tree.Label{c}, leaves)...)
	}
	add(1, b, 9)
	add(1, a, 0)
	add(2, c, 6)
	add(2, a, 4)
	next := -1
	o.M = 3
	return build(t, naive.FromDepths(depths, func() tree.Label { next++; return labels[next] }), o, tree.NewBuilder)
}

func TestThePapersClusterIsStoredAsThePaperSays(t *testing.T) {
	got := paperTree(t, tree.Options{K: 1, Textbook: true})
	b := got.Cluster(1)
	if !slices.Equal(b.Degrees, []int{3, 2, 2}) || b.Size != 4 || !slices.Equal(b.Context, []tree.Label{0}) || b.Above != got.Root() {
		t.Errorf("cluster B is %+v", b)
	}
	var weights []int
	for c := range got.Clusters() {
		weights = append(weights, got.Cluster(c).Weight)
	}
	if want := []int{0, 1, 1, 1, 1, 2, 2, 2, 2}; !slices.Equal(weights, want) {
		t.Errorf("the weights are %v, want %v", weights, want)
	}
	want := tree.Bits{
		Parens:  "11" + "10101010101010" + "00",
		Degrees: "01" + "0001001001" + "1111111",
		Borders: "10" + "1000000000" + "1111111",
	}
	if bits := got.Bits(100); bits != want {
		t.Errorf("the bits are %+v, want %+v", bits, want)
	}
	if code := got.Cluster(2).Code; len(code) != 1 || got.Cluster(3).Code != code || len(b.Code) < 2 {
		t.Errorf("the commonest shape has the codeword %q, and B has %q", code, b.Code)
	}
}

func TestOnlyRepeatedShapesHaveCodewordsByDefault(t *testing.T) {
	got := paperTree(t, tree.Options{})
	var fresh []bool
	for c := range got.Clusters() {
		fresh = append(fresh, got.Cluster(c).New)
	}
	if want := []bool{true, true, true, false, false, false, false, false, true}; !slices.Equal(fresh, want) {
		t.Errorf("the first uses are %v, want %v", fresh, want)
	}
}

func TestAtMostOneClusterInDStoresItsContext(t *testing.T) {
	got := build(t, family("path", 4096, 2), tree.Options{M: 2, K: 2, Coding: tree.Context}, tree.NewBuilder)
	const d = 4 // 4096 has 13 bits, 13 has 4, and their quotient is rounded up
	anchors := got.Bits(got.Clusters()).Anchors
	for c := 1; c+d <= len(anchors); c++ {
		if window := anchors[c : c+d]; !slices.Contains([]string{"1000", "0100", "0010", "0001"}, window) {
			t.Fatalf("levels %d on are marked %s", c, window)
		}
	}
	if len(anchors) != got.Clusters() {
		t.Errorf("%d marks for %d clusters", len(anchors), got.Clusters())
	}
}

func TestTraceShowsTheWayThroughAPort(t *testing.T) {
	got := paperTree(t, tree.Options{})
	port, leaf := got.Select(12), got.Select(18)
	var steps []tree.Step
	got.Trace(func(s tree.Step) { steps = append(steps, s) })
	got.Parent(leaf)
	got.Trace(nil)
	got.Parent(leaf)
	want := []tree.Step{
		{Kind: tree.StepClusterTree, Cluster: 1, Value: 4},
		{Kind: tree.StepPort, Cluster: 1, Node: port, Value: 1},
	}
	if !reflect.DeepEqual(steps, want) {
		t.Errorf("got %+v, want %+v", steps, want)
	}
}

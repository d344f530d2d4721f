package cluster_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/cluster"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/naive"
)

// numbered labels each node with its preorder number, so that a cluster's
// tokens say which nodes it holds.
func numbered(depths []int) naive.Tree {
	next := event.Label(0)
	return naive.FromDepths(depths, func() event.Label { next++; return next - 1 })
}

func cut(t *testing.T, tree naive.Tree, m int) []cluster.Cluster {
	t.Helper()
	var clusters []cluster.Cluster
	cutter := cluster.NewCutter(m, func(c *cluster.Cluster) {
		kept := *c
		kept.Tokens, kept.Roots = slices.Clone(c.Tokens), slices.Clone(c.Roots)
		kept.Ports, kept.Path = slices.Clone(c.Ports), slices.Clone(c.Path)
		clusters = append(clusters, kept)
	})
	cutter.Feed(tree.Events())
	if err := cutter.Finish(); err != nil {
		t.Fatal(err)
	}
	return clusters
}

func members(c cluster.Cluster) []int {
	var nodes []int
	for _, token := range c.Tokens {
		if token.Kind() != cluster.Close {
			nodes = append(nodes, int(token.Label()))
		}
	}
	return nodes
}

// recursiveCut is the procedure as the paper states it.
func recursiveCut(v *naive.Node, m int, clusters *[][]int) (piece []int) {
	var pieces [][]int
	for _, c := range v.Children {
		pieces = append(pieces, recursiveCut(c, m, clusters))
	}
	if below := slices.Concat(pieces...); len(below) < m {
		return append([]int{v.Preorder}, below...)
	}
	var group []int
	for i, p := range pieces {
		if group = append(group, p...); len(group) >= m || i == len(pieces)-1 {
			*clusters, group = append(*clusters, group), nil
		}
	}
	return []int{v.Preorder}
}

func forManyTrees(check func(tree naive.Tree, m int)) {
	for n := 1; n <= 8; n++ {
		for depths := range naive.Shapes(n) {
			for m := 1; m <= n+1; m++ {
				check(numbered(depths), m)
			}
		}
	}
	for _, depths := range naive.Families(400, rand.New(rand.NewPCG(1, 2))) {
		for _, m := range []int{1, 2, 3, 7, 32, 399, 400, 401} {
			check(numbered(depths), m)
		}
	}
}

func TestStreamingGivesThePapersClusters(t *testing.T) {
	forManyTrees(func(tree naive.Tree, m int) {
		var got, want [][]int
		root := recursiveCut(tree[0], m, &want)
		want = append(want, root)
		for _, c := range cut(t, tree, m) {
			got = append(got, members(c))
		}
		slices.SortFunc(got, slices.Compare)
		slices.SortFunc(want, slices.Compare)
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("%v, m=%d: got %v, want %v", tree[0], m, got, want)
		}
	})
}

func TestClustersHavePropertiesC1ToC4(t *testing.T) {
	forManyTrees(func(tree naive.Tree, m int) {
		clusters := cut(t, tree, m)
		n, count := len(tree), len(clusters)
		if 2*m*(count+1) < n || m*(count-1) > 2*n {
			t.Fatalf("%v, m=%d: C1 fails with %d clusters", tree[0], m, count)
		}
		for _, c := range clusters {
			nodes := members(c)
			if c.Size != len(nodes) || c.Size > 2*m-1 {
				t.Fatalf("%v, m=%d: C2 fails for %v", tree[0], m, nodes)
			}
			first := tree[c.Roots[0]]
			for i, root := range c.Roots {
				if v := tree[root]; v.Parent != first.Parent || v.Rank != first.Rank+i {
					t.Fatalf("%v, m=%d: C3 fails for %v", tree[0], m, nodes)
				}
			}
			for i, v := range nodes {
				isPort := slices.ContainsFunc(c.Ports, func(p cluster.PortInfo) bool { return p.Index == i })
				for _, child := range tree[v].Children {
					if slices.Contains(nodes, child.Preorder) == isPort {
						t.Fatalf("%v, m=%d: C4 fails for node %d", tree[0], m, v)
					}
				}
			}
		}
	})
}

func TestClustersComeInPostorderWithTheirPlaces(t *testing.T) {
	forManyTrees(func(tree naive.Tree, m int) {
		var orphans []cluster.Cluster // those whose parent has not come yet
		for _, c := range cut(t, tree, m) {
			nodes := members(c)
			for _, port := range slices.Backward(c.Ports) {
				v, first := tree[nodes[port.Index]], len(orphans)-port.Clusters
				if len(c.Path)+port.Depth != v.Depth {
					t.Fatalf("%v, m=%d: port %d has the wrong depth", tree[0], m, v.Preorder)
				}
				for i, child := range orphans[first:] {
					if child.Path[v.Depth] != v.Label || len(child.Path) != v.Depth+1 || child.Ordinal != i {
						t.Fatalf("%v, m=%d: %v is not cluster %d of port %d", tree[0], m, members(child), i, v.Preorder)
					}
				}
				orphans = orphans[:first]
			}
			orphans = append(orphans, c)
		}
		if len(orphans) != 1 {
			t.Fatalf("%v, m=%d: %d clusters have no parent", tree[0], m, len(orphans))
		}
	})
}

func TestFeedingIsTheSameAsOneCallForEachEvent(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	forManyTrees(func(tree naive.Tree, m int) {
		var fed, called []string
		feeding := cluster.NewCutter(m, func(c *cluster.Cluster) { fed = append(fed, fmt.Sprint(*c)) })
		calling := cluster.NewCutter(m, func(c *cluster.Cluster) { called = append(called, fmt.Sprint(*c)) })
		var batch []event.Event
		for _, e := range tree.Events() {
			apply := func(e event.Event) {
				switch batch = append(batch, e); e.Op() {
				case event.Open:
					calling.Open(e.Label())
				case event.Leaf:
					calling.Leaf(e.Label())
				case event.Close:
					calling.Close()
				case event.More, event.Space:
				}
			}
			if e.Op() == event.Leaf && r.IntN(2) == 0 {
				apply(event.New(event.Open, e.Label()))
				e = event.New(event.Close, 0)
			}
			if r.IntN(3) == 0 {
				apply(event.New(event.Space, 0))
			}
			if apply(e); r.IntN(40) == 0 {
				feeding.Feed(batch)
				batch = nil
			}
		}
		if feeding.Feed(batch); !slices.Equal(fed, called) || feeding.Height() != calling.Height() {
			t.Fatalf("%v, m=%d:\n   fed %v\ncalled %v", tree[0], m, fed, called)
		}
	})
}

func TestFinishNamesWhatIsNotOneTree(t *testing.T) {
	for events, want := range map[string]string{
		"": "no root", "(": "never closed", "())": "never opened", "()()": "several roots",
	} {
		cutter := cluster.NewCutter(2, func(*cluster.Cluster) {})
		for _, e := range events {
			if e == '(' {
				cutter.Open(0)
			} else {
				cutter.Close()
			}
		}
		if err := cutter.Finish(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", events, err, want)
		}
	}
}

func ExampleCutter() {
	cutter := cluster.NewCutter(2, func(c *cluster.Cluster) {
		fmt.Printf("roots %c, size %d, ports %d\n", c.Roots, c.Size, len(c.Ports))
	})
	cutter.Open('a') // a(b, c(d), e)
	cutter.Leaf('b')
	cutter.Open('c')
	cutter.Leaf('d')
	cutter.Close()
	cutter.Leaf('e')
	cutter.Close()
	// Output:
	// roots [b c], size 3, ports 0
	// roots [e], size 1, ports 0
	// roots [a], size 1, ports 1
}

package entropy_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/copse/copse/core/entropy"
	"github.com/copse/copse/core/event"
)

const epsilon = 1e-9

func near(a, b float64) bool { return math.Abs(a-b) <= epsilon }

func TestMeasuresEqualTheirDefinitions(t *testing.T) {
	forRandomTrees(t, 300, 150, func(root *node, r *rand.Rand) {
		for _, k := range []int{r.IntN(4), r.IntN(20), math.MaxInt} {
			got, want := root.measures(k), naiveMeasures(root, k)
			if got.Nodes != want.Nodes || got.Alphabet != want.Alphabet || got.Height != want.Height ||
				!near(got.Tree, want.Tree) || !near(got.Labels, want.Labels) ||
				!near(got.TreeGivenLabels, want.TreeGivenLabels) || !near(got.LabelsGivenTree, want.LabelsGivenTree) {
				t.Errorf("k = %d:\n got %+v\nwant %+v", k, got, want)
			}
		}
	})
}

func TestClusteringEqualsTheRecursiveProcedure(t *testing.T) {
	forRandomTrees(t, 300, 200, func(root *node, r *rand.Rand) {
		for _, m := range []int{1, 2 + r.IntN(6), 1 + r.IntN(250)} {
			k := r.IntN(6)
			got, want := root.clustering(k, m), naiveClustering(root, k, m)
			if got.Clusters != want.Clusters || got.Distinct != want.Distinct || got.Ports != want.Ports ||
				!near(got.Plain, want.Plain) || !near(got.Context, want.Context) {
				t.Errorf("k = %d, m = %d:\n got %+v\nwant %+v", k, m, got, want)
			}
		}
	})
}

func TestMixedEntropiesNeverExceedTheOlderOnes(t *testing.T) {
	forRandomTrees(t, 500, 1000, func(root *node, r *rand.Rand) {
		k := r.IntN(6)
		h := root.measures(k)
		if h.TreeGivenLabels > h.Tree+epsilon || h.LabelsGivenTree > h.Labels+epsilon || h.Tree > 2 {
			t.Errorf("k = %d: %+v", k, h)
		}
	})
}

// checkEstimate checks the three cases of the paper's estimate on an entropy of
// P, given what its proof pays for each cluster's context.
//
// The proof also pays log 2m bits for a cluster's size, and log m or
// log m/(m-1) bits to say that a node is or is not a port, which needs m ≥ 2.
// In the third case a port's label costs log σ, as its degree is not at hand.
func checkEstimate(t *testing.T, got float64, h entropy.Measures, c entropy.Clustering, m int, contextBits float64) {
	t.Helper()
	n, ports, size := float64(h.Nodes), float64(c.Ports), float64(m)
	extra := (float64(c.Clusters)*(contextBits+math.Log2(2*size)) +
		ports*math.Log2(size) + (n-ports)*math.Log2(size/(size-1))) / n
	for i, bound := range []float64{
		h.Tree + h.Labels + extra,
		h.TreeGivenLabels + h.Labels + extra,
		h.Tree + h.LabelsGivenTree + extra + ports*math.Log2(float64(h.Alphabet))/n,
	} {
		if got > bound+epsilon {
			t.Errorf("m = %d, case %d: %v bits a node exceed the bound of %v", m, i+1, got, bound)
		}
	}
	// These two turn the extra bits into the paper's O((n/m) log m).
	if c.Clusters > 2*h.Nodes/m+1 || c.Ports >= c.Clusters {
		t.Errorf("m = %d: %d clusters and %d ports for %d nodes", m, c.Clusters, c.Ports, h.Nodes)
	}
}

func TestMainEstimateHoldsWithTheConstantsOfItsProof(t *testing.T) {
	forRandomTrees(t, 200, 5000, func(root *node, r *rand.Rand) {
		k := r.IntN(5)
		h := root.measures(k)
		contextBits := math.Log2(float64(k+1)) + float64(k)*math.Log2(float64(h.Alphabet))
		for _, m := range []int{2, 3 + r.IntN(6), 9 + r.IntN(120)} {
			c := root.clustering(k, m)
			checkEstimate(t, c.Plain, h, c, m, contextBits)
		}
	})
}

func TestPerContextEstimatePaysNothingForContexts(t *testing.T) {
	forRandomTrees(t, 200, 5000, func(root *node, r *rand.Rand) {
		k := r.IntN(5)
		h := root.measures(k)
		for _, m := range []int{2, 3 + r.IntN(6), 9 + r.IntN(120)} {
			c := root.clustering(k, m)
			checkEstimate(t, c.Context, h, c, m, 0)
			if c.Context > c.Plain+epsilon {
				t.Errorf("k = %d, m = %d: contexts raise the entropy: %+v", k, m, c)
			}
		}
	})
}

func TestPathAMillionDeep(t *testing.T) {
	const n, m, k = 1_000_000, 4, 1000
	counter, clusters := entropy.NewCounter(k), entropy.NewClusterCounter(k, m)
	for _, s := range []sink{counter, clusters} {
		for i := range n {
			s.Open(event.Label(i % 3))
		}
		for range n {
			s.Close()
		}
	}
	// Labels follow from the parent's, and one node alone is a leaf.
	wantTree := (math.Log2(n) + (n-1)*math.Log2(n/(n-1.0))) / n
	if h := counter.Measures(); h.Nodes != n || h.Height != n-1 || h.Labels != 0 || !near(h.Tree, wantTree) {
		t.Errorf("measures = %+v", h)
	}
	// A cluster starts on one of three labels, and the lowest has no port.
	if c := clusters.Clustering(); c.Clusters != n/m || c.Ports != n/m-1 || c.Distinct != 4 {
		t.Errorf("clustering = %+v", c)
	}
}

func BenchmarkCounters(b *testing.B) {
	const n = 100_000
	root := randomTree(rand.New(rand.NewPCG(1, 0)), n, 30, n, 0.05)
	for name, count := range map[string]func(){
		"measures":   func() { root.measures(2) },
		"clustering": func() { root.clustering(2, 128) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				count()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/node")
		})
	}
}

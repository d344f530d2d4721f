// Package stats sets the entropies of a document's tree beside the space that
// its blob really takes.
package stats

import (
	"fmt"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/entropy"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/replay"
)

// Stats is what `copse stats --json` prints. Entropies are in bits a node.
type Stats struct {
	Measures

	M                  int     `json:"m"`
	Clusters           int     `json:"clusters"`
	DistinctClusters   int     `json:"distinct_clusters"`
	Ports              int     `json:"ports"`
	HClusters          float64 `json:"h_clusters"`            // |P|·H_0(P) / n
	HClustersByContext float64 `json:"h_clusters_by_context"` // the same, with a code for each context

	Space
}

// Measures is the part of Stats that does not depend on m.
type Measures struct {
	Nodes            int     `json:"nodes"`
	Labels           int     `json:"labels"`
	Height           int     `json:"height"`
	K                int     `json:"k"`
	HTree            float64 `json:"h_tree"`
	HLabels          float64 `json:"h_labels"`
	HTreeGivenLabels float64 `json:"h_tree_given_labels"`
	HLabelsGivenTree float64 `json:"h_labels_given_tree"`
}

// Of returns the statistics of doc, in one pass, for contexts of k labels and
// the cluster size m. An m of 0 means the blob's own, and Space is that of the
// blob whatever m is. progress may be nil.
func Of(doc *blob.Document, k, m int, progress replay.Progress) (Stats, error) {
	t := doc.Tree()
	if m == 0 {
		m = t.Options().M
	}
	if k < 0 || m < 1 {
		return Stats{}, fmt.Errorf("k must be at least 0 and m at least 1, not k = %d and m = %d", k, m)
	}
	both := counters{entropy.NewCounter(k), entropy.NewClusterCounter(k, m)}
	if err := replay.Range(t, 0, t.Len(), both, progress); err != nil {
		return Stats{}, err
	}
	c := both.clusters.Clustering()
	return Stats{
		Measures: measuresFrom(both.nodes, k),
		M:        m, Clusters: c.Clusters, DistinctClusters: c.Distinct, Ports: c.Ports,
		HClusters: c.Plain, HClustersByContext: c.Context,
		Space: SpaceOf(doc),
	}, nil
}

// MeasuresOf returns the entropies of doc for contexts of k ≥ 0 labels.
func MeasuresOf(doc *blob.Document, k int, progress replay.Progress) (Measures, error) {
	t, counter := doc.Tree(), entropy.NewCounter(k)
	if err := replay.Range(t, 0, t.Len(), counter, progress); err != nil {
		return Measures{}, err
	}
	return measuresFrom(counter, k), nil
}

func measuresFrom(c *entropy.Counter, k int) Measures {
	h := c.Measures()
	return Measures{
		Nodes: h.Nodes, Labels: h.Alphabet, Height: h.Height, K: k,
		HTree: h.Tree, HLabels: h.Labels, HTreeGivenLabels: h.TreeGivenLabels, HLabelsGivenTree: h.LabelsGivenTree,
	}
}

// counters lets one pass feed both.
type counters struct {
	nodes    *entropy.Counter
	clusters *entropy.ClusterCounter
}

func (c counters) Open(a tree.Label) { c.nodes.Open(a); c.clusters.Open(a) }
func (c counters) Leaf(a tree.Label) { c.nodes.Leaf(a); c.clusters.Leaf(a) }
func (c counters) Close()            { c.nodes.Close(); c.clusters.Close() }

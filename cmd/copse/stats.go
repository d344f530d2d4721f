package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/stats"
)

func (a *app) statsCommand() *cobra.Command {
	var (
		k, m   int
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "stats FILE",
		Short: "Show a tree's entropies, and where its blob's bits go",
		Example: `  copse stats catalog.copse
  copse stats catalog.xml --json --k 1 --m 16`,
		Args: arguments(1, "FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if k < 0 || m < 1 && cmd.Flags().Changed("m") {
				return usagef("--k is at least 0, and --m at least 1")
			}
			return a.withBlob(args[0], func(d *document) error { return a.stats(d, k, m, asJSON) })
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&k, "k", tree.DefaultK, "a node's context is the labels of its `N` nearest ancestors")
	flags.IntVar(&m, "m", 0, "count the clusters of size `N` (default: the blob's)")
	flags.BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func (a *app) stats(d *document, k, m int, asJSON bool) error {
	bar := a.progress("Counting")
	s, err := stats.Of(d.Blob(), k, m, bar.set)
	bar.end()
	if err != nil {
		return err
	}
	if asJSON {
		encoder := json.NewEncoder(a.stdout)
		encoder.SetIndent("", "  ")
		return encoder.Encode(s)
	}
	w := bufio.NewWriter(a.stdout)
	fmt.Fprintf(w, "%s: %s nodes, %s labels, height %s\n", d.name, number(s.Nodes), number(s.Labels), number(s.Height))
	printEntropies(w, s)
	printClusters(w, s)
	printSpace(w, s, d.Tree().Options().M)
	return w.Flush()
}

// printRow prints a line of the table. All its sections share their columns.
func printRow(w io.Writer, name string, cells ...string) {
	fmt.Fprintf(w, "%-46s", name)
	for _, cell := range cells {
		fmt.Fprintf(w, "%15s", cell)
	}
	fmt.Fprintln(w)
}

func printHeading(w io.Writer, name string, cells ...string) {
	fmt.Fprintln(w)
	printRow(w, name, cells...)
}

func bits(perNode float64) string { return fmt.Sprintf("%.3f", perNode) }

func printEntropies(w io.Writer, s stats.Stats) {
	printHeading(w, fmt.Sprintf("Entropy, k = %d", s.K), "bits a node")
	row := func(symbol, meaning string, perNode float64) {
		printRow(w, fmt.Sprintf("  %-19s%s", symbol, meaning), bits(perNode))
	}
	row("H(T)", "shape", s.HTree)
	row("H_k(L)", "labels", s.HLabels)
	row("H_k(T|L)", "shape, given labels", s.HTreeGivenLabels)
	row("H_k(L|T)", "labels, given shape", s.HLabelsGivenTree)
	row("H(T) + H_k(L)", "the older bound", s.HTree+s.HLabels)
	row("H_k(L) + H_k(T|L)", "mixed bound, labels first", s.HLabels+s.HTreeGivenLabels)
	row("H(T) + H_k(L|T)", "mixed bound, shape first", s.HTree+s.HLabelsGivenTree)
}

func printClusters(w io.Writer, s stats.Stats) {
	printHeading(w, fmt.Sprintf("Clustering, m = %d", s.M), "bits a node", "count")
	printRow(w, "  clusters, named by one code", bits(s.HClusters), number(s.Clusters))
	printRow(w, "  clusters, named by a code for each context", bits(s.HClustersByContext))
	printRow(w, "  distinct clusters", "", number(s.DistinctClusters))
	printRow(w, "  ports", "", number(s.Ports))
}

func printSpace(w io.Writer, s stats.Stats, m int) {
	printHeading(w, fmt.Sprintf("Space, as packed with m = %d", m), "bits a node", "bytes")
	row := func(name string, bytes int64) {
		printRow(w, "  "+name, bits(8*float64(bytes)/float64(s.Nodes)), number(bytes))
	}
	row("structure", s.StructureBytes)
	for _, part := range s.Parts {
		if part.Name != blob.ValuesPart && part.Bytes > 0 {
			row("  "+part.Name, part.Bytes)
		}
	}
	row("values", s.BlobBytes-s.StructureBytes)
	row("the whole blob", s.BlobBytes)
	row("indexes, made in memory on opening", s.IndexBytes)
}

package main

import (
	"fmt"
	"math/rand/v2"

	"github.com/copse/copse/core/tree"
)

const (
	speedFile    = "mame-all"
	speedQueries = 200_000
	fittingM     = 24 // all of speedFile's tables fit in the default cache, as speed verifies
)

// speed times the tree beside sdsl-lite, on the same nodes.
func (b *bench) speed() error {
	standard, err := b.speedTree(tree.Options{})
	if err != nil {
		return err
	}
	small, err := b.speedTree(tree.Options{M: fittingM})
	if err != nil {
		return err
	}
	if need := tableBytes(small); need > defaultCache {
		return fmt.Errorf("at m = %d the tables take %d bytes, and do not fit", fittingM, need)
	}
	queries := randomQueries(standard, speedQueries)
	peer, err := b.runPeer(standard, queries)
	if err != nil {
		return err
	}

	heading(fmt.Sprintf("Time on %s in ns, beside sdsl-lite at %.1f bits a node", speedFile, peer["bits"].ns),
		"Operation", "Setting", "Copse", "sdsl-lite", "Ratio", "Target", "")
	row := func(name, setting string, ours timing, against string, target float64) {
		if ours.checksum != peer[name].checksum {
			err = fmt.Errorf("%s: the answers add up to %d, and the peer's to %d", name, ours.checksum, peer[name].checksum)
		}
		ratio := ours.ns / peer[against].ns
		fmt.Printf("| %s | %s | %.1f | %.1f (%s) | %.2f | %g | %s |\n",
			name, setting, ours.ns, peer[against].ns, against, ratio, target, verdict(ratio <= target))
	}
	row("walk", "default m", b.timeWalk(standard), "walk", 1)

	small.SetCacheSize(defaultCache)
	smallQueries := randomQueries(small, speedQueries)
	for _, name := range peerOperations {
		target := 2.0
		if name == "lca" {
			target = 1
		}
		row(name, fmt.Sprintf("m = %d, tables cached", fittingM), b.timeLoop(small, name, smallQueries), name, target)
	}
	for _, setting := range []struct {
		name  string
		cache int
	}{{"default m and cache", defaultCache}, {"default m, no cache", noCache}} {
		standard.SetCacheSize(setting.cache)
		for _, name := range peerOperations {
			row(name, setting.name, b.timeLoop(standard, name, queries), "parent", 100)
		}
	}
	return err
}

var peerOperations = []string{"label", "nextsibling", "parent", "lca"}

// timeLoop times one of the peerOperations as the peer does, in a plain loop
// over an array of nodes. An operation's indirect call would cost as much as
// the quickest of them.
func (b *bench) timeLoop(t *tree.Tree, name string, queries []query) timing {
	nodes := make([]tree.Node, len(queries))
	for i, q := range queries {
		nodes[i] = q.node
	}
	return b.measure(len(nodes)-1, func() (sum int) {
		switch name {
		case "label":
			for _, v := range nodes[1:] {
				sum += int(t.Label(v))
			}
		case "nextsibling":
			for _, v := range nodes[1:] {
				sum += count(t.NextSibling(v))
			}
		case "parent":
			for _, v := range nodes[1:] {
				sum += count(t.Parent(v))
			}
		case "lca":
			for i, v := range nodes[1:] {
				sum += count(v, t.LCA(nodes[i], v) == v)
			}
		}
		return sum
	})
}

// tableBytes returns the cache that holding every table takes.
func tableBytes(t *tree.Tree) int {
	walked := func(cache int) int {
		t.SetCacheSize(cache)
		for range t.Runs(0, t.Len()) {
		}
		return t.Memory()
	}
	return walked(1<<40) - walked(noCache)
}

// scale times each operation on a small tree, a large one and a path. It does
// so without a cache, since one that holds all of the small tree and little of
// the large would be the only thing measured; the last columns show that effect.
func (b *bench) scale() error {
	small, err := generatedTree("nested", "1e6")
	if err != nil {
		return err
	}
	large, err := generatedTree("nested", "1e8")
	if err != nil {
		return err
	}
	path, err := pathTree(1_000_000)
	if err != nil {
		return err
	}
	const n = 20_000
	smallQueries, largeQueries, pathQueries := randomQueries(small, n), randomQueries(large, n), randomQueries(path, n)
	heading("Time in ns for random nodes, at the default m", "Operation", "1 M nodes, no cache", "100 M, no cache",
		"Path of 1 M, no cache", "Worst ratio", "Target 3", "1 M, default cache", "100 M, default cache")
	for _, op := range operations {
		ns := func(t *tree.Tree, queries []query, cache int) float64 {
			t.SetCacheSize(cache)
			return b.timeOperation(t, op, queries).ns
		}
		base, wide, deep := ns(small, smallQueries, noCache), ns(large, largeQueries, noCache), ns(path, pathQueries, noCache)
		worst := max(wide, deep) / base
		fmt.Printf("| %s | %.0f | %.0f | %.0f | %.2f | %s | %.0f | %.0f |\n", op.name, base, wide, deep, worst, verdict(worst <= 3),
			ns(small, smallQueries, defaultCache), ns(large, largeQueries, defaultCache))
	}
	return nil
}

// pathTree returns a path whose labels vary, so that its clusters differ.
func pathTree(n int) (*tree.Tree, error) {
	builder, err := tree.NewBuilder(tree.Options{})
	if err != nil {
		return nil, err
	}
	r := rand.New(rand.NewPCG(1, 1))
	for range n {
		builder.Open(tree.Label(r.IntN(3)))
	}
	for range n {
		builder.Close()
	}
	return builder.Tree()
}

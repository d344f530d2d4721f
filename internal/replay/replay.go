// Package replay gives a succinct tree, or an excerpt of one, to something that
// takes a tree in preorder: a counter, a cutter or another tree's builder.
package replay

import "github.com/copse/copse/core/tree"

// A Sink takes a tree in preorder.
type Sink interface {
	Open(tree.Label)
	Leaf(tree.Label)
	Close()
}

// Progress hears how many of the nodes are done. Its error ends the work and
// is returned as it is.
type Progress = func(done, total int64) error

const nodesPerReport = 1 << 16

// Range gives sink the nodes numbered [from, to), which must not be empty,
// under the ancestors of the first, so that they make one tree. progress may
// be nil.
func Range(t *tree.Tree, from, to int, sink Sink, progress Progress) (err error) {
	defer tree.Recover(&err)
	first := t.Select(from)
	depth := t.Depth(first)
	for up := depth; up > 0; up-- {
		ancestor, _ := t.LevelAncestor(first, up)
		sink.Open(t.Label(ancestor))
	}

	// One node is held back, until the depth of the next tells if it is a leaf.
	held := t.Label(first)
	release := func(nextDepth int) {
		if nextDepth > depth {
			sink.Open(held)
		} else {
			sink.Leaf(held)
		}
		for range depth - nextDepth {
			sink.Close()
		}
		depth = nextDepth
	}
	report := from
	for run := range t.Runs(from+1, to) {
		for i := range run.Len() {
			release(run.Depth(i))
			held = run.Label(i)
		}
		if progress != nil && run.First > report {
			if err := progress(int64(run.First-from), int64(to-from)); err != nil {
				return err
			}
			report = run.First + nodesPerReport
		}
	}
	release(0)
	return nil
}

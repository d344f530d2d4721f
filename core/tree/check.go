package tree

import "slices"

// Check reads every page, and verifies that all parts of the tree agree with
// each other. After it has passed, only the reading of a page can fail.
func (t *Tree) Check() (err error) {
	defer Recover(&err)
	require(t.table(t.Root()).roots() == 1)

	height := 0
	for run := range t.Runs(0, t.size) { // a walk checks the runs as it goes
		require(run.depth == t.depths.get(t.ClusterOf(run.start)))
		for i := range run.Len() {
			height = max(height, run.Depth(i))
		}
	}
	require(height == t.height)

	for c := range t.Clusters() {
		t.checkFans(c)
	}
	return nil
}

// checkFans verifies the degree sequence of a cluster, and what is stored by slot under it.
func (t *Tree) checkFans(c int) {
	v := t.enter(t.clusters.Select(c))
	pos := int(v.pos) + 1
	require(t.runs.Sum(pos-1) < t.runs.Sum(pos)) // or the walk would have missed it
	for ordinal, index := range t.table(v).ports {
		f := t.degrees.fan(c, ordinal)
		for slot := f.first; slot < f.end; slot++ {
			require(t.clusters.IsOpen(pos))
			start, end := t.roots.Span(slot)
			require(end-start == t.table(t.enter(pos)).roots())
			pos = t.clusters.Close(pos) + 1
			require(t.sharePort(pos-1) == (slot+1 < f.end))
		}
		if f.end-f.first > groupSize {
			t.checkTally(v.at(index), f)
		}
	}
	require(!t.clusters.IsOpen(pos))
}

func (t *Tree) checkTally(port Node, f fan) {
	var counted census
	for group := 0; f.first+group*groupSize < f.end; group++ {
		counted = append(counted, t.countRoots(port, f, f.first+group*groupSize, func(int) int { return group })...)
	}
	require(slices.Equal(counted.seal(), t.fanCensus(port, f)))
}

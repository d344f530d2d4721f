package xpath

import "testing"

// LimitJoins gives a join the memory for only so many short values, until the test ends.
func LimitJoins(t *testing.T, values int) {
	size := batchBytes
	t.Cleanup(func() { batchBytes = size })
	batchBytes = values * entryBytes
}

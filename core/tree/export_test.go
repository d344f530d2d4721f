package tree

import "github.com/copse/copse/core/tree/internal/dictionary"

// NewCrampedBuilder has limits so low that a small tree fills many pages and
// volumes, and makes the dictionary forget shapes.
func NewCrampedBuilder(o Options) (*Builder, error) {
	return newBuilder(o, dictionary.Limits{PageBytes: 8, VolumeTokens: 200, VolumeEdges: 100, KnownTokens: 300})
}

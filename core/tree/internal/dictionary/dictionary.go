// Package dictionary stores the distinct clusters of a tree, which it calls
// shapes and numbers in order of first use.
//
// The paper keeps m so small that the dictionary is negligible. At a practical
// m most clusters occur once and the dictionary is most of the structure, so it
// is entropy-coded too: each token is range-coded given its parent and previous
// sibling. Every shape is a message of its own, and decodes without the others.
//
// Consecutive shapes are gathered into pages, the unit of reading, and pages
// into volumes, each with its own static model. Volumes let a Writer finish
// with its input as it goes, in bounded memory.
package dictionary

import (
	"errors"

	"github.com/copse/copse/core/bitvec"
)

// ErrCorrupt reports a directory, model or page that no Writer wrote.
var ErrCorrupt = errors.New("the cluster dictionary is malformed")

// A Directory is all of a dictionary but its pages.
type Directory struct {
	Labels       int         // one more than the largest label
	PageShapes   bitvec.Sums // the number of shapes on each page
	PageBytes    bitvec.Sums // the length of each page
	VolumeShapes bitvec.Sums // the number of shapes in each volume
	ModelBytes   bitvec.Sums // the length of each volume's model
	Models       []byte      // the models, end to end
}

package tree

import (
	"cmp"
	"fmt"
)

// The defaults and limits of Options.
const (
	DefaultM = 128
	DefaultK = 2
	MaxM     = 1 << 15 // so that 16 bits number the nodes of a cluster
	MaxK     = 16
)

// A Coding is a way to store which shape each cluster has: the paper's string P.
type Coding uint8

const (
	// Plain is one code for all clusters, with direct access: the paper's main theorem.
	Plain Coding = iota
	// Context is a code for each sequence of K labels above a cluster: the
	// paper's "even succincter structure". Access walks a few clusters up and down.
	Context
)

// String returns "plain" or "context".
func (c Coding) String() string {
	if c == Context {
		return "context"
	}
	return "plain"
}

// Options configure a Builder. The zero value is a good default.
type Options struct {
	// M is the clustering parameter: clusters have up to 2M - 1 nodes. A larger M
	// makes the tree smaller, and the first use of each cluster slower. Zero means DefaultM.
	M int

	// K is the number of labels in a context, under the Context coding.
	K      int
	Coding Coding

	// Textbook gives every cluster a codeword, as the paper does. Otherwise the
	// first use of a shape costs just one bit, which is far less when, as usual,
	// most shapes are used once.
	Textbook bool

	// WritePage, if set, receives the dictionary as it is built, in pages of
	// about 16 KB that it may keep. End with Builder.Skeleton, and give the pages
	// back through Load.
	WritePage func(page []byte) error
}

func (o Options) normalized() (Options, error) {
	switch o.M = cmp.Or(o.M, DefaultM); {
	case o.M < 1 || o.M > MaxM:
		return o, fmt.Errorf("tree: m is %d, but must be from 1 to %d", o.M, MaxM)
	case o.K < 0 || o.K > MaxK:
		return o, fmt.Errorf("tree: k is %d, but must be from 0 to %d", o.K, MaxK)
	case o.Coding > Context:
		return o, fmt.Errorf("tree: there is no coding %d", o.Coding)
	}
	return o, nil
}

// contextLength returns how many labels choose a cluster's code. The plain
// coding is the context coding with none.
func (o *Options) contextLength() int {
	if o.Coding == Plain {
		return 0
	}
	return o.K
}

// Package cluster cuts a labeled tree into clusters, by the greedy procedure of
// Michał Gańczorz, "Using Statistical Encoding to Achieve Tree Succinctness
// Never Seen Before" (STACS 2020).
//
// For a parameter m and a tree of n nodes, the clusters have four properties:
//
//   - C1: there are between n/2m - 1 and 2n/m + 1 of them.
//   - C2: each has at most 2m - 1 nodes.
//   - C3: each is a forest whose roots are consecutive siblings.
//   - C4: a node has all of its children in its own cluster or none of them.
//     In the second case it is called a port.
//
// The paper's procedure recurses over a tree in memory. A [Cutter] gets the
// same clusters from one pass over the tree's events, in constant time for each
// node. It holds fewer than m nodes for each open node, and nothing else.
package cluster

import "github.com/copse/copse/core/event"

// A Kind says what a Token stands for.
type Kind uint8

// The kinds of token.
const (
	Leaf  Kind = iota // a node without children
	Inner             // a node whose children follow, up to the matching Close
	Port              // a node whose children are in other clusters
	Close             // the end of an Inner node
)

const kindBits = 2

// A Token is one step in spelling out a cluster in preorder. Two clusters are
// the same exactly if their tokens are.
type Token uint32

// NewToken returns the token of the given kind. The label of a Close is 0.
func NewToken(kind Kind, label event.Label) Token { return Token(label)<<kindBits | Token(kind) }

// Kind returns what the token stands for.
func (t Token) Kind() Kind { return Kind(t & (1<<kindBits - 1)) }

// Label returns the label of the token's node.
func (t Token) Label() event.Label { return event.Label(t >> kindBits) }

// A Cluster is a forest cut from the tree. It and its slices belong to the
// Cutter, and are valid until the function that receives them returns.
type Cluster struct {
	Tokens  []Token
	Size    int           // the number of nodes
	Roots   []event.Label // the labels of the forest's roots
	Ports   []PortInfo    // from left to right
	Path    []event.Label // the labels from the tree's root down to the port above
	Ordinal int           // how many clusters under that port came before this one
}

// A PortInfo places a port within its cluster.
type PortInfo struct {
	Index    int // its preorder number in the cluster
	Depth    int // its depth in the cluster, 0 for a root
	Clusters int // how many clusters hold its children: its entry in the degree sequence
}

// A Piece is what a finished node hands up to its parent: its whole subtree as
// far as that is in no cluster yet.
type Piece struct {
	Size  int  // 1 for a port, and otherwise Below + 1
	Below int  // the total size of its children's pieces
	Port  bool // Below reached m
}

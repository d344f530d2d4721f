// Package tree stores an ordered, labeled tree in about its entropy, and
// navigates it without decompressing it.
//
// It implements Michał Gańczorz, "Using Statistical Encoding to Achieve Tree
// Succinctness Never Seen Before" (STACS 2020). A [Builder] cuts the tree into
// clusters of about m nodes, and a [Tree] keeps the paper's four parts:
//
//	T1  the tree of clusters, as balanced parentheses        Tree.clusters
//	T2  which shape each cluster has, in a Huffman code      names.go
//	T3  how many child clusters hang from each port          degrees.go
//	T4  the answers inside each shape                        table.go
//
// T4 is not stored. A shape is decoded from an entropy-coded dictionary into
// its table on first use, and tables are cached within a fixed budget. Partial
// sums laid along T1 turn nodes into preorder numbers, ranks and depths.
//
// An operation is answered from one table where it can be, in constant time.
// Otherwise it also takes a few steps in T1 and T3, in O(log n) time. A table
// that is not cached costs O(m) more. So m trades space for time: see
// [Options].
//
// Labels are numbers. A tree without labels uses 0 throughout.
//
// # Errors
//
// Operations on a tree from [Builder.Tree] cannot fail. A tree from [Load] reads
// dictionary pages as it goes, and a read can. So that navigation need not
// check an error at every step, such an operation panics with a [*Fault], and
// the caller defers [Recover]. The tree stays usable afterwards.
package tree

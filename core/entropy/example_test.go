package entropy_test

import (
	"fmt"

	"github.com/copse/copse/core/entropy"
)

// In a catalog, a node's label tells its degree, so the mixed bound charges
// nothing for the shape.
func ExampleCounter() {
	const catalog, book, magazine, year, author, title = 0, 1, 2, 3, 4, 5
	c := entropy.NewCounter(1)
	c.Open(catalog)
	for range 100 {
		c.Open(book)
		c.Leaf(year)
		c.Leaf(author)
		c.Leaf(title)
		c.Close()
		c.Open(magazine)
		c.Leaf(year)
		c.Leaf(title)
		c.Close()
	}
	c.Close()

	h := c.Measures()
	fmt.Printf("H(T) + H_1(L)     = %.2f bits a node\n", h.Tree+h.Labels)
	fmt.Printf("H_1(T|L) + H_1(L) = %.2f bits a node\n", h.TreeGivenLabels+h.Labels)
	// Output:
	// H(T) + H_1(L)     = 2.41 bits a node
	// H_1(T|L) + H_1(L) = 1.25 bits a node
}

// Ten leaves under one root fall into clusters of 3, 3, 3 and 1 nodes, and the
// root, a port, is a cluster of its own.
func ExampleClusterCounter() {
	const root, leaf = 0, 1
	c := entropy.NewClusterCounter(1, 3)
	c.Open(root)
	for range 10 {
		c.Leaf(leaf)
	}
	c.Close()

	p := c.Clustering()
	fmt.Printf("%d clusters, %d distinct, %d port\n", p.Clusters, p.Distinct, p.Ports)
	fmt.Printf("|P|H_0(P) = %.2f bits a node\n", p.Plain)
	// Output:
	// 5 clusters, 3 distinct, 1 port
	// |P|H_0(P) = 0.62 bits a node
}

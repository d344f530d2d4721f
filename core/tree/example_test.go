package tree_test

import (
	"errors"
	"fmt"
	"log"
	"strings"

	"github.com/copse/copse/core/tree"
)

const (
	catalog tree.Label = iota
	book
	magazine
	year
	author
	title
)

var names = []string{"catalog", "book", "magazine", "year", "author", "title"}

// addCatalog adds n entries, of which every third is a magazine.
func addCatalog(b *tree.Builder, n int) {
	b.Open(catalog)
	for i := range n {
		if i%3 == 2 {
			b.Open(magazine)
		} else {
			b.Open(book)
			b.Leaf(author)
		}
		b.Leaf(year)
		b.Leaf(title)
		b.Close()
	}
	b.Close()
}

func newCatalog(n int, o tree.Options) *tree.Tree {
	b, err := tree.NewBuilder(o)
	if err != nil {
		log.Fatal(err)
	}
	addCatalog(b, n)
	t, err := b.Tree()
	if err != nil {
		log.Fatal(err)
	}
	return t
}

func Example() {
	b, err := tree.NewBuilder(tree.Options{})
	if err != nil {
		log.Fatal(err)
	}
	b.Open(catalog)
	b.Open(book)
	b.Leaf(author)
	b.Leaf(title)
	b.Close()
	b.Leaf(magazine)
	b.Close()
	t, err := b.Tree()
	if err != nil {
		log.Fatal(err)
	}

	for v := range t.Children(t.Root()) {
		fmt.Println(names[t.Label(v)], "has", t.Degree(v), "children")
	}
	fmt.Println("nodes 2 and 3 meet at", names[t.Label(t.LCA(t.Select(2), t.Select(3)))])
	// Output:
	// book has 2 children
	// magazine has 0 children
	// nodes 2 and 3 meet at book
}

func ExampleTree_LabeledChild() {
	t := newCatalog(300_000, tree.Options{})
	v, _ := t.LabeledChild(t.Root(), 50_000, magazine)
	fmt.Println(t.ChildRank(v), "entries come before it, and", t.LabeledChildRank(v, book), "are books")
	// Output: 150002 entries come before it, and 100002 are books
}

func ExampleTree_Runs() {
	t := newCatalog(1000, tree.Options{})
	v, _ := t.Child(t.Root(), 500)
	first := t.Preorder(v)
	for run := range t.Runs(first, first+t.SubtreeSize(v)) {
		for i := range run.Len() {
			fmt.Println(run.First+i, strings.Repeat("-", run.Depth(i)), names[run.Label(i)])
		}
	}
	// Output:
	// 1835 - magazine
	// 1836 -- year
	// 1837 -- title
}

func ExampleTree_MarshalBinary() {
	data, err := newCatalog(300_000, tree.Options{}).MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	var t tree.Tree
	if err := t.UnmarshalBinary(data); err != nil {
		log.Fatal(err)
	}
	fmt.Println(t.Len(), "nodes in under half a bit each:", 8*len(data) < t.Len()/2)
	// Output: 1100001 nodes in under half a bit each: true
}

// A tree can keep its dictionary elsewhere, and read only the pages it needs.
func ExampleLoad() {
	var pages [][]byte
	b, err := tree.NewBuilder(tree.Options{WritePage: func(page []byte) error {
		pages = append(pages, page)
		return nil
	}})
	if err != nil {
		log.Fatal(err)
	}
	addCatalog(b, 1000)
	skeleton, err := b.Skeleton()
	if err != nil {
		log.Fatal(err)
	}

	online := false
	t, err := tree.Load(skeleton, func(i int) ([]byte, error) {
		if !online {
			return nil, errors.New("the network is down")
		}
		return pages[i], nil
	})
	if err != nil {
		log.Fatal(err)
	}
	entries := func() (n int, err error) {
		defer tree.Recover(&err)
		return t.Degree(t.Root()), nil
	}
	fmt.Println(entries())
	online = true
	fmt.Println(entries())
	// Output:
	// 0 the network is down
	// 1000 <nil>
}

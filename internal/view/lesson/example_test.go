package lesson_test

import (
	"fmt"
	"log"

	"github.com/copse/copse/internal/view/lesson"
)

func ExampleLesson_Scene() {
	l, err := lesson.Typed("a(b, c(d), e)", lesson.Options{M: 3})
	if err != nil {
		log.Fatal(err)
	}
	scene, err := l.Scene(0)
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range scene.Steps[1:] {
		fmt.Println(step.Text)
	}
	// Output:
	// “b” is a leaf, so it is a piece of 1 node.
	// “d” is a leaf, so it is a piece of 1 node.
	// The pieces under “c” hold 1 node, fewer than m = 3, so “c” joins them into a piece of 2.
	// “e” is a leaf, so it is a piece of 1 node.
	// The pieces under “a” hold 4 nodes, at least m = 3, so “a” becomes a port.
	// From the left, the pieces at “b” and “c” hold 3 nodes, enough to cut off cluster B.
	// The piece at “e” holds only 1 node, but nothing is left to add, so that is cluster C.
	// The root has no parent to take its piece of 1 node, so that is the last cluster, A.
	// The tree is cut into 3 clusters, with 1 port.
}

func ExampleLesson_Trace() {
	l, err := lesson.Typed("a(b, c(d), e)", lesson.Options{M: 3})
	if err != nil {
		log.Fatal(err)
	}
	trace, err := l.Trace(0, lesson.Query{Op: "parent", V: 4})
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range trace.Steps {
		fmt.Printf("%s: %s\n", step.Where, step.Text)
	}
	// Output:
	// Question: Find the parent of “e” (node 4).
	// Inside a cluster: The table of cluster C cannot answer: “e” is a root of its forest, so its parent is in another cluster.
	// Cluster tree (T1): The cluster tree leads up to cluster A, by way of its 2nd child.
	// Port (T3): By the degree sequence (2) of cluster A, the 2nd child hangs from its 1st port, “a”.
	// Answer: The answer is “a” (node 0).
}

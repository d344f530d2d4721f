package lesson

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/copse/copse/internal/naive"
)

// spell writes a pointer tree in the notation.
func spell(v *naive.Node) string {
	var children []string
	for _, child := range v.Children {
		children = append(children, spell(child))
	}
	return fmt.Sprintf("x%d(%s)", v.Label, strings.Join(children, ", "))
}

// A clustering is the paper's procedure, done on a pointer tree.
type clustering struct {
	first []int // by node, the first node of its cluster
	port  []bool
}

func clusteringOf(t naive.Tree, m int) clustering {
	c := clustering{make([]int, len(t)), make([]bool, len(t))}
	cut := func(nodes []int) {
		for _, v := range nodes {
			c.first[v] = nodes[0]
		}
	}
	var piece func(v *naive.Node) []int
	piece = func(v *naive.Node) []int {
		var group []int
		for _, child := range v.Children {
			if group = append(group, piece(child)...); len(group) >= m {
				cut(group)
				group, c.port[v.Preorder] = nil, true
			}
		}
		if c.port[v.Preorder] {
			cut(group)
			group = nil
		}
		return append([]int{v.Preorder}, group...)
	}
	cut(piece(t[0]))
	return c
}

// forTrees calls check with extreme and random trees of n nodes, at several m.
func forTrees(t *testing.T, n int, check func(t *testing.T, pointers naive.Tree, l *Lesson, r *rand.Rand)) {
	sizes := []int{1, 2, 3, 7, 40}
	if runtime.GOOS == "js" {
		sizes = []int{3}
	}
	r := rand.New(rand.NewPCG(uint64(n), 0))
	for name, depths := range naive.Families(n, r) {
		pointers := naive.FromDepths(depths, naive.Labels(3, r))
		for _, m := range sizes {
			t.Run(fmt.Sprintf("%s/n=%d/m=%d", name, n, m), func(t *testing.T) {
				check(t, pointers, typed(t, spell(pointers[0]), Options{M: m, K: 1}), r)
			})
		}
	}
}

func typed(t *testing.T, text string, o Options) *Lesson {
	t.Helper()
	l, err := Typed(text, o)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func sceneAt(t *testing.T, l *Lesson, focus int) Scene {
	t.Helper()
	s, err := l.Scene(focus)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

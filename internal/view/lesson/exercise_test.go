package lesson

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/naive"
)

// pointersOf reads a typed tree into the oracle, and returns the names of its labels too.
func pointersOf(t *testing.T, text string) (naive.Tree, []string) {
	t.Helper()
	o, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	o.openLeaves()
	var depths []int
	var labels []event.Label
	depth := 0
	for _, e := range o.events {
		if e.Op() == event.Close {
			depth--
			continue
		}
		depths, labels, depth = append(depths, depth), append(labels, e.Label()), depth+1
	}
	next := -1
	return naive.FromDepths(depths, func() event.Label { next++; return labels[next] }), o.names
}

// forExercises has solve work each exercise out on a pointer tree, and wants
// just that answer to be taken, and none of the others.
func forExercises(t *testing.T, kind string, solve func(Exercise, naive.Tree, clustering) (right string, others []string)) {
	trees := map[string]bool{}
	for seed := range uint64(25) {
		e, err := NewExercise(kind, seed)
		if again, _ := NewExercise(kind, seed); err != nil || again.Tree != e.Tree || again.solution != e.solution {
			t.Fatalf("seed %d set %s and then %s: %v", seed, e.Tree, again.Tree, err)
		}
		trees[e.Tree] = true
		pointers, _ := pointersOf(t, e.Tree)
		right, others := solve(e, pointers, clusteringOf(pointers, e.M))
		for _, answer := range append(others, right, "", "?") {
			if verdict := e.Check(answer); verdict.Right != (answer == right) {
				t.Errorf("%s: %q is right, and %q got %+v", e.Tree, right, answer, verdict)
			}
		}
	}
	if len(trees) < 20 {
		t.Errorf("25 seeds set only %d trees", len(trees))
	}
}

func TestNextPortIsTheNextInPostorder(t *testing.T) {
	forExercises(t, "port", func(e Exercise, pointers naive.Tree, c clustering) (right string, others []string) {
		// Step 0 is the introduction. Then each node takes a step, and each cluster under it another.
		step := 0
		var visit func(v *naive.Node)
		visit = func(v *naive.Node) {
			for _, child := range v.Children {
				visit(child)
			}
			if step++; c.port[v.Preorder] && step > e.Step && right == "" {
				right = strconv.Itoa(v.Preorder)
			}
			step += c.under(v)
			others = append(others, strconv.Itoa(v.Preorder))
		}
		visit(pointers[0])
		return right, append(others, "-1", strconv.Itoa(len(pointers)))
	})
}

// under counts the clusters that hang from v.
func (c clustering) under(v *naive.Node) (n int) {
	for _, child := range v.Children {
		if c.first[child.Preorder] == child.Preorder {
			n++
		}
	}
	return n
}

func TestDegreeSequenceCountsTheClustersUnderEachPort(t *testing.T) {
	forExercises(t, "degrees", func(e Exercise, pointers naive.Tree, c clustering) (string, []string) {
		first := slices.Compact(slices.Sorted(slices.Values(c.first)))[e.Cluster]
		var degrees, children []string
		for _, v := range pointers {
			if c.port[v.Preorder] && c.first[v.Preorder] == first {
				degrees, children = append(degrees, strconv.Itoa(c.under(v))), append(children, strconv.Itoa(len(v.Children)))
			}
		}
		right := strings.Join(degrees, ", ")
		if !e.Check("(" + strings.Join(degrees, " ") + ")").Right {
			t.Errorf("%s was refused in brackets", right)
		}
		return right, []string{strings.Join(children, ", "), right + ", 1", degrees[0]}
	})
}

func TestOnlyTheTreeItselfIsRebuiltRight(t *testing.T) {
	forExercises(t, "rebuild", func(e Exercise, pointers naive.Tree, _ clustering) (string, []string) {
		_, names := pointersOf(t, e.Tree)
		others := []string{e.Tree[:len(e.Tree)-1]}
		for _, v := range pointers[1:] {
			for _, op := range []string{"child", "sibling", "relabel", "remove"} {
				changed, _ := Edit{op, v.Preorder, "z"}.Apply(e.Tree)
				others = append(others, changed)
			}
		}
		var star []string // the same labels in the same order, in another shape
		for _, v := range pointers {
			star = append(star, names[v.Label])
		}
		return e.Tree, append(others, "("+strings.Join(star, " ")+")")
	})
}

func TestNextPartFollowsFromWhereTheAnswerLies(t *testing.T) {
	forExercises(t, "part", func(e Exercise, pointers naive.Tree, c clustering) (string, []string) {
		v := pointers[e.Nodes[0]]
		var answer *naive.Node
		var course []string
		switch {
		case strings.Contains(e.Given[0], "parent"):
			answer, course = v.Parent, []string{inCluster, inClusterTree, inPort}
		case strings.Contains(e.Given[0], "first child"):
			answer, course = v.Children[0], []string{inCluster, inPort, inClusterTree, inCluster}
		default:
			answer, course = v.Parent.Children[v.Rank+1], []string{inCluster, inClusterTree, inCluster}
		}
		if c.first[answer.Preorder] == c.first[v.Preorder] {
			t.Errorf("%s: %s never leaves its cluster", e.Tree, e.Given[0])
		}
		last := inClusterTree
		if strings.Contains(e.Given[1], "cannot answer") {
			last = inCluster
		} else if strings.Contains(e.Given[1], "degree sequence") {
			last = inPort
		}
		return course[slices.Index(course, last)+1], e.Choices
	})
}

func TestUnknownExerciseIsRefused(t *testing.T) {
	if _, err := NewExercise("essay", 1); !strings.Contains(fmt.Sprint(err), `no exercise "essay"`) {
		t.Errorf("err = %v", err)
	}
}

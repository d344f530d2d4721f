package lesson

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/naive"
)

// checkScene compares what is drawn with the pointer tree and its clustering.
func checkScene(t *testing.T, s Scene, pointers naive.Tree) {
	t.Helper()
	want := clusteringOf(pointers, s.M)
	first, sizes, children := map[int]int{}, map[int]int{}, map[int]int{}
	for _, v := range s.Nodes {
		if _, seen := first[v.Cluster]; !seen {
			first[v.Cluster] = v.Number
		}
		sizes[v.Cluster]++
		children[v.Parent]++
		if first[v.Cluster] != want.first[v.Number] || v.Port != want.port[v.Number] {
			t.Fatalf("node %+v: want port %v, in the cluster of node %d", v, want.port[v.Number], want.first[v.Number])
		}
	}
	for _, v := range s.Nodes {
		for _, gap := range []*Gap{v.Before, v.After} {
			if gap != nil {
				children[v.Number] += gap.Children
			}
		}
		if children[v.Number] != len(pointers[v.Number].Children) {
			t.Fatalf("node %+v: its drawn children and gaps come to %d", v, children[v.Number])
		}
	}
	for _, c := range s.Clusters {
		if c.Size != sizes[c.Number] {
			t.Fatalf("cluster %+v has %d nodes drawn", c, sizes[c.Number])
		}
	}
	for _, check := range s.Checks {
		if !check.Holds {
			t.Errorf("%+v", check)
		}
	}
	checkSteps(t, s)
}

// checkSteps wants one step for each node and cluster, in an order that the
// algorithm could take, between an opening and a closing one.
func checkSteps(t *testing.T, s Scene) {
	t.Helper()
	if want := len(s.Nodes) + len(s.Clusters) + 2; len(s.Steps) != want {
		t.Fatalf("%d steps, want %d", len(s.Steps), want)
	}
	settled, cut := map[int]int{}, map[int]int{}
	for _, c := range s.Clusters {
		if cut[c.Number] = c.Step; s.Steps[c.Step].Cluster != c.Number {
			t.Fatalf("cluster %+v has the step %+v", c, s.Steps[c.Step])
		}
	}
	for _, v := range s.Nodes {
		settled[v.Number] = v.Step
		parent, drawn := settled[v.Parent]
		step := s.Steps[v.Step]
		if step.Node != v.Number || strings.HasSuffix(step.Text, "becomes a port.") != v.Port ||
			drawn && parent <= v.Step || cut[v.Cluster] <= v.Step {
			t.Fatalf("node %+v has the step %+v", v, step)
		}
	}
}

func TestSmallTreeIsDrawnWholeWithThePapersClusters(t *testing.T) {
	for _, n := range []int{1, 2, 9, 60} {
		forTrees(t, n, func(t *testing.T, pointers naive.Tree, l *Lesson, r *rand.Rand) {
			s := sceneAt(t, l, r.IntN(n))
			if !s.Whole || len(s.Nodes) != n || s.Above != nil {
				t.Fatalf("%d nodes drawn: %s", len(s.Nodes), s.Caption)
			}
			checkScene(t, s, pointers)
		})
	}
}

func TestLargeTreeIsDrawnInBoundedPartsThatLeadOn(t *testing.T) {
	forTrees(t, maxWhole+1, func(t *testing.T, pointers naive.Tree, l *Lesson, r *rand.Rand) {
		focus := r.IntN(len(pointers))
		for range 8 {
			s := sceneAt(t, l, focus)
			drawn := func(number int) bool {
				return slices.ContainsFunc(s.Nodes, func(v Node) bool { return v.Number == number })
			}
			if s.Whole || !strings.HasPrefix(s.Caption, "A part") || !drawn(focus) || len(s.Nodes) > max(partSize, 3*(2*s.M-1)) {
				t.Fatalf("round node %d: %s", focus, s.Caption)
			}
			checkScene(t, s, pointers)
			exits := exitsOf(s)
			if len(exits) == 0 || slices.ContainsFunc(exits, drawn) {
				t.Fatalf("round node %d the exits are %v", focus, exits)
			}
			focus = exits[r.IntN(len(exits))]
		}
	})
}

func exitsOf(s Scene) (exits []int) {
	if s.Above != nil {
		exits = append(exits, s.Above.Number)
	}
	for _, v := range s.Nodes {
		for _, gap := range []*Gap{v.Before, v.After} {
			if gap != nil {
				exits = append(exits, gap.Nearest)
			}
		}
	}
	return exits
}

func joined(bits []Bits, between string) string {
	var texts []string
	for _, b := range bits {
		texts = append(texts, b.Text)
	}
	return strings.Join(texts, between)
}

func TestExamplePresetHasAllThatThePaperSaysOfItsFigure(t *testing.T) {
	s := sceneAt(t, typed(t, example, Options{M: 3, K: 1}), 0)
	if b := s.Clusters[1]; b.Name != "B" || !slices.Equal(b.Degrees, []int{3, 2, 2}) {
		t.Errorf("cluster B = %+v", b)
	}
	b := s.Encoding.Dictionary[1]
	if !slices.Equal(b.K, []string{"a"}) || b.N != 4 || strings.Join(b.V, ", ") != "(1, b), (0, a, 2), (1, c), (1, a)" {
		t.Errorf("the description of B = %+v", b)
	}
	if got := joined(s.Encoding.Parens, ""); got != "((()()()()()()())(()()))" {
		t.Errorf("T1 = %s", got)
	}
	var weights []int
	for _, c := range s.Clusters {
		weights = append(weights, c.Weight)
	}
	if !slices.Equal(weights, []int{0, 1, 1, 1, 1, 2, 2, 2, 2, 1, 1, 1}) || s.Clusters[3].Name != "D" || s.Clusters[8].Name != "I" {
		t.Errorf("clusters = %+v", s.Clusters)
	}
	if d, b := joined(s.Encoding.Degrees, "|"), joined(s.Encoding.Borders, "|"); d != "001|0001001001|1|1|1|1|1|1|1|001|1|1" ||
		b != "100|1000000000|1|1|1|1|1|1|1|100|1|1" {
		t.Errorf("T3 = %s and %s", d, b)
	}
}

func TestBitsSpelledForAPartAreThoseStored(t *testing.T) {
	forTrees(t, 100, func(t *testing.T, _ naive.Tree, l *Lesson, _ *rand.Rand) {
		s := sceneAt(t, l, 0)
		var spelled Encoding
		spelled.spellVectors(&s)
		if stored := s.Encoding; !slices.Equal(spelled.Parens, stored.Parens) ||
			!slices.Equal(spelled.Degrees, stored.Degrees) || !slices.Equal(spelled.Borders, stored.Borders) {
			t.Errorf("spelled %+v, stored %+v", spelled, stored)
		}
	})
}

func TestBitsOfAPartAbbreviateWhatIsNotDrawn(t *testing.T) {
	star := "r(" + strings.Repeat("a, ", 1999) + "a)"
	e := sceneAt(t, typed(t, star, Options{M: 20}), 1000).Encoding
	got := joined(e.Parens, "") + " " + joined(e.Degrees, "|") + " " + joined(e.Borders, "|")
	if got != "(…()…) 0¹⁰⁰ 1|1 1 0¹⁰⁰|1" {
		t.Errorf("T1, D and B = %s", got)
	}
}

func TestEqualClustersShareALetter(t *testing.T) {
	s := sceneAt(t, typed(t, "r(a, a, a, a, a)", Options{M: 2}), 0)
	var names []string
	for _, c := range s.Clusters {
		names = append(names, c.Name)
	}
	if got := strings.Join(names, " "); got != "A B₁ B₂ C" || !slices.Equal(s.Encoding.Dictionary[1].Clusters, []int{1, 2}) {
		t.Errorf("names = %s, dictionary = %+v", got, s.Encoding.Dictionary)
	}
}

func TestCodewordsArePrefixFreeWithinTheirCode(t *testing.T) {
	for _, preset := range Presets(1) {
		for _, o := range []Options{{1, 1, tree.Plain}, {3, 2, tree.Plain}, {1, 1, tree.Context}, {2, 2, tree.Context}, {3, 0, tree.Context}} {
			entries := sceneAt(t, typed(t, preset.Text, o), 0).Encoding.Dictionary
			for _, a := range entries {
				for _, b := range entries {
					oneCode := o.Coding == tree.Plain || slices.Equal(a.K, b.K)
					if oneCode && strings.HasPrefix(a.Code, strings.TrimPrefix(b.Code, "ε")) != (a.Letter == b.Letter) {
						t.Fatalf("%s, %+v: %+v and %+v", preset.ID, o, a, b)
					}
				}
			}
		}
	}
}

func TestOptionsOutOfRangeAreRefused(t *testing.T) {
	for _, o := range []Options{{M: 0}, {M: MaxM + 1}, {M: 3, K: -1}, {M: 3, K: tree.MaxK + 1}} {
		if _, err := Typed("a", o); err == nil {
			t.Errorf("%+v gave no error", o)
		}
	}
}

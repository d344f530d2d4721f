package lesson

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/internal/naive"
)

func TestShopGrowsFromTheOpeningTreeAndSharesOutItsDictionary(t *testing.T) {
	o := Options{M: 3, K: 1}
	opening, err := Bill(typed(t, shop, o).Tree(), maxWhole, o, nil)
	if six, _ := ShopBill(6, o); err != nil || six.Nodes != opening.Nodes || six.T2 != opening.T2 || six.T4 != opening.T4 {
		t.Errorf("six records cost %+v, and the opening tree %+v: %v", six, opening, err)
	}
	if 2*opening.Distinct > opening.Clusters {
		t.Errorf("the opening tree hardly repeats: %+v", opening)
	}
	small, _ := ShopBill(1000, o)
	large, _ := ShopBill(20_000, o)
	if large.Nodes < 19*small.Nodes || large.T4 > 2*small.T4 {
		t.Errorf("from %+v to %+v", small, large)
	}
	if _, err := ShopBill(maxRecords+1, o); err == nil {
		t.Error("too many records gave no error")
	}
}

func TestLabelTellsDegreeInTheShopOnly(t *testing.T) {
	table := sceneAt(t, typed(t, shop, Options{M: 3}), 0).Degrees
	book := table.Labels[bookLabel]
	if table.Given != 0 || table.Tree < 1 || !slices.Equal(book.Nodes[slices.Index(table.Degrees, 3)], []int{1, 5, 11, 15}) {
		t.Errorf("%+v", table)
	}
	// Half of the nodes are an a, whose degree is 0 or 2 with even chances.
	if table := sceneAt(t, typed(t, "r(a(a, b))", Options{M: 3}), 0).Degrees; table.Given != 0.5 {
		t.Errorf("%+v", table)
	}
}

func TestEachStepOfAQueryLightsALineOfItsOwnPart(t *testing.T) {
	forTrees(t, 60, func(t *testing.T, pointers naive.Tree, l *Lesson, r *rand.Rand) {
		for op, program := range programs {
			for range 20 {
				q := Query{Op: op, U: r.IntN(len(pointers)), V: r.IntN(len(pointers)), I: r.IntN(4)}
				trace, err := l.Trace(0, q)
				if err != nil {
					t.Fatal(err)
				}
				for _, step := range trace.Steps {
					if program[step.Line].where != step.Where {
						t.Fatalf("%+v: %+v lights %q", q, step, trace.Code[step.Line])
					}
				}
			}
		}
	})
}

func TestEachStepOfTheCuttingLightsItsLine(t *testing.T) {
	s := sceneAt(t, typed(t, "a(b, c(d), e)", Options{M: 3}), 0)
	for i, words := range []string{"for each", "one piece", "one piece", "one piece", "one piece", "a port", "from the left", "left over", "root"} {
		if line := s.Code[s.Steps[i].Line]; !strings.Contains(line, words) {
			t.Errorf("%q lights %q", s.Steps[i].Text, line)
		}
	}
}

func TestMapAgreesWithAPointerTree(t *testing.T) {
	forTrees(t, 1200, func(t *testing.T, pointers naive.Tree, l *Lesson, r *rand.Rand) {
		c, start := clusteringOf(pointers, l.tree.Options().M), r.IntN(len(pointers)-50)
		for _, stretch := range [][2]int{{0, 1 << 30}, {start, start + 50}, {None, None}} {
			m, err := l.Map(stretch[0], stretch[1])
			if err != nil || len(m.Cells) > mapColumns*mapRows {
				t.Fatalf("%v: %d cells, %v", stretch, len(m.Cells), err)
			}
			top, drawn := naive.LCA(pointers[m.From], pointers[m.To-1]), map[int]bool{}
			for _, cell := range m.Cells {
				v := pointers[cell.At]
				drawn[cell.At] = true
				if cell.Size != v.Size || cell.Row != v.Depth-top.Depth || cell.Port != c.port[cell.At] || v != top && !drawn[v.Parent.Preorder] {
					t.Fatalf("%v: %+v", stretch, cell)
				}
			}
			for at := m.From; at < m.To; at += m.Stride {
				if !drawn[at] && pointers[at].Depth-top.Depth < mapRows {
					t.Fatalf("%v lacks node %d", stretch, at)
				}
			}
		}
	})
}

func TestLargeTreeOpensWhereThereIsSomethingToSee(t *testing.T) {
	l := typed(t, "top(list("+strings.Repeat("a(b, c), ", 500)+"a))", Options{M: 64})
	if atRoot, chosen := len(sceneAt(t, l, 0).Nodes), len(sceneAt(t, l, None).Nodes); atRoot != 2 || chosen < 64 {
		t.Errorf("%d nodes are drawn at the root, and %d by choice", atRoot, chosen)
	}
}

package stats_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/naive"
	"github.com/copse/copse/internal/replay"
	"github.com/copse/copse/internal/stats"
)

func TestBillCountsTheBitsOfTheRealTree(t *testing.T) {
	const n = 300
	r := rand.New(rand.NewPCG(1, 0))
	for name, depths := range naive.Families(n, r) {
		events := naive.FromDepths(depths, naive.Labels(3, r)).Events()
		for _, o := range []tree.Options{{M: 1}, {M: 3}, {M: 3, K: 2, Coding: tree.Context}, {M: 20, K: 1}} {
			o.Textbook = true
			builder, _ := tree.NewBuilder(o)
			_ = builder.Feed(events) // Tree returns its error too
			built, err := builder.Tree()
			if err != nil {
				t.Fatal(err)
			}
			got, err := stats.BillOf(o, func(sink replay.Sink) error { return replay.Range(built, 0, n, sink, nil) })
			if err != nil {
				t.Fatal(err)
			}

			bits := built.Bits(math.MaxInt)
			want := stats.Bill{
				M: o.M, Nodes: n, Labels: 3, Clusters: built.Clusters(), Pointers: n * (3*9 + 2), Plain: n * (2 + 2),
				Older: got.Older, Mixed: got.Mixed, T1: len(bits.Parens), T3: len(bits.Degrees) + len(bits.Borders),
			}
			uses := map[int]int{}
			for c := range built.Clusters() {
				info := built.Cluster(c)
				want.T2 += len(info.Code)
				switch uses[info.Shape]++; uses[info.Shape] {
				case 1:
					want.Distinct, want.Once, want.T4 = want.Distinct+1, want.Once+1, want.T4+info.Size*(3+2)
				case 2:
					want.Once--
				}
			}
			if got != want || got.Mixed > got.Older+1e-9 {
				t.Errorf("%s, %+v:\n got %+v\nwant %+v", name, o, got, want)
			}
		}
	}
}

package tree_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/naive"
)

// paged returns a tree that notes in reads each page that it asks for.
func paged(t *testing.T, o tree.Options, add func(*tree.Builder)) (loaded *tree.Tree, pages int, reads *[]int) {
	t.Helper()
	var stored [][]byte
	o.WritePage = func(page []byte) error { stored = append(stored, page); return nil }
	b, err := tree.NewCrampedBuilder(o)
	if err != nil {
		t.Fatal(err)
	}
	add(b)
	skeleton, err := b.Skeleton()
	if err != nil {
		t.Fatal(err)
	}
	reads = new([]int)
	loaded, err = tree.Load(skeleton, func(i int) ([]byte, error) { *reads = append(*reads, i); return stored[i], nil })
	if err != nil {
		t.Fatal(err)
	}
	return loaded, len(stored), reads
}

func TestOperationsAmongManySiblingsReadFewPages(t *testing.T) {
	want := family("star", 60_000, 4)
	got, pages, reads := paged(t, tree.Options{M: 16}, func(b *tree.Builder) { _ = b.Feed(want.Events()) })
	if len(*reads) > 0 || pages < 1000 {
		t.Fatalf("Load read %d of %d pages", len(*reads), pages)
	}
	v, _ := got.Child(got.Root(), 50_000)
	if got.ChildRank(v) != 50_000 || got.Degree(got.Root()) != 59_999 || len(*reads) > 2 {
		t.Errorf("Child, ChildRank and Degree read %d pages", len(*reads))
	}
	v, _ = got.LabeledChild(got.Root(), 10_000, 2)
	if got.Preorder(v) != labeled(want[0].Children, 2)[10_000].Preorder || got.LabeledChildRank(v, 2) != 10_000 || len(*reads) > 2+32 {
		t.Errorf("the label operations read %d pages", len(*reads))
	}
}

func TestLabeledSkipsClustersThatLackTheLabel(t *testing.T) {
	want := family("star", 20_000, 4)
	want[12_345].Label = 4
	got, pages, reads := paged(t, tree.Options{M: 16}, func(b *tree.Builder) { _ = b.Feed(want.Events()) })
	if found := slices.Collect(got.Labeled(4, 0, got.Len())); !slices.Equal(found, []int{12_345}) || len(*reads) > pages/10 {
		t.Errorf("found %v by reading %d of %d pages", found, len(*reads), pages)
	}
}

// exercise calls every operation on some nodes, and fails on any error but ErrCorrupt.
func exercise(t *testing.T, got *tree.Tree) {
	t.Helper()
	try := func(op func()) {
		var err error
		func() { defer tree.Recover(&err); op() }()
		if err != nil && !errors.Is(err, tree.ErrCorrupt) {
			t.Fatal(err)
		}
	}
	for i := 0; i < got.Len(); i += 1 + got.Len()/12 {
		try(func() {
			v := got.Select(i)
			a := got.Label(v)
			for _, op := range []func(){
				func() { got.Parent(v); got.FirstChild(v); got.NextSibling(v); got.PrevSibling(v) },
				func() { got.LastChild(v); got.ChildRank(v) },
				func() { got.Preorder(v); got.SubtreeSize(v) },
				func() { got.LevelAncestor(v, got.Depth(v)/2+1) },
				func() { got.LCA(v, got.Select(i/2)) },
				func() { got.LabeledChild(v, got.LabeledDegree(v, a)-1, a) },
				func() { got.LabeledChildRank(v, a) },
				func() { got.LabeledAncestor(v, 2, a) },
				func() { got.Count(a, i, i+500) },
				func() { got.Cluster(got.ClusterOf(v)) },
			} {
				try(op)
			}
		})
	}
}

// checkBytes holds any bytes to the promise: no panic, and what passes Check is a tree.
func checkBytes(t *testing.T, data []byte) {
	t.Helper()
	var got tree.Tree
	if got.UnmarshalBinary(data) != nil {
		return
	}
	exercise(t, &got)
	if got.Len() > 1000 || got.Check() != nil {
		return
	}
	var depths []int
	var labels []tree.Label
	for run := range got.Runs(0, got.Len()) {
		for i := range run.Len() {
			depths, labels = append(depths, run.Depth(i)), append(labels, run.Label(i))
		}
	}
	want := naive.FromDepths(depths, func() tree.Label { defer func() { labels = labels[1:] }(); return labels[0] })
	compare(t, &got, want, 3, 2)
}

func samples(t testing.TB) (samples [][]byte) {
	t.Helper()
	for i, name := range []string{"deep", "records", "star", "bushy"} {
		o := codings[i]
		o.M = 2
		samples = append(samples, marshal(t, build(t, family(name, 80, 2), o, tree.NewBuilder)))
	}
	return samples
}

func TestCutBytesAreRefused(t *testing.T) {
	for _, data := range samples(t) {
		for n := range data {
			if err := new(tree.Tree).UnmarshalBinary(data[:n]); !errors.Is(err, tree.ErrCorrupt) {
				t.Fatalf("%d of %d bytes: %v", n, len(data), err)
			}
		}
	}
}

func TestChangedBytesGiveAnErrorOrSomeTree(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, data := range samples(t) {
		for i := range data {
			for _, flip := range []byte{1 << r.IntN(8), 3 << r.IntN(7)} {
				data[i] ^= flip
				checkBytes(t, data)
				data[i] ^= flip
			}
		}
	}
}

func FuzzUnmarshal(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Fuzz(checkBytes)
}

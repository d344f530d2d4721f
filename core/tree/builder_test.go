package tree_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/naive"
)

func family(name string, n, sigma int) naive.Tree {
	r := rand.New(rand.NewPCG(7, 7))
	for found, depths := range naive.Families(n, r) {
		if found == name {
			return naive.FromDepths(depths, naive.Labels(sigma, r))
		}
	}
	panic("no family " + name)
}

func marshal(t testing.TB, from *tree.Tree) []byte {
	t.Helper()
	data, err := from.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestBuilderNamesWhatIsWrong(t *testing.T) {
	errFull := errors.New("disk full")
	leaf := func(b *tree.Builder) { b.Leaf(0) }
	for _, test := range []struct {
		options tree.Options
		add     func(*tree.Builder)
		want    string
	}{
		{tree.Options{M: -1}, leaf, "m is -1"},
		{tree.Options{M: tree.MaxM + 1}, leaf, "m is 32769"},
		{tree.Options{K: tree.MaxK + 1}, leaf, "k is 17"},
		{tree.Options{Coding: 2}, leaf, "no coding 2"},
		{tree.Options{WritePage: func([]byte) error { return errFull }}, leaf, "disk full"},
		{tree.Options{}, func(*tree.Builder) {}, "no root"},
		{tree.Options{}, func(b *tree.Builder) { b.Open(0) }, "never closed"},
		{tree.Options{}, func(b *tree.Builder) { b.Leaf(0); b.Close() }, "never opened"},
		{tree.Options{}, func(b *tree.Builder) { b.Leaf(0); b.Leaf(0) }, "several roots"},
		{tree.Options{}, func(b *tree.Builder) { b.Leaf(event.MaxLabel + 1) }, "label 536870912"},
		{tree.Options{}, func(b *tree.Builder) { b.Leaf(0); _, _ = b.Skeleton() }, "already finished"},
	} {
		b, err := tree.NewBuilder(test.options)
		if err == nil {
			test.add(b)
			_, err = b.Skeleton()
		}
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}

func TestTheLargestLabelsAndClustersWork(t *testing.T) {
	// The root's pieces have m - 1 and m nodes, which make a cluster of 2m - 1.
	depths := []int{0}
	for _, size := range []int{tree.MaxM - 1, tree.MaxM} {
		for i := range size {
			depths = append(depths, 1+min(i, 1+i%2))
		}
	}
	want := naive.FromDepths(depths, func() tree.Label { return event.MaxLabel })
	got := build(t, want, tree.Options{M: tree.MaxM, Coding: tree.Context, K: tree.MaxK}, tree.NewBuilder)
	last := got.Select(len(want) - 1)
	if err := got.Check(); err != nil || got.Cluster(1).Size != 2*tree.MaxM-1 {
		t.Fatalf("the cluster has %d nodes; Check: %v", got.Cluster(1).Size, err)
	}
	if got.Label(last) != event.MaxLabel || got.Preorder(last) != len(want)-1 || got.LCA(got.Select(2), last) != got.Root() {
		t.Error("the last node is wrong")
	}
}

func TestAPathAMillionDeepWorks(t *testing.T) {
	const n = 1_000_000
	b, _ := tree.NewBuilder(tree.Options{Coding: tree.Context, K: 2})
	for i := range n {
		b.Open(tree.Label(i % 3))
	}
	for range n {
		b.Close()
	}
	got, err := b.Tree()
	if err != nil {
		t.Fatal(err)
	}
	last := got.Select(n - 1)
	up, _ := got.LevelAncestor(last, 765_432)
	one, _ := got.LabeledAncestor(last, 300_000, 1)
	if got.Depth(last) != n-1 || got.Preorder(up) != n-1-765_432 || got.SubtreeSize(up) != 765_433 ||
		got.LCA(last, up) != up || got.Preorder(one) != n-3*300_000 || got.Count(1, 0, n) != n/3 {
		t.Error("wrong answers on the path")
	}
}

func TestBytesAreRepeatableAndGiveTheTreeBack(t *testing.T) {
	want := family("deep", 600, 3)
	for _, o := range codings {
		o.M = 3
		built := build(t, want, o, tree.NewCrampedBuilder)
		data := marshal(t, built)
		if !bytes.Equal(data, marshal(t, build(t, want, o, tree.NewCrampedBuilder))) {
			t.Fatalf("%+v: two builds differ", o)
		}
		stored := 0
		for _, part := range built.Parts() {
			stored += part.Bytes
		}
		if prefix := len(data) - stored; prefix < 1 || prefix > 3 {
			t.Errorf("%+v: the parts have %d of %d bytes", o, stored, len(data))
		}
		var got tree.Tree
		if err := got.UnmarshalBinary(data); err != nil {
			t.Fatal(err)
		}
		compare(t, &got, want, 3, 4)
	}
}

func TestTheCacheKeepsToItsBudget(t *testing.T) {
	got := build(t, family("bushy", 50_000, 20), tree.Options{}, tree.NewBuilder)
	walked := func(budget int) int {
		got.SetCacheSize(budget)
		if got.Count(0, 0, got.Len()) == 0 || got.Check() != nil {
			t.Fatal("the walk failed")
		}
		return got.Memory()
	}
	const budget = 100_000
	if none, some, all := walked(0), walked(budget), walked(1<<30); some-none > budget+1000 || some-none < budget/4 || all-none < 10*budget {
		t.Errorf("memory is %d without a cache, %d with %d bytes, and %d with no limit", none, some, budget, all)
	}
}

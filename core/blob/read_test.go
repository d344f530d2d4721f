package blob

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// forRandomBlobs calls test on documents cut into blocks from tiny to whole.
func forRandomBlobs(t *testing.T, test func(r *rand.Rand, m *model, d *Document)) {
	for seed := range uint64(rounds(48)) {
		r := rand.New(rand.NewPCG(seed, 1))
		m := randomModel(r, 1+r.IntN(400))
		o := Options{M: 1 + r.IntN(40), K: r.IntN(3), Coding: tree.Coding(r.IntN(2))}
		d := open(t, pack(t, m.events(r), o, 4<<r.IntN(12)))
		d.SetCacheSize(r.IntN(2) << 20)
		test(r, m, d)
	}
}

func randomRange(r *rand.Rand, m *model) (from, to int) {
	a, b := r.IntN(len(m.at)+1), r.IntN(len(m.at)+1)
	return min(a, b), max(a, b)
}

func TestScanGivesBackAnyRange(t *testing.T) {
	forRandomBlobs(t, func(r *rand.Rand, m *model, d *Document) {
		for range 10 {
			from, to := randomRange(r, m)
			got, err := collect(func(visit func(*Item) error) error { return d.Scan(from, to, visit) })
			wantSteps(t, fmt.Sprintf("Scan(%d, %d)", from, to), got, err, m.between(from, to))
		}
		got, err := scanAll(d)
		wantSteps(t, "whole scan", got, err, m.steps)
		if err := d.Check(nil); err != nil {
			t.Fatal(err)
		}
	})
}

func TestWalkGivesExactlyASubtree(t *testing.T) {
	forRandomBlobs(t, func(r *rand.Rand, m *model, d *Document) {
		for _, node := range r.Perm(len(m.at))[:min(len(m.at), 40)] {
			got, err := collect(func(visit func(*Item) error) error { return d.Walk(node, visit) })
			wantSteps(t, fmt.Sprintf("Walk(%d)", node), got, err, m.subtree(node))
		}
	})
}

func TestValuesCanBeReadInAnyOrderAndInPages(t *testing.T) {
	forRandomBlobs(t, func(r *rand.Rand, m *model, d *Document) {
		for _, node := range r.Perm(len(m.at)) {
			want := m.steps[m.at[node]].text
			if size, err := d.ValueSize(node); err != nil || size != int64(len(want)) {
				t.Fatalf("ValueSize(%d) = %d, %v; want %d", node, size, err, len(want))
			}
			offset, limit := r.IntN(len(want)+2), r.IntN(len(want)+3)-1
			if want = want[min(offset, len(want)):]; limit >= 0 {
				want = want[:min(limit, len(want))]
			}
			if got, err := d.ReadValue([]byte(">"), node, int64(offset), limit); err != nil || string(got) != ">"+want {
				t.Fatalf("ReadValue(%d, %d, %d) = %q, %v; want %q", node, offset, limit, got, err, want)
			}
		}
	})
}

func TestFindValuesVisitsEveryMatchAndLittleElse(t *testing.T) {
	forRandomBlobs(t, func(r *rand.Rand, m *model, d *Document) {
		word := regexp.MustCompile([]string{"b€", "a", "7F", "e1"}[r.IntN(4)])
		from, to := randomRange(r, m)
		find := func(node int, text []byte) (offsets []int, _ error) {
			if node < from || node >= to {
				return nil, fmt.Errorf("find is told of node %d", node)
			}
			for _, match := range word.FindAllIndex(text, -1) {
				offsets = append(offsets, match[0], match[1])
			}
			return offsets, nil
		}
		misses := func(s step) bool { return s.op != event.Leaf || !word.MatchString(s.text) }

		var got []step
		bounds := d.Split(from, to, 1+r.IntN(4))
		for i := range bounds[1:] {
			part, err := collect(func(visit func(*Item) error) error { return d.FindValues(bounds[i], bounds[i+1], find, visit) })
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, part...)
		}
		if slices.ContainsFunc(d.blocks, func(e blockEntry) bool { return e.Partial }) {
			got = slices.DeleteFunc(got, misses)
		}
		want := slices.DeleteFunc(slices.Clone(m.between(from, to)), misses)
		wantSteps(t, fmt.Sprintf("%v in %v", word, bounds), got, nil, want)
	})
}

func TestVisitMayUseTheDocument(t *testing.T) {
	forRandomBlobs(t, func(r *rand.Rand, m *model, d *Document) {
		got, err := collect(func(visit func(*Item) error) error {
			return d.Scan(1, len(m.at), func(item *Item) error {
				if !utf8.Valid(item.Text) {
					t.Fatalf("the piece %q is not whole runes", item.Text)
				}
				if r.IntN(8) == 0 {
					if _, err := d.ValueSize(r.IntN(len(m.at))); err != nil {
						return err
					}
				}
				return visit(item)
			})
		})
		wantSteps(t, "scan", got, err, m.between(1, len(m.at)))
	})
}

func TestScanReturnsTheErrorOfVisit(t *testing.T) {
	d := open(t, pack(t, randomModel(rand.New(rand.NewPCG(1, 2)), 100).events(nil), Options{}, 64))
	stop, calls := errors.New("stop"), 0
	err := d.Scan(0, 100, func(*Item) error {
		if calls++; calls == 50 {
			return stop
		}
		return nil
	})
	if !errors.Is(err, stop) || calls != 50 {
		t.Errorf("Scan = %v after %d calls, want stop after 50", err, calls)
	}
}

func TestNodesOutOfRangeAreErrors(t *testing.T) {
	d := open(t, pack(t, newModel().leaf(textLabel, "x").finish().events(nil), Options{}, 64))
	visit := func(*Item) error { return nil }
	_, sizeErr := d.ValueSize(2)
	_, readErr := d.ReadValue(nil, -1, 0, 1)
	_, offsetErr := d.ReadValue(nil, 1, -1, 1)
	for i, err := range []error{sizeErr, readErr, offsetErr, d.Walk(2, visit), d.Scan(0, 3, visit), d.Scan(2, 1, visit)} {
		if err == nil {
			t.Errorf("call %d succeeded", i)
		}
	}
}

func TestNamesAndReportAreKept(t *testing.T) {
	m := newModel().leaf(textLabel, "x").finish()
	m.report = event.Report{
		Warnings: []event.Warning{{Kind: "b", Message: "é", Line: 1 << 40, Column: 2, Node: 1}, {Kind: "a", Line: 3, Column: 4}},
		Counts:   map[string]int{"a": 1, "b": 500},
	}
	d := open(t, pack(t, m.events(nil), Options{}, 64))
	if got := d.Report(); !reflect.DeepEqual(got, m.report) {
		t.Errorf("Report() = %+v, want %+v", got, m.report)
	}
	for i, want := range m.names {
		if label, ok := d.Lookup(want.Text); !ok || int(label) != i || d.Name(label) != want {
			t.Errorf("Lookup(%q) = %d, %v, which is named %v", want.Text, label, ok, d.Name(label))
		}
	}
	if _, ok := d.Lookup("absent"); ok || d.Labels() != len(m.names) || d.Name(99) != (event.Name{}) {
		t.Error("there are names that were not written")
	}
}

func TestPartsAddUpToTheSize(t *testing.T) {
	forRandomBlobs(t, func(_ *rand.Rand, _ *model, d *Document) {
		total := 0
		for _, p := range d.Parts() {
			if total += p.Bytes; p.Bytes < 0 {
				t.Fatalf("%s has %d bytes", p.Name, p.Bytes)
			}
		}
		if int64(total) != d.Size() {
			t.Fatalf("the parts have %d bytes, the blob %d", total, d.Size())
		}
	})
}

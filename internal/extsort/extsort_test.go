package extsort_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/copse/copse/internal/extsort"
)

type record struct{ key, payload string }

// sorted returns the runs of some records.
func sorted(t *testing.T, records []record, budget int) ([]byte, []int64) {
	t.Helper()
	var out bytes.Buffer
	s := extsort.NewSorter(&out, budget)
	for _, r := range records {
		if err := s.Add([]byte(r.key), []byte(r.payload)); err != nil {
			t.Fatal(err)
		}
	}
	sizes, err := s.Close()
	if err != nil {
		t.Fatal(err)
	}
	return out.Bytes(), sizes
}

func merged(runs extsort.Runs) (records []record, err error) {
	err = extsort.Merge(runs, func(_, _ int64) {}, func(key, payload []byte) error {
		records = append(records, record{string(key), string(payload)})
		return nil
	})
	return records, err
}

func TestRunsOfSeveralSortersMergeIntoAStableSort(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 60 {
		records := make([]record, r.IntN(500))
		for i := range records {
			// Keys differ in length alone, in trailing zeros, and just before and after the end of an entry's prefix.
			key := strings.Repeat("k", []int{0, 9, 14}[r.IntN(3)])
			for range r.IntN(4) {
				key += string([]byte{0, 1, 0xFF}[r.IntN(3):][:1])
			}
			records[i] = record{key, strconv.Itoa(i)}
		}
		var runs extsort.Runs
		for part := range slices.Chunk(records, 1+r.IntN(300)) {
			data, sizes := sorted(t, part, 1<<(round%16))
			runs.Add(bytes.NewReader(data), sizes)
		}
		slices.SortStableFunc(records, func(a, b record) int { return strings.Compare(a.key, b.key) })
		if got, err := merged(runs); err != nil || !slices.Equal(got, records) {
			t.Fatalf("round %d: got %q, %v, want %q", round, got, err, records)
		}
	}
}

func TestASorterHoldsNoMoreThanItsBudget(t *testing.T) {
	records := slices.Repeat([]record{{"key", strings.Repeat("x", 100)}}, 1000)
	if _, sizes := sorted(t, records, 10_000); len(sizes) < 10 || slices.Max(sizes) > 10_000 {
		t.Errorf("the runs have %v bytes", sizes)
	}
}

func TestStorageThatIsCutShortIsAnError(t *testing.T) {
	data, sizes := sorted(t, []record{{"b", "second"}, {"a", "first"}}, 1000)
	for size := range data {
		if got, err := merged(extsort.Runs{io.NewSectionReader(bytes.NewReader(data[:size]), 0, sizes[0])}); err == nil {
			t.Errorf("with %d of %d bytes: got %q", size, len(data), got)
		}
	}
}

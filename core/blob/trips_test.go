package blob

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/copse/copse/core/tree"
)

// A remote counts reads, as a host would see requests, and can fail them.
type remote struct {
	data         []byte
	trips, bytes int
	down         bool
}

var errDown = errors.New("the host is down")

func (r *remote) ReadAt(p []byte, offset int64) (int, error) {
	if r.down {
		return 0, errDown
	}
	n, err := bytes.NewReader(r.data).ReadAt(p, offset)
	r.trips, r.bytes = r.trips+1, r.bytes+n
	return n, err
}

var large struct {
	sync.Once
	model *model
	data  []byte
}

// openLarge opens a blob of many blocks and pages, with no two clusters alike.
func openLarge(t *testing.T) (*model, *remote, *Document) {
	large.Do(func() {
		r, m := rand.New(rand.NewPCG(1, 10)), newModel().open(1)
		for len(m.at) < 400_000 {
			m.open(tree.Label(1 + r.IntN(3)))
			for range r.IntN(6) {
				m.leaf(textLabel+tree.Label(r.IntN(4)), string(rune('a'+r.IntN(26))))
			}
			m.close()
		}
		large.model, large.data = m.finish(), pack(t, m.events(nil), Options{}, 32<<10)
	})
	r := &remote{data: large.data}
	d, err := Open(r)
	if err != nil || len(d.pages) < 6 {
		t.Fatalf("Open = %v, or it has too few pages for these tests", err)
	}
	return large.model, r, d
}

func TestTheFirstRowsTakeTwoTrips(t *testing.T) {
	m, r, d := openLarge(t)
	got, err := collect(func(visit func(*Item) error) error { return d.Scan(0, 100, visit) })
	wantSteps(t, "the first nodes", got, err, m.between(0, 100))
	if r.trips != 2 || r.bytes > len(r.data)/3 {
		t.Errorf("%d reads, of %d of %d bytes", r.trips, r.bytes, len(r.data))
	}
}

func TestAScanReadsAheadInBoundedMemory(t *testing.T) {
	m, r, d := openLarge(t)
	got, err := scanAll(d)
	wantSteps(t, "scan", got, err, m.steps)
	if r.trips > 6 || d.blockCache.used > 0 {
		t.Errorf("%d reads for %d blocks and %d pages; %d bytes cached", r.trips, len(d.blocks), len(d.pages), d.blockCache.used)
	}
}

func TestAPassOverTheTreeReadsPagesInRuns(t *testing.T) {
	_, r, d := openLarge(t)
	d.Tree().Count(1, 0, d.Tree().Len())
	if r.trips > 2+streakForRun {
		t.Errorf("%d reads for %d pages", r.trips, len(d.pages))
	}
}

func TestTheCachesKeepToTheirBudget(t *testing.T) {
	const budget = 2 << 20
	m, _, d := openLarge(t)
	d.SetCacheSize(budget)
	for node := 0; node < len(m.at); node += 5000 {
		if _, err := d.ValueSize(node); err != nil {
			t.Fatal(err)
		}
		if used := d.blockCache.used + d.pageCache.used; used > budget || used > d.Memory() {
			t.Fatalf("%d bytes are cached, of %d in all", used, d.Memory())
		}
	}
}

func TestAFailedReadCanBeRetried(t *testing.T) {
	m, r, d := openLarge(t)
	node := len(m.at) / 2
	if _, err := d.cachedBlock(d.blocks.find(node), 0); err != nil {
		t.Fatal(err)
	}
	for _, node := range []int{node /* lacks a page */, node / 2 /* lacks its block */} {
		r.down = true
		if _, err := d.ValueSize(node); !errors.Is(err, errDown) {
			t.Errorf("while the host is down: %v", err)
		}
		r.down = false
		got, err := collect(func(visit func(*Item) error) error { return d.Walk(node, visit) })
		wantSteps(t, "afterwards", got, err, m.subtree(node))
	}
}

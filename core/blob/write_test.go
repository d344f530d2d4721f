package blob

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// A lazyPool does each job only when it is waited for, on a random encoder.
type lazyPool struct {
	r        *rand.Rand
	depth    int
	encoders *[3]Encoder
}

func (p lazyPool) Depth() int { return p.depth }

func (p lazyPool) Start(job []byte) func() ([]byte, error) {
	return func() ([]byte, error) { return p.encoders[p.r.IntN(len(p.encoders))].Encode(nil, job) }
}

func TestBytesDependOnNeitherBatchesNorWorkers(t *testing.T) {
	encoders := new([3]Encoder)
	for seed := range uint64(rounds(64)) {
		r := rand.New(rand.NewPCG(seed, 3))
		m, o, blockSize := randomModel(r, 1+r.IntN(500)), Options{M: 1 + r.IntN(20)}, 4<<r.IntN(11)
		want := pack(t, m.events(nil), o, blockSize)
		var got memory
		if _, err := write(&got, m.events(r), o, lazyPool{r, r.IntN(20), encoders}, blockSize); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(got, want) {
			t.Fatalf("seed %d: the bytes differ", seed)
		}
	}
}

func TestRepackingEqualsPackingAfresh(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 4))
	m := randomModel(r, 2000)
	m.report = event.Report{Counts: map[string]int{"kind": 2}}
	d := open(t, pack(t, m.events(r), Options{M: 3}, 100))
	for _, o := range []Options{{M: 9, K: 1, Coding: tree.Context}, {Best: true}} {
		if !bytes.Equal(pack(t, d.Events(), o, 5000), pack(t, m.events(nil), o, 5000)) {
			t.Errorf("%+v: the bytes differ", o)
		}
	}
}

func TestIDFollowsTheContent(t *testing.T) {
	id := func(text string) string {
		return open(t, pack(t, newModel().leaf(textLabel, text).finish().events(nil), Options{}, 64)).ID()
	}
	if a, again, b := id("a"), id("a"), id("b"); a != again || a == b || len(a) != 32 {
		t.Errorf("the ids of a, a and b are %s, %s and %s", a, again, b)
	}
}

func TestIndentationCostsAlmostNothing(t *testing.T) {
	size := func(indent string) int {
		r, m := rand.New(rand.NewPCG(1, 5)), newModel()
		line := func(depth int) { m.space(strings.Repeat(indent, depth)) }
		for range 20_000 {
			if m.depth > 1 && r.IntN(8) < m.depth {
				line(m.depth - 1)
				m.close()
			} else {
				line(m.depth)
				m.open(tree.Label(1 + r.IntN(3)))
			}
		}
		return len(pack(t, m.finish().events(nil), Options{}, defaultBlockSize))
	}
	if flat, indented := size(""), size("\n "); indented > flat+300 {
		t.Errorf("20,000 indented lines take %d bytes, and %d without layout", indented, flat)
	}
}

func TestExtremeDocumentsComeBack(t *testing.T) {
	n := rounds(100_000)
	deep, wide, long := newModel(), newModel(), newModel()
	wide.names = slices.Clone(wide.names)
	for i := range n {
		deep.open(1)
		wide.names = append(wide.names, event.Name{Text: "@" + strings.Repeat("x", i%7) + string(rune(0x10000+i)), Valued: true})
		wide.leaf(tree.Label(len(wide.names)-1), "")
	}
	long.space(strings.Repeat(" ", 1<<20)).leaf(textLabel, strings.Repeat("€", 1<<20))
	for name, m := range map[string]*model{"deep": deep, "many names": wide, "long text": long} {
		var file memory
		if _, err := Write(&file, m.finish().events(nil), Options{K: tree.DefaultK}); err != nil {
			t.Fatal(err)
		}
		got, err := scanAll(open(t, file))
		wantSteps(t, name, got, err, m.steps)
	}
}

func TestBadEventsAreRefused(t *testing.T) {
	root, end := event.New(event.Open, 0), event.New(event.Close, 0)
	text := event.New(event.Leaf, textLabel)
	for name, b := range map[string]event.Batch{
		"nothing":                {},
		"no close":               {Events: []event.Event{root}},
		"a close too many":       {Events: []event.Event{root, end, end}},
		"two roots":              {Events: []event.Event{root, end, root, end}},
		"an unnamed label":       {Events: []event.Event{root, event.New(event.Open, 99), end, end}},
		"a valued name opened":   {Events: []event.Event{root, event.New(event.Open, textLabel), end, end}},
		"a value for an element": {Events: []event.Event{root, event.New(event.Leaf, 1), end}, Lengths: []uint32{0}},
		"more of nothing":        {Events: []event.Event{root, event.New(event.More, 0), end}, Lengths: []uint32{0}},
		"an unknown operation":   {Events: []event.Event{root, event.New(7, 0), end}, Lengths: []uint32{0}},
		"text that is not UTF-8": {Events: []event.Event{root, text, end}, Lengths: []uint32{1}, Text: []byte{0xFF}},
		"a name that is not":     {Events: []event.Event{root, end}, Names: []event.Name{{Text: "\xfe"}}},
	} {
		b.Names = append(b.Names, testNames...)
		if _, err := write(new(memory), &batchReader{batches: []event.Batch{b}}, Options{}, testPool, 64); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

// A fullDisk fails after some writes.
type fullDisk struct {
	memory
	writes int
}

func (d *fullDisk) WriteAt(p []byte, offset int64) (int, error) {
	if d.writes--; d.writes < 0 {
		return 0, io.ErrShortWrite
	}
	return d.memory.WriteAt(p, offset)
}

func TestAFailedWriteIsReportedAndLeavesNoBlob(t *testing.T) {
	m := randomModel(rand.New(rand.NewPCG(1, 6)), 100)
	for writes := 0; ; writes++ {
		disk := &fullDisk{writes: writes}
		_, err := write(disk, m.events(nil), Options{}, testPool, 200)
		if err == nil && disk.writes >= 0 {
			return
		}
		if !errors.Is(err, io.ErrShortWrite) || Is(disk.memory) {
			t.Fatalf("after %d writes: error %v, and Is = %v", writes, err, Is(disk.memory))
		}
	}
}

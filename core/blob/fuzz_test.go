package blob

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/copse/copse/core/blob/internal/wire"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// A forgery is a blob in pieces, uncompressed. However they are changed, it is
// put together with right checksums, so that the change reaches the parsers.
type forgery struct {
	blocks, pages [][]byte
	directory     directory
	sections      []forgedSection
}

type forgedSection struct {
	tag  tag
	data []byte // nil for a directory that is to follow from the pieces
}

func dismantle(t testing.TB, data []byte) *forgery {
	d := open(t, data)
	bytesOf := func(e extent) []byte { return slices.Clone(data[e.offset:e.end()]) }
	var z wire.Decompressor
	uncompressed := func(e extent) (frames []byte) {
		for r := wire.NewReader(bytesOf(e)); r.Len() > 0; {
			frames = wire.AppendPlain(frames, z.Append(nil, &r, math.MaxInt))
		}
		return frames
	}
	f := &forgery{directory: d.blocks}
	for _, e := range d.blocks {
		f.blocks = append(f.blocks, uncompressed(e.extent))
	}
	for _, e := range d.pages {
		f.pages = append(f.pages, bytesOf(e))
	}
	for _, s := range d.sections {
		piece := forgedSection{tag: s.tag}
		switch s.tag {
		case namesTag:
			piece.data = uncompressed(s.extent)
		case treeTag, reportTag:
			piece.data = bytesOf(s.extent)
		}
		f.sections = append(f.sections, piece)
	}
	return f
}

func (f *forgery) assemble() []byte {
	return f.assembleWith(func(piece []byte) []byte { return piece })
}

// assembleWith passes each piece through edit, in the order of the file.
func (f *forgery) assembleWith(edit func(piece []byte) []byte) []byte {
	file := new(header).marshal()
	add := func(piece []byte) extent {
		piece = edit(piece)
		file = append(file, piece...)
		return extent{int64(len(file) - len(piece)), len(piece), checksum(piece)}
	}
	blocks, pages := slices.Clone(f.directory), make([]extent, len(f.pages))
	for i := range blocks {
		blocks[i].extent = add(f.blocks[i])
	}
	for i := range pages {
		pages[i] = add(f.pages[i])
	}
	h := header{tail: int64(len(file))}
	made := map[tag][]byte{pagesTag: marshalPages(pages), blocksTag: blocks.marshal()}
	var table []section
	for _, s := range f.sections {
		table = append(table, section{s.tag, add(slices.Concat(s.data, made[s.tag]))})
	}
	h.table = add(marshalTable(table))
	h.size, h.id = int64(len(file)), contentID(file[h.tail:])
	copy(file, h.marshal())
	return file
}

// splice returns the blob with some bytes of one piece replaced.
func (f *forgery) splice(piece, at, cut int, insert []byte) []byte {
	piece %= len(f.blocks) + len(f.pages) + len(f.sections) + 1
	return f.assembleWith(func(data []byte) []byte {
		if piece--; piece != -1 {
			return data
		}
		at %= len(data) + 1
		return slices.Concat(data[:at], insert, data[min(at+cut, len(data)):])
	})
}

// exercise uses a blob in every way. Nothing may panic or hang, each error must
// be one of the documented kinds, and a blob that passes Check must give none.
func exercise(t *testing.T, data []byte) {
	d, err := Open(bytes.NewReader(data))
	if err != nil {
		wantKnownError(t, err)
		return
	}
	n := d.Tree().Len()
	if n > 1<<16 {
		return // a few bytes can rightly stand for more nodes than a fuzzer has time for
	}
	checked := d.Check(nil)
	wantKnownError(t, checked)
	note := func(err error) {
		if wantKnownError(t, err); err != nil && checked == nil {
			t.Fatalf("the blob passes Check, but: %v", err)
		}
	}
	ignore := func(*Item) error { return nil }
	everything := func(_ int, text []byte) (offsets []int, _ error) {
		for i := range text {
			offsets = append(offsets, i)
		}
		return offsets, nil
	}
	for node := n - 1; node >= 0; node -= 1 + n/16 {
		_, err := d.ReadValue(nil, node, 1, -1)
		note(err)
		note(d.Walk(node, ignore))
	}
	note(d.FindValues(0, n, everything, ignore))
	_, err = scanAll(d)
	note(err)
	var b event.Batch
	for r := d.Events(); err == nil; {
		err = r.Next(&b)
	}
	if !errors.Is(err, io.EOF) {
		note(err)
	}
	d.Parts()
}

func wantKnownError(t *testing.T, err error) {
	t.Helper()
	known := []error{nil, ErrNotBlob, ErrVersion, ErrTruncated, ErrChecksum, ErrCorrupt, tree.ErrCorrupt}
	if !slices.ContainsFunc(known, func(kind error) bool { return errors.Is(err, kind) }) {
		t.Fatalf("an error of no known kind: %v", err)
	}
}

func forgeries(t testing.TB) (all []*forgery) {
	for _, coding := range []tree.Coding{tree.Plain, tree.Context} {
		_, data := smallBlob(t, coding)
		all = append(all, dismantle(t, data))
	}
	compressed := *all[0]
	_, data := smallBlob(t, tree.Plain)
	compressed.blocks = nil
	for _, e := range open(t, data).blocks {
		compressed.blocks = append(compressed.blocks, data[e.offset:e.end()])
	}
	return append(all, &compressed)
}

func TestForgedBlobsFailCleanly(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 9))
	for _, f := range forgeries(t) {
		if err := openAndCheck(f.assemble()); err != nil {
			t.Fatal(err)
		}
		for range rounds(400) {
			exercise(t, f.splice(r.IntN(256), r.IntN(1<<r.IntN(9)), 1, []byte{byte(r.IntN(1 << r.IntN(9)))}))
		}
	}
}

// FuzzForged changes one piece of a blob behind its checksum.
func FuzzForged(f *testing.F) {
	all := forgeries(f)
	for piece := range uint8(len(all[0].blocks) + 7) {
		f.Add(piece, piece, uint16(piece), uint8(1), []byte{0x80})
	}
	f.Fuzz(func(t *testing.T, which, piece uint8, at uint16, cut uint8, insert []byte) {
		exercise(t, all[int(which)%len(all)].splice(int(piece), int(at), int(cut), insert))
	})
}

// FuzzHeader changes the header behind its checksum.
func FuzzHeader(f *testing.F) {
	_, data := smallBlob(f, tree.Plain)
	f.Add(data[:headerSize])
	f.Fuzz(func(t *testing.T, header []byte) {
		exercise(t, patchHeader(data, func(h []byte) { copy(h[:headerSize], header) }))
	})
}

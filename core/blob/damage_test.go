package blob

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// smallBlob returns a blob that has a part of every kind.
func smallBlob(t testing.TB, coding tree.Coding) (*model, []byte) {
	m := randomModel(rand.New(rand.NewPCG(7, 7)), 60)
	m.report = event.Report{Warnings: []event.Warning{{Kind: "k", Message: "m", Line: 1}}, Counts: map[string]int{"k": 1}}
	return m, pack(t, m.events(nil), Options{M: 4, K: 1, Coding: coding}, 200)
}

// partAt returns the name of the part that holds a byte of d's file.
func partAt(d *Document, offset int) string {
	at := extent{offset: int64(offset), size: 1}
	for i, e := range d.blocks {
		if at.within(e.offset, e.end()) {
			return fmt.Sprintf("value block %d", i)
		}
	}
	for i, e := range d.pages {
		if at.within(e.offset, e.end()) {
			return fmt.Sprintf("dictionary page %d", i)
		}
	}
	for _, s := range d.sections {
		if at.within(s.offset, s.end()) {
			return s.tag.String()
		}
	}
	if offset < headerSize {
		return "header"
	}
	return tablePart
}

func openAndCheck(data []byte) error {
	d, err := Open(bytes.NewReader(data))
	if err != nil {
		return err
	}
	return d.Check(nil)
}

func TestACutAtAnyPositionIsReported(t *testing.T) {
	_, data := smallBlob(t, tree.Plain)
	for n := 1; n < len(data); n++ {
		if _, err := Open(bytes.NewReader(data[:n])); !errors.Is(err, ErrTruncated) {
			t.Fatalf("cut to %d of %d bytes: %v", n, len(data), err)
		}
	}
}

func TestAFlipAtAnyPositionNamesItsPart(t *testing.T) {
	m, data := smallBlob(t, tree.Plain)
	whole := open(t, data)
	for offset := len(magic); offset < len(data); offset++ {
		damaged := slices.Clone(data)
		damaged[offset] ^= 1 << (offset % 8)
		err := openAndCheck(damaged)
		if e, ok := errors.AsType[*Error](err); !ok || !errors.Is(err, ErrChecksum) || e.Part != partAt(whole, offset) {
			t.Fatalf("flip in %s, at %d: %v", partAt(whole, offset), offset, err)
		}
		if d, err := Open(bytes.NewReader(damaged)); err == nil {
			got, _ := scanAll(d)
			n := max(len(got)-1, 0) // the last may lack its end
			wantSteps(t, "before the damage", got[:n], nil, m.steps[:n])
		}
	}
}

func TestUndamagedBlocksStayReadable(t *testing.T) {
	m, data := smallBlob(t, tree.Plain)
	bad := open(t, data).blocks[2]
	data[bad.offset] ^= 1
	d := open(t, data)
	for node, at := range m.at {
		touches := bad.First <= node && node < bad.End() || node == bad.First-1 && bad.Carry > 0
		value, err := d.ReadValue(nil, node, 0, -1)
		if touches != errors.Is(err, ErrChecksum) || !touches && string(value) != m.steps[at].text {
			t.Errorf("node %d = %q, %v", node, value, err)
		}
	}
}

func TestBytesAfterTheEndFailOnlyCheck(t *testing.T) {
	_, data := smallBlob(t, tree.Plain)
	if err := open(t, append(data, 0)).Check(nil); !errors.Is(err, ErrCorrupt) {
		t.Errorf("Check = %v", err)
	}
}

func TestASwappedFileIsNeverMisread(t *testing.T) {
	blob := func(letter string) []byte {
		m := newModel()
		for i := range 3000 { // more than Open reads, and hardly compressible
			m.leaf(textLabel, letter+randomText(rand.New(rand.NewPCG(uint64(i), 8)), 60))
		}
		return pack(t, m.finish().events(nil), Options{}, 4096)
	}
	r := bytes.NewReader(blob("a"))
	d, err := Open(r)
	if err != nil {
		t.Fatal(err)
	}
	r.Reset(blob("b"))
	if _, err := d.ValueSize(2900); !errors.Is(err, ErrChecksum) {
		t.Errorf("ValueSize = %v", err)
	}
	if err := d.Check(nil); !errors.Is(err, ErrChecksum) {
		t.Errorf("Check = %v", err)
	}
}

func TestOtherFilesAreNamed(t *testing.T) {
	for content, want := range map[string]string{
		"":                                    "empty",
		"\n<!DOCTYPE html><title>404</title>": "HTML page",
		"\ufeff<?xml version='1.0'?><a/>":     "XML, which",
		"<?xml ?><Error><Code>AccessDenied</Code>": "error message",
		`{"error": "no"}`:                          "JSON",
		"\x1f\x8b\x08":                             "gzip",
		"%PDF-1.7":                                 "PDF",
		"\x89PNG\r\n":                              "PNG",
		"\x89COPSE\n\x01\x00":                      "text mode",
		"version https://git-lfs.github.com/spec":  "Git LFS",
		"anything else":                            "not a .copse file",
	} {
		_, err := Open(strings.NewReader(content))
		if !errors.Is(err, ErrNotBlob) || !strings.Contains(err.Error(), want) || Is([]byte(content)) {
			t.Errorf("%q: %v; want %q", content, err, want)
		}
	}
}

// patchHeader changes a header's bytes and mends its checksum.
func patchHeader(data []byte, patch func(header []byte)) []byte {
	data = slices.Clone(data)
	patch(data)
	binary.LittleEndian.PutUint32(data[headerSize-4:], checksum(data[:headerSize-4]))
	return data
}

func TestANewerVersionSaysSo(t *testing.T) {
	_, data := smallBlob(t, tree.Plain)
	err := openAndCheck(patchHeader(data, func(h []byte) { h[8] = 2 }))
	if !errors.Is(err, ErrVersion) || !strings.Contains(err.Error(), "version 2") {
		t.Error(err)
	}
}

func TestOnlyOptionalSectionsMayBeUnknown(t *testing.T) {
	m, data := smallBlob(t, tree.Plain)
	with := func(name tag) []byte {
		f := dismantle(t, data)
		f.sections = append(f.sections, forgedSection{name, []byte("from the future")})
		return f.assemble()
	}
	d := open(t, with("xtra"))
	got, err := scanAll(d)
	wantSteps(t, "scan", got, errors.Join(err, d.Check(nil)), m.steps)

	damaged := bytes.Replace(with("xtra"), []byte("future"), []byte("futile"), 1)
	if err := open(t, damaged).Check(nil); !errors.Is(err, ErrChecksum) || !strings.Contains(err.Error(), "xtra") {
		t.Errorf("Check of a damaged optional section = %v", err)
	}
	if err := openAndCheck(with("XTRA")); !errors.Is(err, ErrVersion) {
		t.Errorf("an unknown required section: %v", err)
	}
}

func TestClaimedSizesAllocateLittle(t *testing.T) {
	_, data := smallBlob(t, tree.Plain)
	bomb := dismantle(t, data)
	bomb.sections[0].data = append(binary.AppendUvarint(nil, 1<<31), 3, 1, 2, 3)
	for name, data := range map[string][]byte{
		"a terabyte tail":    patchHeader(data, func(h []byte) { h[16+5] = 1 }),
		"gigabytes of names": bomb.assemble(),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := openAndCheck(data)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; err == nil || used > 40<<20 {
			t.Errorf("%s: %v, after allocating %d bytes", name, err, used)
		}
	}
}

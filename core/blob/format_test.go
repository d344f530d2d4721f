package blob

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"hash/fnv"
	"slices"
	"testing"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// This is the example of docs/format.md:
//
//	<a k="c0ffee00">
//	 <a>hi</a>
//	</a>
//
// Only the tree's own bytes, which core/tree tests, are not spelled out.
func TestATinyBlobByteByByte(t *testing.T) {
	m := newModel().open(1).leaf(2, "c0ffee00").space("\n ").open(1).leaf(3, "hi").close().space("\n").finish()
	m.names = []event.Name{{Text: "#document"}, {Text: "a"}, {Text: "@k", Valued: true}, {Text: "#text", Valued: true}}
	page, skeleton := treeBytes(t, m)

	le := binary.LittleEndian
	sum := func(b []byte) []byte { return le.AppendUint32(nil, crc32.ChecksumIEEE(b)) }
	varint := func(n int) []byte { return binary.AppendUvarint(nil, uint64(n)) }

	block := []byte{
		4, 0, // the packed frame: 4 bytes, not compressed
		0xc0, 0xff, 0xee, 0x00,
		19, 0, // the text frame: 19 bytes, not compressed
		2,    // groups
		8, 4, // (a, @k): hexadecimal values of 8 digits, in 4 bytes
		0, 3, // (a, #text): text, in 3 bytes
		10,                 // bytes of layout
		3, 0, 2, '\n', ' ', // 3 right guesses, then a new run
		2, 0, 1, '\n', // 2 more, then another new run
		2,              // and 2 more
		'h', 'i', 0xff, // the text group
	}
	names := []byte("\x15\x00#document\xffa\xff@k\xfe#text\xfe")
	pageAt := 56 + len(block)
	pages := slices.Concat(varint(2*pageAt), varint(len(page)), sum(page))
	blocks := slices.Concat([]byte{2 * 56, byte(len(block))}, sum(block), []byte{5 /* nodes */, 0 /* carry */, 0 /* depth */})

	var sections, table []byte
	for i, s := range [][]byte{names, skeleton, pages, blocks} {
		tag := []byte("NAMETREEPAGEVALS")[4*i : 4*i+4]
		table = slices.Concat(table, tag, varint(pageAt+len(page)+len(sections)), varint(len(s)), sum(s))
		sections = append(sections, s...)
	}
	id := fnv.New128a()
	id.Write(slices.Concat(sections, table))
	body := slices.Concat(block, page, sections, table)
	header := slices.Concat(
		[]byte{0x89, 'C', 'O', 'P', 'S', 'E', '\r', '\n'},
		[]byte{1, 0, 0, 0},                         // the version
		le.AppendUint32(nil, uint32(len(table))),   // the size of the section table
		le.AppendUint64(nil, uint64(56+len(body))), // the size of the file
		le.AppendUint64(nil, uint64(pageAt)),       // the tail
		id.Sum(nil),
		sum(table))
	want := slices.Concat(header, sum(header), body)

	if got := pack(t, m.events(nil), Options{}, defaultBlockSize); !bytes.Equal(got, want) {
		t.Errorf("got\n% x\nwant\n% x", got, want)
	}
	got, err := scanAll(open(t, want))
	wantSteps(t, "scan", got, err, m.steps)
}

// treeBytes returns the one page and the skeleton of a small model's tree.
func treeBytes(t *testing.T, m *model) (page, skeleton []byte) {
	b, err := tree.NewBuilder(tree.Options{WritePage: func(p []byte) error {
		page = append(page, p...)
		return nil
	}})
	if err == nil {
		err = b.Feed(m.events(nil).batches[0].Events)
	}
	if err == nil {
		skeleton, err = b.Skeleton()
	}
	if err != nil {
		t.Fatal(err)
	}
	return page, skeleton
}

package input_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"

	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
)

// menus returns one document in each compression. The files in testdata were made
// by the usual programs, and all hold that document.
func menus(t *testing.T) (files map[string]string, want readtest.Result) {
	files = map[string]string{"bzip2": readFile(t, "menu.xml.bz2"), "lzma": readFile(t, "menu.xml.lzma")}
	doc := readFile(t, "menu.xml")
	files["gzip"], files["xz"], files["zstd"] = gzipped(t, doc), xzipped(t, doc), zstdzipped(t, doc)
	return files, readtest.Read(t, doc, input.Options{})
}

func TestZerosAfterCompressedDataArePadding(t *testing.T) {
	files, want := menus(t)
	for name, data := range files {
		twice := readtest.Read(t, data+data, input.Options{})
		if len(twice.Rows) != 2*len(want.Rows)-1 {
			t.Errorf("%s joined: %v", name, twice)
		}
		for _, size := range []int{0, 1, 2, 3, 4, 5, 9, 10, 11, 512, 100_000} {
			if name == "xz" && size%4 != 0 || name == "zstd" && 0 < size && size < 4 {
				continue // xz forbids this, and to zstd it is the cut-off magic of another frame
			}
			zeros := strings.Repeat("\x00", size)
			if got := readtest.Read(t, data+zeros, input.Options{Strict: true}); !got.Equal(want) {
				t.Errorf("%s and %d zeros: %v", name, size, got)
			}
			if got := readtest.Read(t, data+zeros+data+zeros, input.Options{}); size >= 4 && !got.Equal(twice) {
				t.Errorf("%s joined with %d zeros: %v", name, size, got)
			}
		}
	}
}

func TestOtherDataAfterCompressedDataIsNamed(t *testing.T) {
	files, want := menus(t)
	for name, data := range files {
		for _, rest := range []string{"some more text here", strings.Repeat("\x00", 512) + "some more text here"} {
			got := readtest.Read(t, data+rest, input.Options{})
			if got.Outline() != want.Outline() || got.Kinds() != "damaged-archive" || !strings.Contains(got.String(), "other data follows its end") {
				t.Errorf("%s and %d bytes: %v", name, len(rest), got)
			}
		}
	}
}

func TestACutInTheLastBytesIsNotTakenForPadding(t *testing.T) {
	files, want := menus(t)
	delete(files, "zstd") // it gives nothing of a last block until that is whole
	for name, data := range files {
		for cut := 1; cut <= 4; cut++ {
			if got := readtest.Read(t, data[:len(data)-cut], input.Options{}); got.Kinds() != "cut-off" || !got.IsPrefixOf(want) {
				t.Errorf("%s less %d bytes: %v", name, cut, got)
			}
		}
	}
}

func TestFilteredXZAndAZipSplitIntoOnePartAreRead(t *testing.T) {
	_, want := menus(t)
	onePart := readFile(t, "one-part.zip")
	for name, data := range map[string]string{
		"xz --delta": readFile(t, "delta.xz"), "xz --x86": readFile(t, "x86.xz"),
		"zip -s": onePart, "PKZIP's one part": "PK00" + onePart[4:],
	} {
		if got := readtest.Read(t, data, input.Options{Strict: true}); !got.Equal(want) {
			t.Errorf("%s: %v", name, got)
		}
	}
	if got := readtest.Read(t, "PK00"+onePart[4:len(onePart)-1], input.Options{}); got.Outline() != want.Outline() || got.Kinds() != "cut-off" {
		t.Errorf("PKZIP's one part, cut off: %v", got)
	}
}

// withLaterDictionary returns xz data whose second block asks for 1 GB.
func withLaterDictionary(t *testing.T) string {
	config := xz.WriterConfig{DictCap: 1 << 16, BlockSize: 8}
	data := []byte(compress(t, "<a>some text</a>", config.NewWriter))
	const streamHeader, blockHeader, dictionaryCode = 12, 12, 4
	first := data[streamHeader:][:blockHeader]
	second := data[bytes.LastIndex(data, first):][:blockHeader]
	if &first[0] == &second[0] {
		t.Fatal("there is only one block")
	}
	second[dictionaryCode] = 36
	binary.LittleEndian.PutUint32(second[blockHeader-4:], crc32.ChecksumIEEE(second[:blockHeader-4]))
	return string(data)
}

func TestCompressionThatCannotBeUndoneSaysWhy(t *testing.T) {
	const tooLarge, split = "more than 256 MB of memory to decompress, which is the limit", "one part of a zip that is split"
	onePart, lzma := readFile(t, "one-part.zip"), readFile(t, "menu.xml.lzma")
	lastPart := []byte(onePart[50:])
	lastPart[len(lastPart)-18] = 3 // the part's number
	for name, c := range map[string]struct{ data, want string }{
		"layers":                    {gzipped(t, gzipped(t, gzipped(t, gzipped(t, gzipped(t, "<a/>"))))), "more than 4 layers"},
		"a later xz block":          {withLaterDictionary(t), tooLarge},
		"a later xz stream":         {xzipped(t, "<a/>") + withLaterDictionary(t), tooLarge},
		"an lzma dictionary":        {lzma[:1] + "\x00\x00\x00\x40" + lzma[5:], tooLarge},
		"a zstd window":             {"\x28\xB5\x2F\xFD\x00\xA8\x01\x00\x00", tooLarge},
		"xz --arm64":                {readFile(t, "arm64.xz"), "filter or a kind of checksum that is not supported"},
		"the first part of a split": {onePart[:50], split},
		"the last part of a split":  {string(lastPart), split},
	} {
		if err := readtest.Read(t, c.data, input.Options{}).Err; err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", name, err, c.want)
		}
	}
}

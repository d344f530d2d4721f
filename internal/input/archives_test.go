package input_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"

	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
)

func compress[W io.WriteCloser](t *testing.T, text string, newWriter func(io.Writer) (W, error)) string {
	t.Helper()
	var out bytes.Buffer
	w, err := newWriter(&out)
	if err != nil {
		t.Fatal(err)
	}
	_, err = io.WriteString(w, text)
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func gzipped(t *testing.T, text string) string {
	return compress(t, text, func(w io.Writer) (*gzip.Writer, error) { return gzip.NewWriter(w), nil })
}

func xzipped(t *testing.T, text string) string {
	return compress(t, text, xz.WriterConfig{DictCap: 1 << 16}.NewWriter)
}

func lzmazipped(t *testing.T, text string) string {
	return compress(t, text, lzma.WriterConfig{DictCap: 1 << 16}.NewWriter)
}

func zstdzipped(t *testing.T, text string) string {
	return compress(t, text, func(w io.Writer) (*zstd.Encoder, error) { return zstd.NewWriter(w, zstd.WithWindowSize(1<<16)) })
}

// zipped makes a zip of names and contents by turns.
func zipped(t *testing.T, files ...string) string {
	t.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for file := range slices.Chunk(files, 2) {
		w, err := archive.Create(file[0])
		if err == nil {
			_, err = io.WriteString(w, file[1])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// records returns a document that takes several blocks in any format.
func records() string {
	var doc strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&doc, "<row id='%d'>%x é</row>\n", i, uint64(i)*0x9E3779B97F4A7C15)
	}
	return "<rows>\n" + doc.String() + "</rows>"
}

func archivesOf(t *testing.T, doc string) map[string]string {
	return map[string]string{
		"gzip":        gzipped(t, doc),
		"xz":          xzipped(t, doc),
		"lzma":        lzmazipped(t, doc),
		"zstd":        zstdzipped(t, doc),
		"zip":         zipped(t, "readme.txt", "hello", "small.xml", "<a/>", "doc.xml", doc),
		"gzip in zip": zipped(t, "doc.xml.gz", gzipped(t, doc)),
		"zip in gzip": gzipped(t, zipped(t, "doc.xml", doc)),
	}
}

func TestArchivesAreToldByTheirBytes(t *testing.T) {
	doc := records()
	want := readtest.Read(t, doc, input.Options{})
	archives := archivesOf(t, doc)
	archives["joined gzip"] = gzipped(t, doc[:100]) + gzipped(t, doc[100:])
	archives["joined xz"] = xzipped(t, doc[:100]) + xzipped(t, doc[100:])
	archives["skippable frame"] = "\x50\x2A\x4D\x18\x01\x00\x00\x00x" + archives["zstd"]
	for name, data := range archives {
		r, err := input.Open(iotest.HalfReader(strings.NewReader(data)), input.Options{Strict: true}) // as from a pipe
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := readtest.Collect(t, r); !got.Equal(want) || r.Offset() != int64(len(doc)) {
			t.Errorf("%s: %v, after %d bytes", name, got.Err, r.Offset())
		}
	}
}

func TestACutOffArchiveGivesWhatItHas(t *testing.T) {
	doc := records()
	whole := readtest.Read(t, doc, input.Options{})
	for name, data := range archivesOf(t, doc) {
		for _, size := range []int{len(data) * 3 / 4, len(data) - 1} {
			got := readtest.Read(t, data[:size], input.Options{})
			if name == "zip in gzip" && size == len(data)-1 && got.Equal(whole) {
				continue // the zip is whole, and has a checksum of its own
			}
			if got.Kinds() != "cut-off" || len(got.Rows) < len(whole.Rows)/3 || !got.IsPrefixOf(whole) {
				t.Errorf("%s cut to %d of %d: %v, %d rows, %+v", name, size, len(data), got.Err, len(got.Rows), got.Report)
			}
			if readtest.Read(t, data[:size], input.Options{Strict: true}).Err == nil {
				t.Errorf("%s cut to %d: strict mode accepts it", name, size)
			}
		}
	}
}

func TestNoCutOrChangedByteOfAnArchiveIsSilent(t *testing.T) {
	const doc = "<menu><dish name='soup'>hot</dish><dish name='ice'>cold</dish></menu>"
	archives := map[string]string{
		"gzip": gzipped(t, doc), "xz": xzipped(t, doc), "zstd": zstdzipped(t, doc), "zip": zipped(t, "menu.xml", doc),
		"bzip2": readFile(t, "menu.xml.bz2"),
	}
	for name, data := range archives {
		want := readtest.Read(t, data, input.Options{})
		for i := 0; i < len(data); i += readtest.Stride {
			for _, damaged := range []string{data[:i], data[:i] + string([]byte{data[i] ^ 4}) + data[i+1:]} {
				if got := readtest.Read(t, damaged, input.Options{}); got.Err == nil && got.Kinds() == "" && !got.Equal(want) {
					t.Errorf("%s damaged at %d is read in silence as %s", name, i, got.Outline())
				}
			}
		}
	}
}

func TestAZipOffersItsXMLMembersLargestFirst(t *testing.T) {
	data := zipped(t, "a.xml", "<a/>", "notes.txt", strings.Repeat("text ", 99), "maps/route.gpx", "\uFEFF<gpx/>",
		"__MACOSX/._a.xml", strings.Repeat("\x00", 99), "index.html", "<html>a page</html>", "maps/", "")
	path := filepath.Join(t.TempDir(), "a.zip")
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	r, err := input.Open(file, input.Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := []input.Member{{Name: "maps/route.gpx", Size: 9}, {Name: "a.xml", Size: 4}}
	if !slices.Equal(r.Members(), want) || r.Member() != want[0] || readtest.Collect(t, r).Outline() != "gpx" {
		t.Errorf("took %v of %v", r.Member(), r.Members())
	}

	for _, c := range []struct{ data, member, want string }{
		{data, "a.xml", "a"},
		{data, "b.xml", `error: the zip has no member named "b.xml"; its XML or JSON members are: maps/route.gpx, a.xml`},
		{"<a/>", "a.xml", "error: a member was named, but the file is not a zip"},
	} {
		if got := readtest.Read(t, c.data, input.Options{Member: c.member}).Outline(); got != c.want {
			t.Errorf("member %s: got %s, want %s", c.member, got, c.want)
		}
	}
}

func TestAZipMemberThatCannotBeReadSaysWhy(t *testing.T) {
	for want, header := range map[string]zip.FileHeader{
		"é.xml is encrypted":              {Name: "\x82.xml", Flags: 1}, // named in code page 437
		"a.xml is compressed by method 9": {Name: "a.xml", Method: 9},
	} {
		var out bytes.Buffer
		archive := zip.NewWriter(&out)
		header.UncompressedSize64 = 4
		_, err := archive.CreateRaw(&header)
		if err := errors.Join(err, archive.Close()); err != nil {
			t.Fatal(err)
		}
		if got := readtest.Read(t, out.String(), input.Options{}).Outline(); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestASourceThatBreaksOffIsACutOffFile(t *testing.T) {
	r, err := input.Open(io.MultiReader(strings.NewReader("<a>x"), iotest.ErrReader(io.ErrUnexpectedEOF)), input.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := readtest.Collect(t, r); got.Outline() != `a("x")` || got.Kinds() != "cut-off" {
		t.Error(got)
	}
}

func TestAFailingSourceIsAnErrorAndNoWarning(t *testing.T) {
	doc, failure := records(), errors.New("the disk is gone")
	archives := archivesOf(t, doc)
	archives["plain"] = doc
	for name, data := range archives {
		for _, size := range []int{0, 20, len(data) * 3 / 4} {
			r, err := input.Open(io.MultiReader(strings.NewReader(data[:size]), iotest.ErrReader(failure)), input.Options{})
			if err == nil {
				err = readtest.Collect(t, r).Err
			}
			if !errors.Is(err, failure) {
				t.Errorf("%s failing after %d bytes: got %v", name, size, err)
			}
		}
	}
}

package members_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/decoded"
	"github.com/copse/copse/internal/input/members"
	"github.com/copse/copse/internal/oracle"
)

// A listing has, by name, each member's format and text, and after a "!" its error.
type listing map[string]string

func collect(t testing.TB, many decoded.Members) (all listing, order []string) {
	t.Helper()
	all = listing{}
	for {
		m, err := many.Next()
		if errors.Is(err, io.EOF) {
			return all, order
		} else if err != nil {
			t.Fatal(err)
		}
		if order = append(order, m.Name); m.Err == nil {
			var text []byte
			text, m.Err = io.ReadAll(m.Source)
			all[m.Name] = m.Format.Name() + " " + string(text)
		}
		if m.Err != nil {
			all[m.Name] += "!" + m.Err.Error()
		}
	}
}

func ofArchive(t testing.TB, r io.Reader) listing {
	t.Helper()
	_, many, err := members.Open(r, input.Options{All: true, Ahead: true})
	if err != nil {
		return listing{"": "!" + err.Error()}
	} else if many == nil {
		return listing{"": "!one document"}
	}
	all, _ := collect(t, many)
	return all
}

func ofPaths(t *testing.T, o input.Options, paths ...string) (listing, []string) {
	t.Helper()
	files, err := members.List(paths...)
	if err != nil {
		t.Fatal(err)
	}
	return collect(t, members.OfFiles(files, o, nil))
}

// check compares listings. An error need only hold the words that are wanted of it.
func check(t *testing.T, what string, got, want listing) {
	t.Helper()
	for name, wanted := range want {
		text, cause, _ := strings.Cut(got[name], "!")
		if wantText, words, _ := strings.Cut(wanted, "!"); text != wantText || !strings.Contains(cause, words) || (cause == "") != (words == "") {
			t.Errorf("%s: %s is %.200q, want %.200q", what, name, got[name], wanted)
		}
	}
	if len(got) != len(want) {
		t.Errorf("%s: got %q", what, slices.Sorted(maps.Keys(got)))
	}
}

// shell runs a script in a folder, and returns its output.
func shell(t *testing.T, dir, script string) []byte {
	t.Helper()
	for _, program := range []string{"tar", "zip", "7z", "xz", "bzip2"} {
		oracle.Require(t, program)
	}
	cmd := exec.Command("sh", "-ec", script)
	cmd.Dir = dir
	out, err := cmd.Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		t.Fatalf("%s: %s", script, failed.Stderr)
	}
	return out
}

func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "in")
	for name, content := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func rows(seed uint64, n int) string {
	var doc strings.Builder
	random := rand.New(rand.NewPCG(seed, 0))
	for range n {
		fmt.Fprintf(&doc, "<row>%x</row>\n", random.Uint64())
	}
	return "<rows>" + doc.String() + "</rows>"
}

// archivers write the current folder to their output.
var archivers = map[string]string{
	"tar":            "tar -cf - --sort=name .",
	"pax":            "tar -cf - --sort=name --format=pax .",
	"tar.gz":         "tar -czf - --sort=name .",
	"tar.bz2":        "tar -cjf - --sort=name .",
	"tar.xz":         "tar -cJf - --sort=name .",
	"zip":            "find . | sort | zip -q@ ../out.zip; cat ../out.zip; rm ../out.zip",
	"stored zip":     "find . | sort | zip -q0@ ../out.zip; cat ../out.zip; rm ../out.zip",
	"streamed zip":   "find . | sort | zip -q@ - | cat",
	"7z":             "7z a ../out.7z . >&2; cat ../out.7z; rm ../out.7z",
	"7z, not solid":  "7z a -ms=off -m0=lzma ../out.7z . >&2; cat ../out.7z; rm ../out.7z",
	"7z, with PPMd":  "7z a -m0=ppmd ../out.7z . >&2; cat ../out.7z; rm ../out.7z",
	"7z, with bzip2": "7z a -m0=bzip2 ../out.7z . >&2; cat ../out.7z; rm ../out.7z",
}

func TestEveryArchiveOfAFolderHasThatFoldersMembers(t *testing.T) {
	long, large := strings.Repeat("folder/", 30)+"é.xml", rows(1, 4000)
	dir := folderOf(t, map[string]string{
		"a.xml": "\uFEFF<a/>", "b/c.json": `{"c": 1}`, "b/d/large": large, long: "<long/>",
		"latin.xml": "<?xml version='1.0' encoding='ISO-8859-1'?><caf\xe9/>", "wide.json": "\xff\xfe[\x001\x00]\x00",
		"late.xml": "A title\n<late/>", "main.py": "print('<b>')", "README.md": "<p>Hello</p>",
		"empty": "", "logo.png": "\x89PNG" + large,
	})
	shell(t, dir, "mkdir nothing; gzip -k b/d/large; xz -k a.xml; zip -q b/inner.zip a.xml.xz; tar -czf outer.tgz b/inner.zip b/c.json; 7z a z.7z a.xml")
	want := listing{
		"a.xml": "xml <a/>", "a.xml.xz": "xml <a/>", "b/c.json": `json {"c": 1}`, long: "xml <long/>",
		"b/d/large": "xml " + large, "b/d/large.gz": "xml " + large,
		"latin.xml": "xml <?xml version='1.0' encoding='ISO-8859-1'?><café/>", "wide.json": "json [1]",
		"late.xml": "xml A title\n<late/>", "main.py": "!does not begin as XML", "README.md": "!a .md file",
		"empty": "!an empty file", "logo.png": "!not XML or JSON: this is a PNG image",
		"b/inner.zip/a.xml.xz": "xml <a/>", "outer.tgz/b/inner.zip/a.xml.xz": "xml <a/>", "outer.tgz/b/c.json": `json {"c": 1}`,
		"z.7z/a.xml": "xml <a/>",
	}
	got, order := ofPaths(t, input.Options{Ahead: true}, dir)
	if check(t, "the folder", got, want); !slices.IsSorted(order[:8]) {
		t.Errorf("the folder's order is %q", order)
	}
	for kind, script := range archivers {
		data := shell(t, dir, script)
		check(t, kind, ofArchive(t, bytes.NewReader(data)), want)
		check(t, kind+" from a pipe", ofArchive(t, iotest.HalfReader(bytes.NewReader(data))), want)
	}
}

func TestAMemberNeedNotBeReadToItsEnd(t *testing.T) {
	dir := folderOf(t, map[string]string{"1.xml": rows(1, 9000), "2.xml": rows(2, 9000), "3.xml": "<last/>"})
	for kind, script := range archivers {
		_, many, err := members.Open(bytes.NewReader(shell(t, dir, script)), input.Options{All: true})
		for i := 0; i < 2 && err == nil; i++ {
			_, err = many.Next()
		}
		if err != nil {
			t.Fatalf("%s: %v", kind, err)
		}
		got, _ := collect(t, many)
		check(t, kind, got, listing{"3.xml": "xml <last/>"})
	}
}

func TestACutOffArchiveKeepsWhatCameBefore(t *testing.T) {
	files := map[string]string{"1.xml": rows(1, 300), "2.xml": rows(2, 3000), "3.xml": "<lost/>"}
	dir := folderOf(t, files)
	for _, kind := range []string{"tar", "tar.gz", "tar.xz", "zip", "stored zip", "streamed zip"} {
		data := shell(t, dir, archivers[kind])
		got := ofArchive(t, bytes.NewReader(data[:len(data)/2]))
		kept, _, _ := strings.Cut(got["2.xml"], "!")
		if len(kept) < 1000 || !strings.HasPrefix("xml "+files["2.xml"], kept) {
			t.Errorf("%s keeps %.50q", kind, kept)
		}
		check(t, kind, got, listing{"1.xml": "xml " + files["1.xml"], "2.xml": kept + "!cut off", "…": "!cut off; any further files in it are lost"})
	}
	data := shell(t, dir, archivers["7z"])
	check(t, "7z", ofArchive(t, bytes.NewReader(data[:len(data)/2])), listing{"": "!cut off"})
}

func TestNoCutOrChangedByteLosesTextInSilence(t *testing.T) {
	dir := folderOf(t, map[string]string{"a.xml": rows(1, 3), "b/c.json": "[1, 2, 3]"})
	for _, kind := range []string{"tar", "tar.gz", "zip", "7z", "7z, not solid"} {
		data := shell(t, dir, strings.Replace(archivers[kind], "tar ", "tar -b1 ", 1))
		want := slices.Sorted(maps.Values(ofArchive(t, bytes.NewReader(data))))
		for i := range data {
			damaged := [][]byte{data[:i]}
			if kind != "tar" { // which has no checksum of its files
				damaged = append(damaged, slices.Concat(data[:i], []byte{data[i] ^ 4}, data[i+1:]))
			}
			for _, d := range damaged {
				got := slices.Sorted(maps.Values(ofArchive(t, bytes.NewReader(d))))
				if !slices.Equal(got, want) && !strings.Contains(strings.Join(got, ""), "!") {
					t.Errorf("%s damaged at %d is read in silence as %q", kind, i, got)
				}
			}
		}
	}
}

func TestAMemberThatCannotBeReadSaysWhyAndStopsNothing(t *testing.T) {
	dir := folderOf(t, map[string]string{"secret.xml": "<secret/>", "z.xml": "<z/>"})
	shell(t, dir, `ln -s z.xml link.xml; mkfifo pipe
		zip -qP word a.zip secret.xml; zip -qy a.zip link.xml z.xml
		7z a -pword b.7z secret.xml; 7z a b.7z z.xml; 7z a -pword -mhe c.7z secret.xml
		tar -cf d.tar link.xml pipe z.xml
		printf '\037\213broken data' >e.gz; ln -s nowhere gone.xml; rm secret.xml`)
	got, _ := ofPaths(t, input.Options{}, dir)
	check(t, "the folder", got, listing{
		"a.zip/secret.xml": "!encrypted", "a.zip/link.xml": "!a link", "a.zip/z.xml": "xml <z/>",
		"b.7z/secret.xml": "!encrypted", "b.7z/z.xml": "xml <z/>", "c.7z": "!encrypted",
		"d.tar/link.xml": "!a link", "d.tar/pipe": "!a pipe", "d.tar/z.xml": "xml <z/>",
		"e.gz": "!gzip data is damaged", "gone.xml": "!no such file", "link.xml": "xml <z/>", "pipe": "!a pipe", "z.xml": "xml <z/>",
	})
}

func TestLinksLeadIntoNoFolderTwice(t *testing.T) {
	dir := folderOf(t, map[string]string{"root/sub/a.xml": "<a/>", "other/b.xml": "<b/>", "other/deep/c.xml": "<c/>"})
	shell(t, dir, `cd root; ln -s . here; ln -s ../.. sub/up; ln -s sub twin; ln -s self self
		ln -s ../other/deep 1; ln -s ../other 2; ln -s ../other 3; ln -s ../root ../other/back`)
	got, _ := ofPaths(t, input.Options{}, filepath.Join(dir, "root"))
	check(t, "the folder", got, listing{
		"sub/a.xml": "xml <a/>", "here": "!a folder that holds it", "sub/up": "!a folder that holds it", "twin": "!read already",
		"self": "!too many levels", "1/c.xml": "xml <c/>", "2/b.xml": "xml <b/>", "2/deep": "!read already", "2/back": "!read already", "3": "!read already",
	})
}

func TestSeveralPathsKeepTheirNamesAndTheirOrder(t *testing.T) {
	t.Chdir(folderOf(t, map[string]string{"z.xml": "<\xc4\xe0/>", "d/a.xml": "<a/>"}))
	got, order := ofPaths(t, input.Options{Encoding: "windows-1251"}, "./z.xml", "d/")
	if check(t, "two paths", got, listing{"z.xml": "xml <Да/>", "d/a.xml": "xml <a/>"}); order[0] != "z.xml" {
		t.Errorf("the order is %q", order)
	}
	if _, err := members.List("z.xml", "missing"); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing path gives %v", err)
	}
	files, _ := members.List(".")
	var last [2]int64
	collect(t, members.OfFiles(files, input.Options{}, func(done, total int64) { last = [2]int64{done, total} }))
	if last != [2]int64{9, 9} {
		t.Errorf("the last progress is %d of %d", last[0], last[1])
	}
}

func TestASmallFileTakesNoBufferOfItsOwn(t *testing.T) {
	const count = 1000
	var files []string
	for i := range count {
		files = append(files, fmt.Sprint(i, ".xml"), "<a>text</a>", fmt.Sprint(i, ".json"), `{"a": 1}`)
	}
	for kind, data := range map[string][]byte{"zip": zipOf(t, files...), "tar": tarOf(t, files...)} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		all := ofArchive(t, bytes.NewReader(data))
		runtime.ReadMemStats(&after)
		if each := (after.TotalAlloc - before.TotalAlloc) / (2 * count); len(all) != 2*count || each > 3000 {
			t.Errorf("%s: %d files take %d bytes each", kind, len(all), each)
		}
	}
}

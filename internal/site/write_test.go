package site

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func write(s *Site, dir string) error {
	update, err := s.Prepare(dir)
	if err != nil {
		return err
	}
	return update.Commit()
}

// siteOf returns a site in which every file of the page, and every document, holds version.
func siteOf(version string, documents ...string) *Site {
	page := fstest.MapFS{}
	for _, name := range []string{"index.html", "app.js", "sw.js", "wasm/viewer.wasm", "samples/big.copse"} {
		page[name] = &fstest.MapFile{Data: []byte(version)}
	}
	s := New(page, nil)
	for _, name := range documents {
		s.documents = append(s.documents, Document{Name: name, Size: int64(len(version)), Blob: strings.NewReader(version)})
	}
	return s
}

func put(t *testing.T, dir, name, content string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
	must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
}

// contents returns every file under dir.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		files[name] = string(data)
		return err
	}))
	return files
}

// folders are the places where a site may be written.
var folders = map[string]func(t *testing.T, dir string){
	"an empty folder": func(*testing.T, string) {},
	"a site":          func(t *testing.T, dir string) { must(t, write(siteOf("old", "a"), dir)) },
	// That release's binary wrote this one.
	"a site of release 1": func(t *testing.T, dir string) { must(t, os.CopyFS(dir, os.DirFS("testdata/release1"))) },
}

func TestWritesWhatItServes(t *testing.T) {
	s, dir := testSite(testPage()), filepath.Join(t.TempDir(), "a", "b")
	must(t, write(s, dir))
	must(t, write(s, dir)) // an update

	written := newPage(os.DirFS(dir))
	names, err := written.names()
	must(t, err)
	want := []string{"documents.json", "files/my #1.copse", "index.html", "offline.json", "samples/big.copse", "sw.js", "wasm/viewer.wasm"}
	if !slices.Equal(names, want) {
		t.Errorf("wrote %q, want %q", names, want)
	}
	for _, name := range names {
		file, err := written.asset(name)
		must(t, err)
		if served := get(s, "/"+strings.NewReplacer(" ", "%20", "#", "%23").Replace(name)).Body.String(); string(file.data) != served {
			t.Errorf("%s: wrote %q, but serves %q", name, file.data, served)
		}
	}
}

func TestASiteIsUpdatedAgainAndAgain(t *testing.T) {
	for folder, fill := range folders {
		dir := t.TempDir()
		fill(t, dir)
		must(t, write(siteOf("second", "b"), dir))
		must(t, write(siteOf("third", "a", "b"), dir)) // a is no longer listed, but is still Copse's own
		files := contents(t, dir)
		for _, name := range []string{"index.html", "sw.js", "samples/big.copse", "files/a.copse", "files/b.copse"} {
			if files[name] != "third" {
				t.Errorf("%s: %s is %q", folder, name, files[name])
			}
		}
	}
}

func TestAFileOfSomeoneElsesStopsTheWholeUpdate(t *testing.T) {
	for folder, fill := range folders {
		for _, name := range []string{"index.html", "app.js", "wasm/viewer.wasm.gz", "files/a.copse", "files/b.copse", documentsFile, offlineFile, recordFile} {
			dir := t.TempDir()
			fill(t, dir)
			put(t, dir, name, `{"mine": true}`)
			before := contents(t, dir)
			if err := write(siteOf("new", "a", "b"), dir); err == nil || !strings.Contains(err.Error(), dir) {
				t.Errorf("%s with another's %s: got %v", folder, name, err)
			}
			if !maps.Equal(contents(t, dir), before) {
				t.Errorf("%s with another's %s was changed", folder, name)
			}
		}
	}
}

func TestAListOfDocumentsDoesNotMakeAFolderASite(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, documentsFile, `{"documents": []}`)
	put(t, dir, indexFile, "mine")
	if err := write(siteOf("new"), dir); err == nil || !strings.Contains(err.Error(), "index.html, documents.json") {
		t.Errorf("got %v", err)
	}
}

func TestABlobAlreadyInPlaceIsListedButStaysItsOwners(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "files/a.copse", "mine")
	must(t, write(siteOf("mine", "a"), dir))
	if err := write(siteOf("new", "a"), dir); err == nil || !strings.Contains(err.Error(), "files/a.copse") {
		t.Errorf("got %v", err)
	}
}

func TestDocumentsHostedElsewhereStayListed(t *testing.T) {
	dir := t.TempDir()
	must(t, write(siteOf("old", "a"), dir))
	put(t, dir, documentsFile, `{"documents": [{"name": "a", "url": "files/a.copse"}, {"name": "far", "url": "https://example.org/far.copse"}]}`)
	must(t, write(siteOf("new", "b"), dir))
	want := []listedDocument{{Name: "b", URL: "files/b.copse", Bytes: 3}, {Name: "far", URL: "https://example.org/far.copse"}}
	if got, _ := readListing(dir); !slices.Equal(got.Documents, want) {
		t.Errorf("got %v, want %v", got.Documents, want)
	}
}

func TestAnUpdateCutShortAnywhereCanBeRunAgain(t *testing.T) {
	for folder, fill := range folders {
		for done, more := 0, true; more; done++ {
			dir := t.TempDir()
			fill(t, dir)
			update, err := siteOf("second", "a").Prepare(dir)
			must(t, err)
			for _, r := range update.replacements[:done] {
				must(t, r.Commit())
			}
			update.discard()
			more = done < len(update.replacements)
			if err := write(siteOf("third", "a"), dir); err != nil {
				t.Errorf("%s, after %d files: %v", folder, done, err)
			}
		}
	}
}

func TestDocumentsMayBeClosedBeforeTheCommit(t *testing.T) {
	dir := t.TempDir()
	must(t, write(siteOf("old", "a"), dir))
	before := contents(t, dir)
	own, err := os.Open(filepath.Join(dir, "files/a.copse"))
	must(t, err)
	s := siteOf("new", "a")
	s.documents = append(s.documents, Document{Name: "b", Size: 3, Blob: own})

	update, err := s.Prepare(dir)
	must(t, err)
	if got := contents(t, dir)["files/a.copse"]; got != before["files/a.copse"] {
		t.Errorf("a file that is still open became %q", got)
	}
	must(t, own.Close())
	must(t, update.Commit())
	if files := contents(t, dir); files["files/a.copse"] != "new" || files["files/b.copse"] != "old" {
		t.Errorf("a is %q and b is %q", files["files/a.copse"], files["files/b.copse"])
	}
}

// A failingBlob can be read once.
type failingBlob struct{ reads int }

func (b *failingBlob) ReadAt(p []byte, _ int64) (int, error) {
	if b.reads++; b.reads > 1 {
		return 0, io.ErrUnexpectedEOF
	}
	return len(p), nil
}

func TestAFailureLeavesTheOldSite(t *testing.T) {
	dir := t.TempDir()
	must(t, write(siteOf("old", "a"), dir))
	before := contents(t, dir)
	s := siteOf("new", "a")
	s.documents = append(s.documents, Document{Name: "b", Size: 3, Blob: &failingBlob{}})
	if err := write(s, dir); !errors.Is(err, io.ErrUnexpectedEOF) || !maps.Equal(contents(t, dir), before) {
		t.Errorf("got %v, and the folder has %q", err, contents(t, dir))
	}
}

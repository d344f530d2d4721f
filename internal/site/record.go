package site

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
)

const recordHeading = "# Fingerprints of the files that `copse site` wrote here. It replaces no other file.\n"

// A record is the set of files that Copse has ever written in a folder. It
// holds only fingerprints, each of a name and a content: it is published with
// the site, and must not tell the names of blobs that are no longer listed.
type record map[string]bool

// fingerprint ignores the case of the name, as some file systems do.
func fingerprint(name, hash string) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(hash+" "+strings.ToLower(name))))
}

func (r record) add(name, hash string)      { r[fingerprint(name, hash)] = true }
func (r record) has(name, hash string) bool { return r[fingerprint(name, hash)] }

// adopt adds a file as it is now, if it can be read.
func (r record) adopt(dir, name string) {
	if hash, err := hashOfFile(filepath.Join(dir, name)); err == nil {
		r.add(name, hash)
	}
}

func (r record) marshal() []byte {
	return []byte(recordHeading + strings.Join(slices.Sorted(maps.Keys(r)), "\n") + "\n")
}

// readRecord returns the record of dir, which is empty if dir holds no site.
func readRecord(dir string) (record, error) {
	r := record{}
	data, err := os.ReadFile(filepath.Join(dir, recordFile))
	switch fingerprints, ok := strings.CutPrefix(string(data), strings.TrimSpace(recordHeading)); {
	case errors.Is(err, fs.ErrNotExist):
		r.recognizeSite(dir)
	case err != nil:
		return nil, err
	case !ok:
		return nil, foreignError(dir, recordFile)
	default:
		for line := range strings.FieldsSeq(fingerprints) {
			r[line] = true
		}
	}
	// The owner of a site may edit its list of documents.
	if _, isListing := readListing(dir); isListing && len(r) > 0 {
		r.adopt(dir, documentsFile)
	}
	return r, nil
}

// recognizeSite makes up the record of a site that has none: the first release
// wrote it, or it was copied without its hidden files. Its offline list has the
// hashes of most of the page, and its list of documents the size of each blob.
func (r record) recognizeSite(dir string) {
	var offline offlineList
	if !readJSON(dir, offlineFile, &offline) || offline.Version == "" || !strings.HasPrefix(offline.Files[indexFile], "sha256-") {
		return
	}
	for name, hash := range offline.Files {
		r.add(name, hash)
		if filepath.IsLocal(name) && holdsGzipOf(filepath.Join(dir, name+".gz"), hash) {
			r.adopt(dir, name+".gz")
		}
	}
	samples, _ := fs.Glob(os.DirFS(dir), "samples/*.copse")
	for _, name := range append(samples, offlineFile, serviceWorkerFile) { // the offline list leaves these out
		r.adopt(dir, name)
	}
	list, _ := readListing(dir)
	for _, d := range list.Documents {
		name, _ := url.PathUnescape(d.URL)
		if info, err := fs.Stat(os.DirFS(dir), name); err == nil && path.Dir(name) == "files" && info.Size() == d.Bytes {
			r.adopt(dir, name)
		}
	}
}

func readListing(dir string) (l listing, ok bool) {
	ok = readJSON(dir, documentsFile, &l)
	return l, ok && l.Documents != nil
}

func readJSON(dir, name string, v any) bool {
	data, err := os.ReadFile(filepath.Join(dir, name))
	return err == nil && json.Unmarshal(data, v) == nil
}

func holdsGzipOf(file, hash string) bool {
	f, err := os.Open(file)
	if err != nil {
		return false
	}
	defer f.Close()
	content, err := gzip.NewReader(f)
	if err != nil {
		return false
	}
	got, err := hashOf(content)
	return err == nil && got == hash
}

func hashOfFile(file string) (string, error) {
	f, err := os.Open(file)
	if err != nil {
		return "", err
	}
	defer f.Close()
	return hashOf(f)
}

func hashOf(content io.Reader) (string, error) {
	sum := sha256.New()
	_, err := io.Copy(sum, content)
	return integrity(sum.Sum(nil)), err
}

package site

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/klauspost/compress/gzip"
)

const blobType = "application/octet-stream"

// contentTypes lists the kinds of file that the page is made of; no other is
// served. The system's own table is no help: on Windows it may call a script
// plain text, which browsers then refuse to run.
var contentTypes = map[string]string{
	".copse":       blobType,
	".css":         "text/css; charset=utf-8",
	".html":        "text/html; charset=utf-8",
	".js":          "text/javascript; charset=utf-8",
	".json":        "application/json",
	".png":         "image/png",
	".svg":         "image/svg+xml",
	".txt":         "text/plain; charset=utf-8",
	".wasm":        "application/wasm",
	".webmanifest": "application/manifest+json",
	".xml":         "application/xml",
}

func contentType(name string) string { return contentTypes[path.Ext(name)] }

// inPage reports whether a file of this name can be part of the page.
func inPage(name string) bool {
	hidden := strings.Contains("/"+name, "/.")
	return fs.ValidPath(name) && !hidden && contentType(name) != ""
}

// compressible reports whether a file may be sent gzipped. A blob never may:
// it is read by ranges, and those must count the stored bytes.
func compressible(name string) bool {
	return contentType(name) != blobType && path.Ext(name) != ".png"
}

// An asset is a file that is small enough to keep in memory.
type asset struct {
	data    []byte
	hash    string // in the form of Subresource Integrity
	gzipped func() []byte
}

func newAsset(data []byte) *asset {
	sum := sha256.Sum256(data)
	return &asset{
		data:    data,
		hash:    integrity(sum[:]),
		gzipped: sync.OnceValue(func() []byte { return compress(data) }),
	}
}

// integrity writes a SHA-256 sum in the form of Subresource Integrity.
func integrity(sum []byte) string { return "sha256-" + base64.StdEncoding.EncodeToString(sum) }

func jsonAsset(v any) (*asset, error) {
	data, err := json.MarshalIndent(v, "", "  ")
	return newAsset(append(data, '\n')), err
}

func compress(data []byte) []byte {
	const level = 7 // higher ones keep the first visitor waiting, for 3% less
	var b bytes.Buffer
	w, _ := gzip.NewWriterLevel(&b, level)
	_, _ = w.Write(data) // a Buffer takes all
	_ = w.Close()
	return b.Bytes()
}

// A page reads each of its files once, and again when it changes, so that a
// developer's edits show on reload.
type page struct {
	files fs.FS

	mu     sync.Mutex
	assets map[string]cached
}

type cached struct {
	*asset
	modified time.Time
}

func newPage(files fs.FS) *page { return &page{files: files, assets: map[string]cached{}} }

// asset returns one of the page's files as it is published.
func (p *page) asset(name string) (*asset, error) {
	if name == serviceWorkerFile {
		return p.serviceWorker()
	}
	return p.read(name)
}

func (p *page) read(name string) (*asset, error) {
	if !inPage(name) {
		return nil, fs.ErrNotExist
	}
	info, err := fs.Stat(p.files, name)
	if err != nil || info.IsDir() {
		return nil, fs.ErrNotExist
	}

	p.mu.Lock()
	defer p.mu.Unlock()
	if c, ok := p.assets[name]; ok && c.modified.Equal(info.ModTime()) && int64(len(c.data)) == info.Size() {
		return c.asset, nil
	}
	data, err := fs.ReadFile(p.files, name)
	if err != nil {
		return nil, err
	}
	p.assets[name] = cached{newAsset(data), info.ModTime()}
	return p.assets[name].asset, nil
}

// names returns the page's files, in order.
func (p *page) names() ([]string, error) {
	var names []string
	err := fs.WalkDir(p.files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && inPage(name) {
			names = append(names, name)
		}
		return err
	})
	return names, err
}

// kept returns the files that the service worker keeps for use with no network.
func (p *page) kept() ([]string, error) {
	names, err := p.names()
	return slices.DeleteFunc(names, func(name string) bool {
		return name == serviceWorkerFile || contentType(name) == blobType
	}), err
}

// serviceWorker returns its script, with the names of the kept files written
// in. A worker must decide at once whether a request is its own to answer, so
// it has no time to look them up.
func (p *page) serviceWorker() (*asset, error) {
	script, err := p.read(serviceWorkerFile)
	if err != nil {
		return nil, err
	}
	names, err := p.kept()
	if err != nil {
		return nil, err
	}
	list, err := json.Marshal(names)
	return newAsset(bytes.Replace(script.data, []byte("[/* names */]"), list, 1)), err
}

// offline lists the kept files with their hashes, by which the service worker
// tells a whole version from a mix of two.
func (p *page) offline() (*asset, error) {
	names, err := p.kept()
	if err != nil {
		return nil, err
	}
	files, all := map[string]string{}, []byte(nil)
	for _, name := range names {
		a, err := p.asset(name)
		if err != nil {
			return nil, err
		}
		files[name], all = a.hash, fmt.Appendln(all, name, a.hash)
	}
	sum := sha256.Sum256(all)
	return jsonAsset(offlineList{hex.EncodeToString(sum[:8]), files})
}

type offlineList struct {
	Version string            `json:"version"` // empty if nothing is to be kept
	Files   map[string]string `json:"files"`
}

// Package webfiles finds the files of the page, and builds those that the
// binary was made without.
package webfiles

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Open returns the folder web of page, with its engines and samples. If source
// is empty, they are there already. If not, Open builds them from it into the
// user's cache, once for each version, and first tells building where.
func Open(page, source fs.FS, building func(dir string)) (fs.FS, error) {
	if _, err := fs.Stat(source, "go.mod"); err != nil {
		return fs.Sub(page, "web")
	}
	dir, err := cacheDir(page, source)
	if err != nil {
		return nil, err
	}
	if !isBuilt(dir) {
		building(dir)
		// Another copse may have finished first, and then there is nothing to miss.
		if err := build(dir, page, source); err != nil && !isBuilt(dir) {
			return nil, fmt.Errorf("cannot build the page's engines: %w", err)
		}
	}
	return os.DirFS(dir), nil
}

func isBuilt(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "wasm", loader))
	return err == nil
}

// cacheDir names the folder after all that goes into it.
func cacheDir(parts ...fs.FS) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("there is no cache folder to build the page's engines in: %w", err)
	}
	hash := sha256.New()
	for _, files := range parts {
		err := walkFiles(files, func(name string, data []byte) error {
			fmt.Fprintf(hash, "%s %d\n", name, len(data))
			_, err := hash.Write(data)
			return err
		})
		if err != nil {
			return "", err
		}
	}
	return filepath.Abs(filepath.Join(cache, "copse", hex.EncodeToString(hash.Sum(nil)[:8])))
}

func walkFiles(files fs.FS, visit func(name string, data []byte) error) error {
	return fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		return visit(name, data)
	})
}

package site

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"

	"github.com/copse/copse/internal/scratch"
)

// Write writes the site into dir, which it makes if need be. It updates a site
// that is already there, but replaces no file in any other folder.
func (s *Site) Write(dir string) error {
	names, err := s.page.names()
	if err != nil {
		return err
	}
	// The list of documents goes before the page, as it marks the folder as a
	// site. The offline list goes last, as it announces the new version.
	names = append(append([]string{documentsFile}, names...), offlineFile)
	if err := checkFree(dir, names); err != nil {
		return err
	}
	for _, d := range s.documents {
		if err := writeFile(dir, d.path(), d.reader()); err != nil {
			return err
		}
	}
	for _, name := range names {
		if err := s.writeAsset(dir, name); err != nil {
			return err
		}
	}
	return nil
}

func checkFree(dir string, names []string) error {
	exists := func(name string) bool {
		_, err := os.Lstat(filepath.Join(dir, name))
		return err == nil
	}
	if exists(documentsFile) {
		return nil
	}
	for _, name := range names {
		if exists(name) {
			return fmt.Errorf("%s already has %s and is not a Copse site; name a new folder, which may be inside it", dir, name)
		}
	}
	return nil
}

func (s *Site) writeAsset(dir, name string) error {
	a, err := s.file(name)
	if err != nil {
		return err
	}
	// The engines are most of the download, and few hosts compress them unasked.
	if path.Ext(name) == ".wasm" {
		if err := writeFile(dir, name+".gz", bytes.NewReader(a.gzipped())); err != nil {
			return err
		}
	}
	return writeFile(dir, name, bytes.NewReader(a.data))
}

func writeFile(dir, name string, content io.Reader) error {
	target := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	return scratch.Replace(target, func(f *os.File) error {
		_, err := io.Copy(f, content)
		return err
	})
}

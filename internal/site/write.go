package site

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/copse/copse/internal/scratch"
)

// An Update is a site that is written to temporary files in its folder. It no
// longer needs the site's documents.
type Update struct {
	replacements []scratch.Replacement
}

// Prepare begins to write the site into dir, which it makes if need be. It
// changes no file, and fails if the site needs the name of one that Copse did
// not write. The caller must commit the result.
func (s *Site) Prepare(dir string) (*Update, error) {
	own, err := readRecord(dir)
	if err != nil {
		return nil, err
	}
	files, err := s.outputs(dir)
	if err != nil {
		return nil, err
	}
	if files, err = changedFiles(dir, files, own); err != nil {
		return nil, err
	}
	for _, f := range files {
		own.add(f.name, f.hash)
	}
	// The record goes first, so that an update that is cut short can be run again.
	files = slices.Insert(files, 0, outputOf(recordFile, own.marshal()))

	update := &Update{}
	for _, f := range files {
		if err := update.add(filepath.Join(dir, f.name), f.content); err != nil {
			update.discard()
			return nil, err
		}
	}
	return update, nil
}

// Commit puts the new files in place of the old.
func (u *Update) Commit() error {
	defer u.discard()
	for _, r := range u.replacements {
		if err := r.Commit(); err != nil {
			return err
		}
	}
	return nil
}

func (u *Update) add(target string, content io.Reader) error {
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	r, err := scratch.Prepare(target, func(f *os.File) error {
		_, err := io.Copy(f, content)
		return err
	})
	if err == nil {
		u.replacements = append(u.replacements, r)
	}
	return err
}

func (u *Update) discard() {
	for _, r := range u.replacements {
		r.Discard()
	}
}

// An output is a file that a site's folder should have.
type output struct {
	name, hash string
	content    io.Reader
	isDocument bool
}

func outputOf(name string, data []byte) output {
	return output{name: name, hash: newAsset(data).hash, content: bytes.NewReader(data)}
}

// outputs returns the site's files, each after those that it refers to. So the
// offline list, which announces the new version, comes last.
func (s *Site) outputs(dir string) ([]output, error) {
	var files []output
	for _, d := range s.documents {
		hash, err := hashOf(d.reader())
		if err != nil {
			return nil, err
		}
		files = append(files, output{d.path(), hash, d.reader(), true})
	}
	names, err := s.page.names()
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		a, err := s.file(name)
		if err != nil {
			return nil, err
		}
		// The engines are most of the download, and few hosts compress them unasked.
		if path.Ext(name) == ".wasm" {
			files = append(files, outputOf(name+".gz", a.gzipped()))
		}
		files = append(files, outputOf(name, a.data))
	}
	list, err := jsonAsset(listing{append(s.listing().Documents, hostedElsewhere(dir)...)})
	if err != nil {
		return nil, err
	}
	offline, err := s.file(offlineFile)
	if err != nil {
		return nil, err
	}
	return append(files, outputOf(documentsFile, list.data), outputOf(offlineFile, offline.data)), nil
}

// hostedElsewhere returns the entries that the owner of the site in dir has added to its list.
func hostedElsewhere(dir string) []listedDocument {
	old, _ := readListing(dir)
	return slices.DeleteFunc(old.Documents, func(d listedDocument) bool {
		address, err := url.Parse(d.URL)
		return err != nil || address.Host == ""
	})
}

// changedFiles drops the files that dir has already. It fails if any other
// would replace a file that is not in own.
func changedFiles(dir string, files []output, own record) ([]output, error) {
	var changed []output
	var foreign []string
	for _, f := range files {
		target := filepath.Join(dir, f.name)
		if _, err := os.Lstat(target); errors.Is(err, fs.ErrNotExist) {
			changed = append(changed, f)
			continue
		}
		switch hash, err := hashOfFile(target); {
		case err != nil:
			return nil, err
		case hash == f.hash && (f.isDocument || own.has(f.name, hash)):
		case own.has(f.name, hash):
			changed = append(changed, f)
		default:
			foreign = append(foreign, f.name)
		}
	}
	if len(foreign) > 0 {
		return nil, foreignError(dir, foreign...)
	}
	return changed, nil
}

func foreignError(dir string, names ...string) error {
	const maxListed = 5
	list := strings.Join(names[:min(len(names), maxListed)], ", ")
	if len(names) > maxListed {
		list += fmt.Sprintf(" and %d more", len(names)-maxListed)
	}
	return fmt.Errorf("%s has files that copse did not write, or that were edited since, and the site would replace them: %s; "+
		"move them away, or name a new folder, which may be inside it", dir, list)
}

package members

import (
	"io/fs"
	"iter"
	"os"
	"path/filepath"

	"github.com/copse/copse/internal/input/filetype"
)

var (
	errSpecial = filetype.Refuse("a device, a pipe or a socket")
	errLoop    = filetype.Refuse("a link to a folder that holds it")
	errTwice   = filetype.Refuse("a second way to a folder that is read already")
)

// List returns the files at some paths, with those in each folder sorted by name.
// The names begin with the paths, unless there is just one and that is a folder. It
// fails only if a path itself cannot be read.
//
// Links are followed, but into no folder twice.
func List(paths ...string) ([]File, error) {
	l := lister{entered: map[string]bool{}}
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		name := filepath.ToSlash(path)
		if !info.IsDir() {
			l.add(name, path)
		} else if len(paths) == 1 {
			err := l.enter("", path)
			return filesOn(l.files), err
		} else if err := l.enter(name+"/", path); err != nil {
			l.fail(name, err)
		}
	}
	return filesOn(l.files), nil
}

type lister struct {
	files   []*diskFile
	entered map[string]bool // the folders that were named or linked to, by their paths without links
}

func (l *lister) add(name, path string) {
	l.files = append(l.files, &diskFile{File: File{Name: name}, path: path})
}

func (l *lister) fail(name string, err error) {
	l.files = append(l.files, &diskFile{File: File{Name: name, Err: withoutPath(err)}})
}

// enter lists a folder that was named or linked to.
func (l *lister) enter(prefix, path string) error {
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	for above := range ancestors(filepath.Dir(path)) {
		if above == target && above != path {
			return errLoop
		}
	}
	for above := range ancestors(target) {
		if l.entered[above] {
			return errTwice
		}
	}
	l.entered[target] = true
	return l.walk(prefix, target)
}

// ancestors yields a folder and all that hold it.
func ancestors(folder string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for yield(folder) && filepath.Dir(folder) != folder {
			folder = filepath.Dir(folder)
		}
	}
}

// walk lists a folder whose path has no links.
func (l *lister) walk(prefix, folder string) error {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		name := prefix + entry.Name()
		if err := l.visit(name, filepath.Join(folder, entry.Name()), entry); err != nil {
			l.fail(name, err)
		}
	}
	return err
}

func (l *lister) visit(name, path string, entry fs.DirEntry) error {
	switch {
	case entry.IsDir() && l.entered[path]:
		return errTwice
	case entry.IsDir():
		return l.walk(name+"/", path)
	case entry.Type().IsRegular():
		l.add(name, path)
		return nil
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return l.enter(name+"/", path)
	case !info.Mode().IsRegular():
		return errSpecial // opening a pipe would wait for ever
	}
	l.add(name, path)
	return nil
}

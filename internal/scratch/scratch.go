// Package scratch makes temporary files and folders, and remembers them so
// that an interrupted program can leave none behind.
package scratch

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

var (
	mu   sync.Mutex
	live = map[string]*os.File{} // by path; nil for a folder
)

// Abandon removes everything that is still temporary, and blocks all later
// calls to this package. It is for a program that is about to exit.
func Abandon() {
	mu.Lock() // and never unlock: nothing may be made or committed after this
	for path := range live {
		remove(path)
	}
}

// Remove removes a temporary file or folder, if it still is one.
func Remove(path string) {
	mu.Lock()
	defer mu.Unlock()
	remove(path)
}

func remove(path string) {
	f, ok := live[path]
	if !ok {
		return
	}
	if f != nil {
		_ = f.Close() // Windows removes no open file
	}
	_ = os.RemoveAll(path)
	delete(live, path)
}

func create(dir string, perm fs.FileMode) (*os.File, error) {
	mu.Lock()
	defer mu.Unlock()
	f, err := os.OpenFile(filepath.Join(dir, ".copse-"+rand.Text()), os.O_RDWR|os.O_CREATE|os.O_EXCL, perm)
	if err == nil {
		live[f.Name()] = f
	}
	return f, err
}

// File returns an empty file that only this user can read. Give its name to [Remove].
func File() (*os.File, error) {
	f, err := create(os.TempDir(), 0o600)
	if err != nil {
		return nil, &fs.PathError{Op: "create a temporary file in", Path: os.TempDir(), Err: errors.Unwrap(err)}
	}
	_ = os.Remove(f.Name()) // where an open file can lose its name, not even a crash leaves it behind
	return f, nil
}

// Dir returns a new folder in parent. Give it to [Remove].
func Dir(parent string) (string, error) {
	mu.Lock()
	defer mu.Unlock()
	dir, err := os.MkdirTemp(parent, ".copse-")
	if err == nil {
		live[dir] = nil
	}
	return dir, err
}

// Replace gives path what write puts in a file: all of it, or on any failure
// nothing. A file that is replaced keeps its permissions, and a symbolic link
// is followed.
func Replace(path string, write func(*os.File) error) error {
	r, err := Prepare(path, write)
	if err != nil {
		return err
	}
	defer r.Discard()
	return r.Commit()
}

// A Replacement is a file that is written, and ready to take the place of another.
type Replacement struct{ temporary, target string }

// Prepare does all of [Replace] but the last step, which is [Replacement.Commit].
func Prepare(path string, write func(*os.File) error) (Replacement, error) {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	f, err := create(filepath.Dir(target), 0o666)
	if err != nil {
		return Replacement{}, &fs.PathError{Op: "create", Path: path, Err: errors.Unwrap(err)}
	}
	if err := fill(f, target, write); err != nil {
		Remove(f.Name())
		if failed, ok := errors.AsType[*fs.PathError](err); ok && failed.Path == f.Name() {
			err = &fs.PathError{Op: failed.Op, Path: path, Err: failed.Err} // the temporary name means nothing to the user
		}
		return Replacement{}, err
	}
	return Replacement{f.Name(), target}, nil
}

// Commit puts the file in its place. On Windows, the one that it replaces must not be open.
func (r Replacement) Commit() error {
	mu.Lock()
	defer mu.Unlock()
	return os.Rename(r.temporary, r.target)
}

// Discard removes the file, unless it was committed.
func (r Replacement) Discard() { Remove(r.temporary) }

func fill(f *os.File, target string, write func(*os.File) error) error {
	if old, err := os.Stat(target); err == nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := write(f); err != nil {
		return err
	}
	// A full disk may show only now, and a rename must not reach the disk before the data does.
	if err := f.Sync(); err != nil {
		return err
	}
	return f.Close()
}

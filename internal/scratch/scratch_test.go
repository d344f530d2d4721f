package scratch

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writing(text string, result error) func(*os.File) error {
	return func(f *os.File) error {
		_, err := f.WriteString(text)
		return errors.Join(err, result)
	}
}

func wantFolder(t *testing.T, dir string, files int, name, content string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	data, err := os.ReadFile(filepath.Join(dir, name))
	must(t, err)
	if len(entries) != files || string(data) != content {
		t.Errorf("the folder has %v, and %s holds %q; want %d files and %q", entries, name, data, files, content)
	}
}

func TestAFailedReplaceLeavesTheOldFileAndNothingElse(t *testing.T) {
	dir, failure := t.TempDir(), errors.New("disk full")
	must(t, Replace(filepath.Join(dir, "a"), writing("old", nil)))
	if err := Replace(filepath.Join(dir, "a"), writing("new", failure)); !errors.Is(err, failure) {
		t.Errorf("got %v, want %v", err, failure)
	}
	wantFolder(t, dir, 1, "a", "old")
}

func TestReplaceFollowsALinkAndKeepsPermissions(t *testing.T) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "private"), nil, 0o600))
	must(t, os.Symlink("private", filepath.Join(dir, "link")))
	must(t, Replace(filepath.Join(dir, "link"), writing("new", nil)))

	wantFolder(t, dir, 2, "private", "new")
	info, err := os.Stat(filepath.Join(dir, "private"))
	must(t, err)
	if info.Mode() != 0o600 {
		t.Errorf("the mode became %v", info.Mode())
	}
}

func TestErrorsNameTheTargetAndNotTheTemporaryFile(t *testing.T) {
	dir := t.TempDir()
	for path, write := range map[string]func(*os.File) error{
		filepath.Join(dir, "absent", "a"): writing("", nil),
		filepath.Join(dir, "a"):           func(f *os.File) error { return f.Truncate(-1) },
	} {
		err := Replace(path, write)
		if _, ok := errors.AsType[*fs.PathError](err); !ok || !strings.Contains(err.Error(), path+":") {
			t.Errorf("Replace(%s) = %v", path, err)
		}
	}
}

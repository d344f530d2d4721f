// Package sample makes the page's large sample: a real tree of about a million
// nodes, from the source code that comes with Go.
package sample

import (
	"context"
	"io"
	"os"
	"path/filepath"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/goast"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/pack"
	"github.com/copse/copse/internal/scratch"
)

// packages are well known, written by hand, and together of the right size.
var packages = []string{
	"archive", "bufio", "bytes", "compress", "container", "context", "database", "encoding", "errors", "flag",
	"fmt", "go", "image", "index", "io", "log", "net/http", "regexp", "slices", "sort", "strings", "sync", "text", "time",
}

// Write writes to path the blob of the syntax trees of some packages in goroot.
func Write(path, goroot string) error {
	r, w := io.Pipe()
	defer r.Close()
	go func() { w.CloseWithError(goast.Write(w, os.DirFS(filepath.Join(goroot, "src")), packages...)) }()

	events, err := input.Open(r, input.Options{Strict: true})
	if err != nil {
		return err
	}
	return scratch.Replace(path, func(f *os.File) error {
		_, err := pack.Write(context.Background(), f, events, blob.Options{K: tree.DefaultK, Format: events.Format()})
		return err
	})
}

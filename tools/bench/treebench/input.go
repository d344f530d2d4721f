package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/core/xmlread"
)

func (b *bench) open(name string) (*os.File, error) {
	return os.Open(filepath.Join(b.corpus, name+".xml"))
}

// speedTree builds the tree of speedFile.
func (b *bench) speedTree(o tree.Options) (*tree.Tree, error) {
	f, err := b.open(speedFile)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return readTree(f, o)
}

// generatedTree builds the tree of a document from tools/generate.
func generatedTree(shape, nodes string) (*tree.Tree, error) {
	cmd := exec.CommandContext(context.Background(), "go", "run", "./tools/generate", "-shape", shape, "-nodes", nodes)
	cmd.Stderr = os.Stderr
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	t, err := readTree(out, tree.Options{})
	return t, errors.Join(err, cmd.Wait())
}

func readTree(xml io.Reader, o tree.Options) (*tree.Tree, error) {
	r, err := xmlread.NewReader(xml, xmlread.Options{})
	if err != nil {
		return nil, err
	}
	builder, err := tree.NewBuilder(o)
	for batch := new(event.Batch); err == nil; {
		if err = r.Next(batch); err == nil {
			err = builder.Feed(batch.Events)
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, err
	}
	return builder.Tree()
}

// bitsPerNode returns the size of a tree with all its directories.
func bitsPerNode(t *tree.Tree) float64 {
	bytes := 0
	for _, p := range t.Parts() {
		bytes += p.Bytes + p.IndexBytes
	}
	return 8 * float64(bytes) / float64(t.Len())
}

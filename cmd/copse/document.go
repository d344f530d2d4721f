package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/pack"
	"github.com/copse/copse/internal/scratch"
)

// A document is a FILE as a blob: its own bytes, or a temporary blob of its text.
type document struct {
	*inputFile
	format.Document
	packed *os.File
	bytes  *io.SectionReader
}

// withDocument opens a FILE for the length of a call to use.
func (a *app) withDocument(file string, use func(*document) error) error {
	d, err := a.openDocument(file)
	if err != nil {
		return err
	}
	defer d.close()
	return d.blame(use(d))
}

func (a *app) openDocument(file string) (*document, error) {
	in, err := a.openInput(file)
	if err != nil {
		return nil, err
	}
	d := &document{inputFile: in, bytes: in.random}
	if err := a.load(d); err != nil {
		d.close()
		return nil, in.blame(err)
	}
	return d, nil
}

func (a *app) load(d *document) (err error) {
	if !d.isBlob {
		if d.packed, err = scratch.File(); err != nil {
			return err
		}
		n, err := a.packText(d.packed, d.inputFile, packOptions{Options: blob.Options{K: tree.DefaultK}})
		if err != nil {
			return err
		}
		d.bytes = io.NewSectionReader(d.packed, 0, n)
	}
	doc, err := openBlob(d.bytes)
	if err != nil {
		return err
	}
	d.Document, err = formats.Of(doc)
	return err
}

func (d *document) close() {
	d.inputFile.close()
	if d.packed != nil {
		scratch.Remove(d.packed.Name())
	}
}

// openBlob is blob.Open for a file, whose size is known and shows a cut at once.
func openBlob(r *io.SectionReader) (*blob.Document, error) {
	doc, err := blob.Open(r)
	if err == nil && r.Size() < doc.Size() {
		return nil, fmt.Errorf("%w: it has %s of its %s bytes", blob.ErrTruncated, number(r.Size()), number(doc.Size()))
	}
	return doc, err
}

// packText writes the blob of an input that is not one yet, and reports what was wrong with it.
func (a *app) packText(dst io.WriterAt, in *inputFile, o packOptions) (int64, error) {
	bar := a.progress("Packing")
	bar.inBytes = true
	defer bar.end()

	events, err := input.Open(in.metered(bar), input.Options{Strict: o.strict, Member: a.member})
	if err != nil {
		return 0, err
	}
	if members := events.Members(); len(members) > 1 && a.member == "" {
		a.diagnose(in.name, note, describeChoice(members))
	}
	o.Format = events.Format()
	n, err := pack.Write(context.Background(), dst, events, o.Options)
	if err != nil {
		return 0, err
	}
	bar.end()
	a.warn(in.name, events.Report())
	return n, nil
}

// describeChoice says which of a zip's members, largest first, is read.
func describeChoice(members []input.Member) string {
	const maxListed = 5
	var others []string
	for _, m := range members[1:min(len(members), 1+maxListed)] {
		others = append(others, m.Name)
	}
	if len(members) > 1+maxListed {
		others = append(others, "...")
	}
	return fmt.Sprintf("reading %s, the largest of %s XML files; --member chooses another (%s)",
		members[0].Name, number(len(members)), strings.Join(others, ", "))
}

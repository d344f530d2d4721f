package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/folderread"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/inplace"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/decoded"
	"github.com/copse/copse/internal/input/members"
	"github.com/copse/copse/internal/pack"
	"github.com/copse/copse/internal/scratch"
)

// A document is an open FILE: a blob, a text that is read in place, or else a
// temporary blob of its text.
type document struct {
	*inputFile
	format.Document
	packed *os.File
	bytes  *io.SectionReader // of the blob, if there is one

	// reopen returns the same document for another goroutine.
	reopen func() (format.Document, error)
}

// withDocument opens a FILE for the length of a call to use.
func (a *app) withDocument(file string, use func(*document) error) error {
	return a.with([]string{file}, a.load, use)
}

// withBlob is withDocument for a command that is about the blob itself.
func (a *app) withBlob(file string, use func(*document) error) error {
	return a.with([]string{file}, a.loadBlob, use)
}

func (a *app) with(files []string, load, use func(*document) error) error {
	d, err := a.openDocument(files, load)
	if err != nil {
		return err
	}
	defer d.close()
	return d.blame(use(d))
}

func (a *app) openDocument(files []string, load func(*document) error) (*document, error) {
	in, err := a.openInput(files...)
	if err != nil {
		return nil, err
	}
	d := &document{inputFile: in, bytes: in.random}
	if err := load(d); err != nil {
		d.close()
		return nil, in.blame(err)
	}
	return d, nil
}

// load reads a FILE in place if it can.
func (a *app) load(d *document) error {
	var index pack.Memory
	text, err := a.readPlain(d.inputFile, "Reading", false, func(r *inplace.Reader, _ inplace.Text) error {
		_, err := r.WriteIndex(&index, blob.Options{K: tree.DefaultK})
		return err
	})
	if errors.Is(err, format.ErrNotResumable) {
		return a.loadBlob(d)
	} else if err != nil {
		return err
	}
	d.reopen = func() (format.Document, error) { return inplace.Open(&index, text.File, text.Size) }
	d.Document, err = d.reopen()
	return err
}

// readPlain has use read a FILE on all cores, and reports what was wrong with it.
// It returns [format.ErrNotResumable] if the FILE must be read as a stream.
func (a *app) readPlain(in *inputFile, doing string, strict bool, use func(*inplace.Reader, inplace.Text) error) (inplace.Text, error) {
	if in.random == nil {
		return inplace.Text{}, format.ErrNotResumable
	}
	text, ok := input.Plain(in.random, a.inputOptions(strict))
	if !ok {
		return text, format.ErrNotResumable
	}
	bar := a.progress(doing)
	bar.inBytes = true
	defer bar.end()

	r := inplace.NewReader(text, inplace.NewPool(text, runtime.GOMAXPROCS(0)))
	r.Progress = func(done int64) { _ = bar.set(done, text.Size) }
	if err := use(r, text); err != nil {
		return text, err
	}
	bar.end()
	a.warn(in, r.Report())
	return text, nil
}

func (a *app) inputOptions(strict bool) input.Options {
	return input.Options{Strict: strict, Member: a.member, All: a.all, From: a.from.Format, Encoding: string(a.encoding), Ahead: true}
}

func (a *app) loadBlob(d *document) (err error) {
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
	d.reopen = func() (format.Document, error) {
		doc, err := openBlob(d.bytes)
		if err != nil {
			return format.Document{}, err
		}
		return formats.Of(doc)
	}
	d.Document, err = d.reopen()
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
func (a *app) packText(dst io.WriterAt, in *inputFile, o packOptions) (size int64, err error) {
	_, err = a.readPlain(in, "Packing", o.strict, func(r *inplace.Reader, text inplace.Text) (err error) {
		o.Format = text.Format.Name()
		size, err = pack.Write(context.Background(), dst, r, o.Options)
		return err
	})
	if errors.Is(err, format.ErrNotResumable) {
		return a.packStream(dst, in, o) // the same bytes go over any that were written
	}
	return size, err
}

func (a *app) packStream(dst io.WriterAt, in *inputFile, o packOptions) (int64, error) {
	bar := a.progress("Packing")
	bar.inBytes = true
	defer bar.end()

	events, err := a.readStream(in, bar, o.strict)
	if err != nil {
		return 0, err
	}
	o.Format = events.Format()
	n, err := pack.Write(context.Background(), dst, events, o.Options)
	if err != nil {
		return 0, err
	}
	bar.end()
	a.warn(in, events.Report())
	return n, nil
}

// A stream is the events of one file or of many.
type stream interface {
	event.Reader
	Format() string
}

func (a *app) readStream(in *inputFile, bar *progress, strict bool) (stream, error) {
	o := a.inputOptions(strict)
	if in.listed != nil {
		return folderread.New(members.OfFiles(in.listed, o, bar.show), decoded.Options{Strict: strict}), nil
	}
	one, many, err := members.Open(in.metered(bar), o)
	switch {
	case err != nil:
		return nil, err
	case many != nil:
		return folderread.New(many, decoded.Options{Strict: strict}), nil
	case len(one.Members()) > 1 && a.member == "":
		a.diagnose(in.name, note, describeChoice(one.Members(), one.Format()))
	}
	return one, nil
}

// describeChoice says which of a zip's members, largest first, is read.
func describeChoice(members []input.Member, formatName string) string {
	const maxListed = 5
	var others []string
	for _, m := range members[1:min(len(members), 1+maxListed)] {
		others = append(others, m.Name)
	}
	if len(members) > 1+maxListed {
		others = append(others, "...")
	}
	return fmt.Sprintf("reading %s, the largest of %s %s files; --member chooses another (%s)",
		members[0].Name, number(len(members)), strings.ToUpper(formatName), strings.Join(others, ", "))
}

package main

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/scratch"
)

// stdio is the name of standard input as a FILE, and of standard output as an OUT.
const stdio = "-"

// An inputError says which FILE an error is about.
type inputError struct {
	file string
	err  error
}

func (e *inputError) Error() string { return e.file + ": " + e.err.Error() }
func (e *inputError) Unwrap() error { return e.err }

// An inputFile is an open FILE.
type inputFile struct {
	name   string // as the user gave it
	file   *os.File
	info   fs.FileInfo
	isBlob bool

	// One of these is set. A blob is always read at random.
	random *io.SectionReader
	stream io.Reader

	spool *os.File // a temporary copy of a blob or zip that came through a pipe
}

func (a *app) openInput(name string) (*inputFile, error) {
	in := &inputFile{name: name, file: os.Stdin}
	if name != stdio {
		var err error
		if in.file, err = os.Open(name); err != nil {
			return nil, in.blame(err)
		}
	} else if isTerminal(os.Stdin) {
		return nil, usagef("- is standard input, but that is a terminal; pipe a file in")
	}
	if err := in.sniff(); err != nil {
		in.close()
		return nil, in.blame(err)
	}
	if in.isBlob && a.member != "" {
		in.close()
		return nil, in.blame(errors.New("a member was named, but the file is a blob and not a zip"))
	}
	if in.isBlob && a.encoding != "" {
		in.close()
		return nil, in.blame(errors.New("an encoding was named, but the file is a blob, whose text is decoded already"))
	}
	return in, nil
}

func (in *inputFile) sniff() (err error) {
	if in.info, err = in.file.Stat(); err != nil {
		return err
	}
	if in.info.IsDir() {
		return errors.New("this is a folder; name a file in it")
	}
	// Standard input may be a file of which the shell has read a part. Files
	// such as those in /proc have content but no size.
	start, err := in.file.Seek(0, io.SeekCurrent)
	if err == nil && in.info.Mode().IsRegular() && in.info.Size() > start {
		in.random = io.NewSectionReader(in.file, start, in.info.Size()-start)
	}

	const sniffSize = 16
	buffered := bufio.NewReaderSize(in.file, sniffSize)
	prefix, err := buffered.Peek(sniffSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	switch in.isBlob = blob.Is(prefix); {
	case in.random != nil:
		return nil
	case in.isBlob || bytes.HasPrefix(prefix, []byte("PK")): // a zip's directory is at its end
		return in.copyToSpool(buffered)
	}
	in.stream = buffered
	return nil
}

func (in *inputFile) copyToSpool(r io.Reader) (err error) {
	if in.spool, err = scratch.File(); err != nil {
		return err
	}
	n, err := io.Copy(in.spool, r)
	in.random = io.NewSectionReader(in.spool, 0, n)
	return err
}

func (in *inputFile) close() {
	_ = in.file.Close()
	if in.spool != nil {
		scratch.Remove(in.spool.Name())
	}
}

// blame marks err as a fault of this input, unless it is about another file.
func (in *inputFile) blame(err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		if failed.Path != in.name && (in.name != stdio || failed.Path != os.Stdin.Name()) {
			return failed
		}
		err = failed.Err
	}
	if err == nil {
		return nil
	}
	return &inputError{in.name, err}
}

// extensions matches the end of a name such as a.xml.gz or a.xml.copse. It
// leaves the "3.0" of Gtk-3.0.gir alone.
var extensions = regexp.MustCompile(`(?i)(\.xml)?\.copse$|(\.[a-z][a-z0-9]*)?(\.(gz|bz2|xz|lzma|zst|zstd|zip))*$`)

// stem returns a FILE's name, less its folder and extensions.
func stem(file string) string {
	if file == stdio {
		return "stdin"
	}
	base := filepath.Base(file)
	if end := extensions.FindStringIndex(base)[0]; end > 0 {
		return base[:end]
	}
	return base
}

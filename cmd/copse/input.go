package main

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/internal/folderread"
	"github.com/copse/copse/internal/input/filetype"
	"github.com/copse/copse/internal/input/members"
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

// An inputFile is an open FILE, or several that are read as one folder.
type inputFile struct {
	name   string // as the user gave it; empty for several
	file   *os.File
	info   fs.FileInfo
	isBlob bool

	// One of these is set. A blob is always read at random.
	random *io.SectionReader
	stream io.Reader
	listed []members.File

	spool *os.File // a temporary copy of a blob, zip or 7z that came through a pipe
}

func (a *app) openInput(names ...string) (*inputFile, error) {
	if a.all && a.member != "" {
		return nil, usagef("give only one of --all and --member")
	}
	name := names[0]
	if len(names) > 1 || isFolder(name) {
		return a.listInput(names)
	}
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

func isFolder(name string) bool {
	info, err := os.Stat(name)
	return name != stdio && err == nil && info.IsDir()
}

// listInput opens a folder, or several FILEs.
func (a *app) listInput(names []string) (in *inputFile, err error) {
	if slices.Contains(names, stdio) {
		return nil, usagef("standard input cannot be one of several files")
	}
	if in = new(inputFile); len(names) == 1 {
		in.name = names[0]
	}
	if a.member != "" {
		return nil, in.blame(errors.New("a member was named, but only a zip has members to choose from"))
	}
	if in.listed, err = members.List(names...); err == nil && len(in.listed) == 0 {
		err = errors.New("the folder has no files")
	}
	return in, in.blame(err)
}

// nameOf returns what messages call a file in the input or, given "", the input itself.
func (in *inputFile) nameOf(file string) string {
	if in.name == "" || file == "" {
		return cmp.Or(in.name+file, "copse")
	}
	return strings.TrimRight(in.name, "/") + "/" + file
}

func (in *inputFile) sniff() (err error) {
	if in.info, err = in.file.Stat(); err != nil {
		return err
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
	case in.isBlob || bytes.HasPrefix(prefix, []byte("PK")) || filetype.WrappingOf(prefix) == filetype.SevenZip:
		// An archive's directory is at its end.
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
	_ = in.file.Close() // which may be nil
	if in.spool != nil {
		scratch.Remove(in.spool.Name())
	}
}

// blame marks err as a fault of this input, unless it is about another file.
func (in *inputFile) blame(err error) error {
	if failed, ok := errors.AsType[*folderread.FileError](err); ok {
		return &inputError{in.nameOf(failed.File), failed.Err}
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		if in.name == "" && failed.Op == "stat" {
			return &inputError{failed.Path, failed.Err}
		}
		if failed.Path != in.name && (in.name != stdio || failed.Path != os.Stdin.Name()) {
			return failed
		}
		err = failed.Err
	}
	if err == nil {
		return nil
	}
	return &inputError{in.nameOf(""), err}
}

// extensions matches the end of a name such as a.xml.gz or a.xml.copse. It
// leaves the "3.0" of Gtk-3.0.gir alone.
var extensions = regexp.MustCompile(`(?i)(\.xml)?\.copse$|(\.[a-z][a-z0-9]*)?(\.(gz|bz2|xz|lzma|zst|zstd|zip|7z))*$`)

// stem returns a FILE's name, less its folder and extensions.
func stem(file string) string {
	if file == stdio {
		return "stdin"
	}
	if whole, err := filepath.Abs(file); err == nil && isFolder(file) {
		return filepath.Base(whole)
	}
	base := filepath.Base(file)
	if end := extensions.FindStringIndex(base)[0]; end > 0 {
		return base[:end]
	}
	return base
}

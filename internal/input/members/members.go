// Package members reads the files of a folder or an archive, one after another.
//
// Each is taken out of its own compression and encoding, and one that is an archive
// is read as a folder. A file that cannot be read comes with the cause, and stops
// nothing. The package writes no file, so a name can do no harm.
package members

import (
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/container"
	"github.com/copse/copse/internal/input/decoded"
	"github.com/copse/copse/internal/input/filetype"
)

const (
	maxNesting = 4 // of archives in one another

	// worthAhead is the size from which a file is decompressed on another core.
	worthAhead = 256 << 10

	// lost is the name of the member that stands for the rest of a broken archive.
	lost = "…"
)

var errNesting = fmt.Errorf("it is an archive inside %d others, which is the limit", maxNesting)

// Open is [input.Open] for a file that may hold many. It returns members for a tar
// or a 7z, and for a zip with [input.Options.All]. Otherwise it returns a reader.
func Open(r io.Reader, o input.Options) (one *input.Reader, many decoded.Members, err error) {
	stream, many, err := Unwrap(r, o, o.Container())
	if stream != nil {
		one, err = input.NewReader(stream, o)
	}
	return one, many, err
}

// Unwrap is [Open] for a caller that wants a lone document's bytes, and not its events.
// The file's outermost layers are taken off as c says.
func Unwrap(r io.Reader, o input.Options, c container.Options) (one *container.Stream, many decoded.Members, err error) {
	if err := input.CheckEncoding(o.Encoding); err != nil {
		return nil, nil, err
	}
	w := newWalker(o)
	w.budget = new(budget)
	c.Meter = w.budget.spending
	stream, err := container.Open(w.budget.earning(r), c)
	if err != nil {
		return nil, nil, o.Explain(err)
	}
	if stream.Archive == filetype.Bare {
		w.budget.lift()
		return stream, nil, nil
	}
	if err := w.enter(stream, ""); err != nil {
		return nil, nil, o.Explain(err)
	}
	return nil, w, nil
}

// A walker is the members of some files and archives.
type walker struct {
	options input.Options
	table   decoded.Table
	peeker  *decoded.Peeker
	files   container.Entries // that are in no archive; nil if all is one archive
	open    []archive         // the innermost last
	budget  *budget           // of the outermost file
}

type archive struct {
	prefix string // of its members' names
	next   container.Entries
}

func newWalker(o input.Options) *walker {
	o.Member, o.All = "", true
	return &walker{options: o, table: o.Table(), peeker: new(decoded.Peeker)}
}

func (w *walker) Next() (decoded.Member, error) {
	for {
		e, err := w.nextEntry()
		if err != nil {
			return decoded.Member{}, err
		}
		m := decoded.Member{Name: e.Name, Size: e.Size, Err: e.Err}
		if m.Err == nil {
			m.Text, m.Err = w.read(e)
		}
		m.Err = w.options.Explain(m.Err)
		if entered := m.Err == nil && m.Source == nil; !entered {
			return m, nil
		}
	}
}

// nextEntry returns the next file of the innermost archive that has one, under its full name.
func (w *walker) nextEntry() (container.Entry, error) {
	for len(w.open) > 0 {
		a := w.open[len(w.open)-1]
		e, err := container.Entry{}, w.budget.spend(entryCost)
		if err == nil {
			e, err = a.next()
		}
		if err == nil {
			e.Name, e.Content = a.prefix+clean(e.Name), w.budget.spending(e.Content)
			return e, nil
		}
		w.open = w.open[:len(w.open)-1]
		_, damaged := errors.AsType[*format.DamageError](err)
		switch {
		case errors.Is(err, io.EOF):
			continue
		case errors.Is(err, errExpansion):
			w.open = nil
		case !damaged && len(w.open) == 0 && w.files == nil:
			return e, err // of the caller's own reader
		}
		return container.Entry{Member: container.Member{Name: a.prefix + lost}, Err: fmt.Errorf("%w; any further files in it are lost", err)}, nil
	}
	if w.files == nil {
		return container.Entry{}, io.EOF
	}
	e, err := w.files()
	if strings.HasPrefix(e.Name, "/") { // as the user named it
		e.Name = "/" + clean(e.Name)
	} else {
		e.Name = clean(e.Name)
	}
	return e, err
}

// read returns the text of a file. If that is an archive, it enters it and returns none.
func (w *walker) read(e container.Entry) (decoded.Text, error) {
	// These often begin with a tag.
	if extension := path.Ext(e.Name); extension == ".md" || extension == ".dtd" {
		return decoded.Text{}, filetype.Refuse("a " + extension + " file")
	}
	content := e.Content
	if w.options.Encoding == "" {
		if text, ok := w.peeker.Peek(content, w.table); ok {
			return text, nil
		}
		if !rewind(content) {
			content = w.peeker
		}
	}
	options := w.options.Container()
	options.Ahead = options.Ahead && len(w.open) == 0 && e.Size >= worthAhead // nothing else may read an archive meanwhile
	if len(w.open) == 0 {
		w.budget = new(budget)
		content = w.budget.earning(content)
	}
	options.Meter = w.budget.spending
	stream, err := container.Open(content, options)
	if options.Ahead || err == nil && stream.Archive != filetype.Bare {
		w.peeker = new(decoded.Peeker) // the last may be read while the next file is
	}
	switch {
	case err != nil:
		return decoded.Text{}, err
	case stream.Archive != filetype.Bare:
		return decoded.Text{}, w.enter(stream, e.Name+"/")
	}
	return input.Decode(stream, e.Name, w.options)
}

// rewind reports whether it could take r back to its start. A zip is then read where it lies.
func rewind(r io.Reader) bool {
	seeker, ok := r.(io.Seeker)
	if !ok {
		return false
	}
	_, err := seeker.Seek(0, io.SeekStart)
	return err == nil
}

// enter makes an archive's files the next to be read.
func (w *walker) enter(stream *container.Stream, prefix string) error {
	if len(w.open) == maxNesting {
		return errNesting
	}
	entries, err := entriesOf(stream, w.budget)
	if err == nil {
		w.open = append(w.open, archive{prefix, entries})
	}
	return err
}

func entriesOf(stream *container.Stream, b *budget) (container.Entries, error) {
	if stream.Archive == filetype.Tar {
		return tarEntries(stream), nil
	}
	file, err := stream.File()
	if err != nil {
		return nil, err
	}
	if stream.Archive == filetype.Zip {
		return container.ZipEntries(file)
	}
	return sevenZipEntries(file, b)
}

// clean returns a name as [decoded.Member] promises it.
func clean(name string) string {
	name = strings.ToValidUTF8(name, "\uFFFD")
	if name != "" && name[0] != '/' && name != "." && path.Clean(name) == name {
		return name
	}
	parts := slices.DeleteFunc(strings.Split(name, "/"), func(part string) bool { return part == "" || part == "." })
	if len(parts) == 0 {
		return "(no name)"
	}
	return strings.Join(parts, "/")
}

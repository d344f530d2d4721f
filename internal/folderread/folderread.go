// Package folderread turns the files of a folder or an archive into the events of one
// document, whose format is [format.FolderFormat].
//
// Folders follow from the files' names. A file that cannot be read is a node too, with
// the cause, and one that fails half way keeps what came before.
package folderread

import (
	"errors"
	"io"
	"strings"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/input/decoded"
)

// A batch ends at the first chance after it has this much.
const (
	batchEvents = 16 << 10
	batchText   = 128 << 10
)

// A FileError says which file stopped a strict reader.
type FileError struct {
	File string
	Err  error
}

func (e *FileError) Error() string { return e.File + ": " + e.Err.Error() }
func (e *FileError) Unwrap() error { return e.Err }

// A Reader is an [event.Reader] of many files. It needs no closing, and is not safe
// for concurrent use.
type Reader struct {
	members decoded.Members
	options decoded.Options
	read    int64 // bytes of text, if there is a limit

	out    *event.Batch
	nodes  int // begun so far
	labels labelTable
	names  namer
	lexers []*lexer
	file   file // the last to begin

	report event.Report
	listed map[string]int // how many warnings of each kind have been offered to it

	truncated bool
	err       error
}

// New returns a reader of some files. The limit in o is of them all together. In strict
// mode a file that cannot be read ends the reading with a [*FileError], unless it is
// plainly no document.
func New(members decoded.Members, o decoded.Options) *Reader {
	return &Reader{members: members, options: o, report: event.Report{Counts: map[string]int{}}, listed: map[string]int{}}
}

// Format returns the name of the document's format, which its blob must be given.
func (*Reader) Format() string { return format.FolderFormat }

// Truncated reports whether the limit has left something unread.
func (r *Reader) Truncated() bool { return r.truncated }

// Next replaces the contents of b with the next events. After the last batch it
// leaves b empty and returns [io.EOF].
func (r *Reader) Next(b *event.Batch) error {
	if b.Reset(); r.err != nil {
		return r.err
	}
	if r.out = b; r.nodes == 0 {
		format.AddShift(b, 1, false)
		r.open(format.RootLabel)
	}
	for r.err == nil && len(b.Events) < batchEvents && len(b.Text) < batchText {
		if r.file.events != nil {
			r.err = r.readOn()
		} else {
			r.err = r.nextFile()
		}
	}
	if r.err == nil || errors.Is(r.err, io.EOF) {
		return nil
	}
	b.Reset()
	return r.err
}

// nextFile begins the next file, or else ends the document and returns [io.EOF].
func (r *Reader) nextFile() error {
	if r.truncated {
		return r.finish()
	}
	m, err := r.members.Next()
	switch {
	case errors.Is(err, io.EOF) && r.nodes == 1:
		return errors.New("there are no files in it")
	case errors.Is(err, io.EOF):
		return r.finish()
	case err != nil:
		return err
	}
	path, name, left, entered := r.names.place(m.Name)
	r.close(left)
	for _, folder := range entered {
		r.open(format.FolderLabel)
		r.leaf(format.NameLabel, folder)
	}
	r.file = file{path: path, name: name, node: r.nodes}
	if m.Err != nil {
		return r.fail(m.Err)
	}
	r.begin(m.Text)
	return nil
}

func (r *Reader) finish() error {
	r.close(len(r.names.open) + 1)
	return io.EOF
}

func (r *Reader) open(label string) {
	r.out.Events = append(r.out.Events, event.New(event.Open, r.labels.of(event.Name{Text: label}, r.out)))
	r.nodes++
}

func (r *Reader) close(nodes int) {
	for range nodes {
		r.out.Events = append(r.out.Events, event.New(event.Close, 0))
	}
}

// leaf adds a value that is no part of any file's text, and so has no lines.
func (r *Reader) leaf(label, value string) {
	b := r.out
	b.Events = append(b.Events, event.New(event.Leaf, r.labels.of(event.Name{Text: label, Valued: true}, b)))
	b.Lengths, b.Text = append(b.Lengths, uint32(len(value))), append(b.Text, value...)
	format.AddShift(b, -strings.Count(value, "\n"), true)
	r.nodes++
}

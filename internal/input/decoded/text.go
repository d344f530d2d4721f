// Package decoded holds text that is out of its compression and its encoding, and
// tells its format. It links no decompressor and no code page, so that the page's
// packer need not.
package decoded

import (
	"slices"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
)

// A Text is a document that is ready for its format's reader.
type Text struct {
	Format format.Format
	Source Source
}

// A Source is a [format.Source] that may have been decoded against its declaration.
type Source interface {
	format.Source

	// Conflict returns what is wrong with the declared encoding, judging by the
	// bytes read so far, and what was done about it. They are "" if nothing is.
	Conflict() (cause, remedy string)
}

// Warning returns the warning that the text so far is not in its declared encoding.
// That may be found out late, but the fault is the declaration's.
func (t Text) Warning() (w event.Warning, ok bool) {
	cause, remedy := t.Source.Conflict()
	if cause == "" {
		return w, false
	}
	return event.Warning{Kind: format.WrongEncoding, Message: cause + "; " + remedy, Line: 1, Column: 1}, true
}

// Options say how a [Text] is read. The zero value reads all of it, leniently.
type Options struct {
	// Strict stops at the first breach of the format's standard, with a
	// [*format.SyntaxError].
	Strict bool

	// Limit, if positive, ends the document after that many bytes of text, and
	// closes what is open without a warning. It is for previews.
	Limit int64
}

// A Reader is an [event.Reader] of one text.
type Reader struct {
	text   Text
	events event.Reader
	limit  *limited
	strict bool
	err    error // found before the format's reader began
}

// NewReader returns a reader of the events in t.
func NewReader(t Text, o Options) *Reader {
	r := &Reader{text: t, strict: o.Strict}
	if o.Limit > 0 {
		r.limit = &limited{Source: t.Source, left: o.Limit}
		t.Source = r.limit
	}
	r.events = t.Format.NewReader(t.Source, format.ReadOptions{Strict: o.Strict})
	if cause, _ := t.Source.Conflict(); cause != "" && o.Strict {
		r.err = &format.SyntaxError{Line: 1, Column: 1, Message: cause}
	}
	return r
}

// Next replaces the contents of b with the next events. After the last batch
// it leaves b empty and returns [io.EOF].
func (r *Reader) Next(b *event.Batch) error {
	if r.err != nil {
		b.Reset()
		return r.err
	}
	return r.events.Next(b)
}

// Report returns the warnings about the text read so far.
func (r *Reader) Report() event.Report {
	report := r.events.Report()
	if w, ok := r.text.Warning(); ok && !r.strict {
		report.Warnings = slices.Insert(report.Warnings, 0, w)
		if report.Counts == nil {
			report.Counts = map[string]int{}
		}
		report.Counts[w.Kind]++
	}
	return report
}

// Format returns the name of the document's format, which its blob must be given.
func (r *Reader) Format() string { return r.text.Format.Name() }

// Truncated reports whether [Options.Limit] has left part of the text unread.
func (r *Reader) Truncated() bool { return r.limit != nil && r.limit.truncated }

// A limited is a source that ends with [format.ErrTruncated] if it is too long.
type limited struct {
	Source
	left      int64
	truncated bool
}

func (l *limited) Read(p []byte) (int, error) {
	if l.truncated {
		return 0, format.ErrTruncated
	}
	n, err := l.Source.Read(p)
	if int64(n) > l.left {
		n, err, l.truncated = int(l.left), format.ErrTruncated, true
	}
	l.left -= int64(n)
	return n, err
}

package folderread

import (
	"fmt"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
)

// The limits on the labels of all files together, which are those of one XML file.
const (
	maxLabels     = 4_000_000
	maxLabelBytes = 128 << 20
)

// A labelTable numbers the document's labels.
type labelTable struct {
	numbers map[event.Name]event.Label
	bytes   int
}

// of returns the number of a label. If that is new, it adds the label to b.
func (t *labelTable) of(name event.Name, b *event.Batch) event.Label {
	label, ok := t.numbers[name]
	if !ok {
		if t.numbers == nil {
			t.numbers = map[event.Name]event.Label{}
		}
		label, t.bytes = event.Label(len(t.numbers)), t.bytes+len(name.Text)
		t.numbers[name], b.Names = label, append(b.Names, name)
	}
	return label
}

// A lexer is a format whose reader, with its buffers and its labels, serves one file after another.
type lexer struct {
	format.Format
	fileLabel string
	reader    event.Reader
	batch     event.Batch
	labels    []event.Label // the document's, by the reader's own
}

func (r *Reader) lexerOf(f format.Format) *lexer {
	for _, l := range r.lexers {
		if l.Name() == f.Name() {
			return l
		}
	}
	r.lexers = append(r.lexers, &lexer{Format: f, fileLabel: format.FileLabel + f.Name()})
	return r.lexers[len(r.lexers)-1]
}

// NewReader returns the same reader again, if that can be restarted.
func (l *lexer) NewReader(src format.Source, o format.ReadOptions) event.Reader {
	if old, ok := l.reader.(format.Restarter); ok {
		old.Restart(src)
	} else {
		l.reader, l.labels = l.Format.NewReader(src, o), l.labels[:0]
	}
	return l.reader
}

// discard drops a reader that has failed. It may have numbered labels that it never gave out.
func (l *lexer) discard() { l.reader = nil }

// learn numbers the labels that are new in the lexer's batch.
func (l *lexer) learn(t *labelTable, out *event.Batch) error {
	for _, name := range l.batch.Names {
		if _, known := t.numbers[name]; !known && (len(t.numbers) >= maxLabels || t.bytes >= maxLabelBytes) {
			return fmt.Errorf("the files have more than %d distinct names, or %d MB of them, which is the limit", maxLabels, maxLabelBytes>>20)
		}
		l.labels = append(l.labels, t.of(name, out))
	}
	return nil
}

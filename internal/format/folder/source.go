package folder

import (
	"bytes"
	"slices"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// Paint implements [format.Painter].
func (f *Format) Paint(b *format.Brush, t format.Token) {
	if painter, ok := f.owner(t.Role, t.Origin).(format.Painter); ok {
		painter.Paint(b, t)
		return
	}
	switch {
	case t.Role == format.File && t.Op == event.Open:
		b.Take(bytes.IndexByte(b.Text, '\n'), format.FileStyle)
	case t.Role == format.Fault, t.Role == format.Attribute:
		b.Take(len(b.Text)-len(bytes.TrimLeft(b.Text, " \t\r\n")), format.Punctuation)
		b.Take(len(bytes.TrimRight(b.Text, " \t\r\n")), format.NoteStyle)
	}
	b.Outer = t.Role.HasValue()
	b.Take(-1, format.Punctuation)
}

// NewSpeller implements [format.Painter]. The text is that of each file, under a line with its name.
func (f *Format) NewSpeller(doc format.Document, open []tree.Label) format.Speller {
	s := &speller{doc: doc, files: format.NewFiles(doc.Blob()), open: slices.Clone(open)}
	if len(open) > 0 {
		s.begin(open[len(open)-1], open)
	}
	return s
}

type speller struct {
	doc    format.Document
	files  *format.Files
	open   []tree.Label
	inner  format.Speller // of the file in hand, if its format has one
	inLine bool           // the last line has no end yet
	text   []byte
}

// begin takes up the file that a label belongs to.
func (s *speller) begin(label tree.Label, open []tree.Label) {
	s.inner = nil
	if origin := s.doc.Label(label).Origin; origin > 0 {
		if painter, ok := s.doc.FormatOf(origin).(format.Painter); ok {
			s.inner = painter.NewSpeller(s.doc, open)
		}
	}
}

func (s *speller) Spell(item *blob.Item) (text []byte, start int) {
	if text, start = s.spell(item); len(text) > 0 {
		s.inLine = text[len(text)-1] != '\n'
	}
	return text, start
}

func (s *speller) spell(item *blob.Item) (text []byte, start int) {
	label := item.Label
	switch n := len(s.open); {
	case item.Op == event.Open:
		s.open = append(s.open, label)
	case item.Op == event.Close && n > 0:
		label, s.open = s.open[n-1], s.open[:n-1]
	}
	switch name := s.doc.Name(label); {
	case item.Op == event.Space, item.Op == event.More, !format.IsFolderLabel(name):
		if s.inner == nil {
			return nil, 0
		}
		return s.inner.Spell(item)
	case name.Text == format.FolderLabel, name.Text == format.NameLabel:
		return nil, 0
	case name.Valued:
		s.endLine(nil)
		return append(s.text, item.Text...), len(s.text)
	case item.Op == event.Open:
		s.begin(label, []tree.Label{label})
		return []byte(heading(s.files.Path(item.Node))), 0
	case s.inner != nil:
		text, _ = s.inner.Spell(&blob.Item{Op: event.Close})
	}
	s.inner = nil
	s.endLine(text)
	return s.text, 0
}

// endLine sets s.text to some text and, if that leaves a line open, a line end.
func (s *speller) endLine(text []byte) {
	if s.text = append(s.text[:0], text...); len(text) == 0 && s.inLine || len(text) > 0 && text[len(text)-1] != '\n' {
		s.text = append(s.text, '\n')
	}
}

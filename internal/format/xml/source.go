package xml

import (
	"bytes"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

const whiteSpace = " \t\r\n"

// Paint implements [format.Painter].
func (Format) Paint(b *format.Brush, t format.Token) {
	switch {
	case t.Role == format.Element:
		paintTag(b, t.Op == event.Close)
	case t.Role == format.Attribute:
		paintAttribute(b, t)
	case t.Role == format.Text:
		b.Take(-1, format.TextStyle)
	case t.Partial:
		b.Take(-1, format.NoteStyle)
	default: // a remark, or the declaration before the first node
		b.Take(len(bytes.TrimRight(b.Text, whiteSpace)), format.NoteStyle)
	}
	b.Outer = t.Op != event.Open
	b.Take(-1, format.Punctuation)
}

// paintTag paints a start tag up to its attributes, or an end tag. One that is
// implied has no text, and one in an entity has at most the reference.
func paintTag(b *format.Brush, closes bool) {
	opening := "<"
	if closes {
		opening = "</"
	}
	if b.Has(opening) {
		b.Take(len(opening), format.Punctuation)
		b.Take(bytes.IndexAny(b.Text, whiteSpace+"/>"), format.NameStyle)
	}
	b.Take(bytes.IndexByte(b.Text, '>')+1, format.Punctuation)
}

func paintAttribute(b *format.Brush, t format.Token) {
	if t.Op == event.More {
		end := bytes.LastIndexAny(b.Text, `"'`)
		if t.Partial {
			end = -1
		}
		b.Take(end, format.ValueStyle)
		b.Take(1, format.Punctuation)
		return
	}
	b.Take(bytes.IndexAny(b.Text, whiteSpace+"=/>"), format.AttributeStyle)
	value, ok := bytes.CutPrefix(bytes.TrimLeft(b.Text, whiteSpace), []byte("="))
	if !ok {
		return
	}
	b.Take(len(b.Text)-len(bytes.TrimLeft(value, whiteSpace)), format.Punctuation)
	if !b.Has(`"`) && !b.Has("'") {
		b.Take(bytes.IndexAny(b.Text, whiteSpace+">"), format.ValueStyle)
		return
	}
	quote := b.Text[0]
	b.Take(1, format.Punctuation)
	b.Take(bytes.IndexByte(b.Text, quote), format.ValueStyle)
	b.Take(1, format.Punctuation)
}

// NewSpeller implements [format.Painter]. It writes no declaration, since the source may have had none.
func (Format) NewSpeller(doc format.Document, open []tree.Label) format.Speller {
	s := &speller{writer: writer{doc: doc.Blob()}}
	s.W = &s.text
	for _, label := range open {
		if doc.Label(label).Role == format.Element {
			s.open, s.inTag = append(s.open, label), true
		}
	}
	return s
}

type speller struct {
	writer
	text bytes.Buffer
}

func (s *speller) Spell(item *blob.Item) (text []byte, start int) {
	if item.Op == event.Open && item.Depth == 0 {
		return nil, 0
	}
	if s.inTag && (item.Op == event.Open || item.Op == event.Leaf) {
		start = len(">") // or the space before an attribute
	}
	s.text.Reset()
	_, _ = s.visit(item), s.Flush() // a bytes.Buffer takes all
	return s.text.Bytes(), start
}

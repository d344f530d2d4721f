package json

import (
	"bytes"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

// Paint implements [format.Painter].
func (Format) Paint(b *format.Brush, t format.Token) {
	switch {
	case t.Role == format.Text:
		b.Take(bytes.IndexAny(b.Text, "\r\n"), format.TextStyle)
	case t.Op == event.More:
		b.Take(stringEnd(b.Text, 0, '"'), format.ValueStyle)
	case t.Op == event.Close:
		if b.Has("}") || b.Has("]") {
			b.Take(1, format.Punctuation)
		}
	case t.Role != format.Root:
		if key := wordSize(b.Text); bytes.HasPrefix(b.Text[key+layoutSize(b.Text[key:]):], []byte(":")) {
			b.Take(key, format.NameStyle)
			paintLayout(b)
			b.Take(len(":"), format.Punctuation)
			paintLayout(b)
		}
		if style, ok := sourceStyles[t.Role]; ok {
			b.Take(wordSize(b.Text), style)
		}
	}
	for b.Outer = t.Op != event.Open; len(b.Text) > 0; b.Take(1, format.Punctuation) {
		paintLayout(b)
	}
}

var sourceStyles = map[format.Role]format.Style{
	format.String: format.ValueStyle, format.Number: format.NumberStyle,
	format.Boolean: format.KeywordStyle, format.Null: format.KeywordStyle,
}

func paintLayout(b *format.Brush) {
	for {
		b.Take(separatorsSize(b.Text), format.Punctuation)
		size := commentSize(b.Text)
		if b.Take(size, format.NoteStyle); size == 0 {
			return
		}
	}
}

// layoutSize returns the size of the white space, commas and comments that text begins with.
func layoutSize(text []byte) int {
	for size := 0; ; {
		size += separatorsSize(text[size:])
		comment := commentSize(text[size:])
		if size += comment; comment == 0 {
			return size
		}
	}
}

func separatorsSize(text []byte) int { return len(text) - len(bytes.TrimLeft(text, " \t\r\n,\x1E")) }

func commentSize(text []byte) int {
	if len(text) < 2 || text[0] != '/' || text[1] != '/' && text[1] != '*' {
		return 0
	}
	closer := "*/"
	if text[1] == '/' {
		closer = "\n"
	}
	_, after, _ := bytes.Cut(text[2:], []byte(closer))
	return len(text) - len(after)
}

// wordSize returns the size of the string, number or word that text begins with.
func wordSize(text []byte) int {
	if len(text) > 0 && (text[0] == '"' || text[0] == '\'') {
		return stringEnd(text, 1, text[0])
	}
	if size := bytes.IndexAny(text, " \t\r\n,:[]{}/"); size >= 0 {
		return size
	}
	return len(text)
}

// stringEnd returns the index after the quote that ends the string in which text[i] lies.
func stringEnd(text []byte, i int, quote byte) int {
	for ; i < len(text) && text[i] != quote; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return min(i+1, len(text))
}

// NewSpeller implements [format.Painter].
func (Format) NewSpeller(doc format.Document, open []tree.Label) format.Speller {
	s := &speller{writer: writer{doc: doc, open: []level{{kind: label.Member}}}}
	s.W = &s.text
	for _, l := range open {
		s.open = append(s.open, level{kind: label.Parse(doc.Name(l)).Type, begun: true})
	}
	return s
}

type speller struct {
	writer
	text bytes.Buffer
}

func (s *speller) Spell(item *blob.Item) (text []byte, start int) {
	s.text.Reset()
	_, _ = s.visit(item), s.Flush() // a bytes.Buffer takes all
	if text = s.text.Bytes(); item.Op == event.More {
		return text, 0
	}
	if item.Op == event.Leaf && s.leaf == label.Text { // it may look like layout
		return text, len(text) - len(item.Text)
	}
	return text, layoutSize(text)
}

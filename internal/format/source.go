package format

import (
	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// A Painter is a [Format] whose text can be shown in the Source view.
type Painter interface {
	// Paint has the brush cover all its text, which runs from the start of one mark
	// to the start of the next. It may be anything that the format's reader repairs.
	Paint(b *Brush, t Token)

	// NewSpeller returns a speller that begins anywhere in a document. open has the
	// innermost nodes that are open there, outermost first: all that it will close, and one more.
	NewSpeller(doc Document, open []tree.Label) Speller
}

// A Speller rebuilds the text of a blob. What it makes of the first few items may be wrong.
type Speller interface {
	// Spell returns the text that is due at an item, which is valid until the next
	// call, and the index at which the item's own begins. The rest is layout.
	Spell(item *blob.Item) (text []byte, start int)
}

// A Token says what some text stands for.
type Token struct {
	Op      event.Op // not Space
	Role    Role
	Origin  Origin
	Partial bool // its value goes on after the text
}

// A Stroke is a stretch of source text in one style.
type Stroke struct {
	Size  int
	Style Style
	Outer bool // it comes after the token's node, and belongs to the one round that
}

// A Brush turns text into strokes, from its start.
type Brush struct {
	Text    []byte // what is left
	Strokes []Stroke
	Outer   bool // for the strokes to come
}

// Take paints the next n bytes. If n is negative, as that of a failed search is, it paints all.
func (b *Brush) Take(n int, style Style) {
	if n < 0 || n > len(b.Text) {
		n = len(b.Text)
	}
	if n > 0 {
		b.Strokes, b.Text = append(b.Strokes, Stroke{n, style, b.Outer}), b.Text[n:]
	}
}

// Has reports whether s comes next.
func (b *Brush) Has(s string) bool { return len(b.Text) >= len(s) && string(b.Text[:len(s)]) == s }

package rows

// This file reads what a row shows besides names. That is asked for later, since it may have far to come.

import (
	"strings"
	"unicode/utf8"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/query"
)

// How many bytes are shown.
const (
	maxText      = 256  // of a name or a value
	maxParagraph = 2048 // of a text that has words
	maxGlimpsed  = 80   // of a value in a glimpse
	maxGlimpse   = 320  // of a whole glimpse, which is more than fills a line
	matchLead    = 80   // before a match
)

// MatchReach is how far into a value a match is sought, so that the next screen never waits long.
const MatchReach = 64 << 20

// A Value is as much of a node's value as a row shows.
type Value struct {
	Text string `json:"text"`
	Size int64  `json:"size,omitempty"` // of the whole in bytes, if Text is only part of it
	From int64  `json:"from,omitempty"` // where Text begins in the whole
	More bool   `json:"more,omitempty"` // the whole goes on after Text
}

// Value returns the beginning of a node's value.
func (v *Viewer) Value(node int) (Value, error) {
	if err := v.doc.CheckNode(node); err != nil {
		return Value{}, err
	}
	return v.read(node, 0, maxText)
}

// Excerpt is like [Viewer.Value], but gives up to a paragraph of a text. If q is
// not nil and first matches beyond that, it gives what surrounds the match instead.
func (v *Viewer) Excerpt(node int, q *query.Query) (value Value, err error) {
	defer tree.Recover(&err)
	if value, err = v.Value(node); err != nil || !value.More {
		return value, err
	}
	if v.doc.LabelOf(v.doc.Tree().Select(node)).Role == format.Text && hasWords(value.Text) {
		if value, err = v.read(node, 0, maxParagraph); err != nil || !value.More {
			return value, err
		}
	}
	if q == nil {
		return value, nil
	}
	match, err := q.FirstMatch(v.doc, node, MatchReach)
	if err != nil || match+matchLead <= int64(len(value.Text)) {
		return value, err
	}
	return v.read(node, match-matchLead, maxText)
}

// hasWords tells prose from such as base64, of which more would say no more.
func hasWords(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) || len(strings.Fields(text)) > len(text)/32
}

// read returns the whole characters among limit bytes of a value.
func (v *Viewer) read(node int, from int64, limit int) (value Value, err error) {
	text, err := v.doc.ReadValue(nil, node, from, limit+1)
	if err != nil {
		return Value{}, err
	}
	value.More, text = len(text) > limit, format.Head(text, limit)
	for ; from > 0 && len(text) > 0 && !utf8.RuneStart(text[0]); text = text[1:] {
		from++
	}
	if value.Text, value.From = string(text), from; value.More || from > 0 {
		value.Size, err = v.doc.ValueSize(node)
	}
	return value, err
}

// A Preview is what a closed row says of the nodes beneath it. Its pieces have their values as text.
type Preview struct {
	Pieces []format.Piece `json:"pieces,omitempty"`
	More   bool           `json:"more,omitempty"` // it is prose, and has only part of some text
}

// Preview returns a node's mixed content as prose, or else a glimpse of its first
// children. The query is as in [Viewer.Excerpt].
func (v *Viewer) Preview(node int, q *query.Query) (p Preview, err error) {
	defer tree.Recover(&err)
	if err := v.doc.CheckNode(node); err != nil {
		return Preview{}, err
	}
	y := layout{v.doc, v.doc.Tree(), Options{Prose: true}}
	l := y.line(y.at(node))
	if writer, ok := v.doc.Format.(format.ProseWriter); ok && l.prose {
		pieces, err := writer.AppendProse(nil, v.doc, l.root)
		if err != nil {
			return Preview{}, err
		}
		return v.fillProse(pieces, q)
	}
	if glimpser, ok := v.doc.Format.(format.Glimpser); ok && l.children > 0 {
		return v.fillGlimpse(glimpser.AppendGlimpse(nil, v.doc, l.root))
	}
	return Preview{}, nil
}

func (v *Viewer) fillProse(pieces []format.Piece, q *query.Query) (Preview, error) {
	p := Preview{Pieces: pieces}
	for i, piece := range pieces {
		if !piece.Value {
			pieces[i].Text = shorten(piece.Text)
			continue
		}
		value, err := v.Excerpt(piece.Node, q)
		if err != nil {
			return Preview{}, err
		}
		pieces[i], p.More = filled(piece, value), p.More || value.Size > 0
	}
	return p, nil
}

func (v *Viewer) fillGlimpse(pieces []format.Piece) (Preview, error) {
	room := maxGlimpse
	for i, piece := range pieces {
		if room < 0 {
			return Preview{Pieces: append(pieces[:i], format.Piece{Text: "…"})}, nil
		}
		if pieces[i].Text = shorten(piece.Text); piece.Value {
			value, err := v.read(piece.Node, 0, maxGlimpsed)
			if err != nil {
				return Preview{}, err
			}
			if piece.Style == format.TextStyle {
				value.Text = strings.Join(strings.Fields(value.Text), " ")
			}
			pieces[i] = filled(piece, value)
		}
		room -= len(pieces[i].Text)
	}
	return Preview{Pieces: pieces}, nil
}

// filled returns a piece with its value in it, and an ellipsis where that is cut.
func filled(piece format.Piece, value Value) format.Piece {
	piece.Text, piece.Value = value.Text, false
	if value.From > 0 {
		piece.Text = "…" + piece.Text
	}
	if value.More {
		piece.Text += "…"
	}
	return piece
}

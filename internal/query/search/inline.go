package search

import (
	"errors"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// inlineDepth is how deep inline elements may lie within the text that they are part of.
const inlineDepth = 4

// proseEnd returns the end of the mixed content that a text is in: that of its
// outermost near ancestor with a text of its own. Where that is only the text
// itself, as in a record's field, no phrase goes on into the next field.
func proseEnd(t *tree.Tree, node int) int {
	v := t.Select(node)
	text, end := t.Label(v), node+1
	for range inlineDepth {
		var ok bool
		if v, ok = t.Parent(v); !ok {
			break
		}
		if t.LabeledDegree(v, text) > 0 {
			end = t.Preorder(v) + t.SubtreeSize(v)
		}
	}
	return end
}

var errDecided = errors.New("the phrase is whole or broken")

// goesOn reports whether a match that is open at the end of a node's value is
// finished by the text after it, across tags.
func (p *Pattern) goesOn(doc format.Document, node int, open []partial) (whole bool, err error) {
	if len(open) == 0 || doc.LabelOf(doc.Tree().Select(node)).Role != format.Text {
		return false, nil
	}
	end := proseEnd(doc.Tree(), node)
	if end == node+1 {
		return false, nil
	}
	var buffer []byte
	err = doc.Scan(node, end, func(item *blob.Item) error {
		switch {
		case item.Op == event.Open || item.Op == event.Close:
			// A tag may be all that parts two words, as <br/> is.
			for i, m := range open {
				if p.phrase.isSpace(m.matched) && m.matched+1 < len(p.phrase.rest) {
					open[i].matched++
				}
			}
		case item.Op == event.Space, item.Node != node && doc.Label(item.Label).Role == format.Text:
			if open, whole = p.phrase.advance(open, p.fold(&buffer, item.Text)); len(open) == 0 {
				return errDecided
			}
		}
		return nil
	})
	if errors.Is(err, errDecided) {
		err = nil
	}
	return whole, err
}

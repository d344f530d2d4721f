package xml

// This file draws what a closed element holds.

import (
	"errors"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

const (
	gistReach      = 24 // nodes of a child among which a text is sought
	gistAttributes = 2  // shown of a child that has none
)

// AppendGlimpse lists the first children, each by its name and its gist, as in
// "title: Emma · author: Austen, Brontë". It leaves out remarks.
func (Format) AppendGlimpse(dst []format.Piece, doc format.Document, v tree.Node) []format.Piece {
	skip, start := doc.Attributes(v), len(dst)
	children, named := doc.Glimpses(v, skip), ""
	for _, child := range children {
		if role := child.Label.Role; role != format.Element && role != format.Text {
			continue
		}
		gist := gist(doc, child.Node)
		switch {
		case len(dst) == start:
			dst, named = appendCaption(append(dst, mark(" ")), child.Label.Name, len(gist) > 0)
		case len(gist) > 0 && named != "" && child.Label.Name == named:
			dst = append(dst, mark(", "))
		default:
			dst, named = appendCaption(append(dst, mark(" · ")), child.Label.Name, len(gist) > 0)
		}
		dst = append(dst, gist...)
	}
	if len(dst) > start && skip+len(children) < doc.Tree().Degree(v) {
		dst = append(dst, mark(" …"))
	}
	return dst
}

// appendCaption appends a child's name, and returns that too if values follow it.
func appendCaption(dst []format.Piece, name string, values bool) (_ []format.Piece, named string) {
	if name == "" {
		return dst, ""
	}
	if dst = append(dst, format.Piece{Style: format.FaintStyle, Text: name}); !values {
		return dst, ""
	}
	return append(dst, mark(": ")), name
}

// gist returns the pieces that best tell a node from others: the first text near
// its start, or else the values of the first attributes there.
func gist(doc format.Document, node int) (pieces []format.Piece) {
	t, attributes := doc.Tree(), 0
	for run := range t.Runs(node, node+min(t.SubtreeSize(t.Select(node)), gistReach)) {
		for i := range run.Len() {
			switch role := doc.Label(run.Label(i)).Role; {
			case role == format.Text:
				return []format.Piece{value(format.TextStyle, run.First+i)}
			case role == format.Attribute && attributes < gistAttributes:
				if attributes++; attributes > 1 {
					pieces = append(pieces, mark(" "))
				}
				pieces = append(pieces, value(format.ValueStyle, run.First+i))
			}
		}
	}
	return pieces
}

// maxProseBytes bounds the values that are passed to find the layout between tags.
const maxProseBytes = 4 << 20

var errLongProse = errors.New("the prose is too long")

// AppendProse draws mixed content and the end tag after it. Inner tags are faint, and
// have their attributes only if they have nothing else, as a reference has not.
func (Format) AppendProse(dst []format.Piece, doc format.Document, v tree.Node) ([]format.Piece, error) {
	t, top, passed := doc.Tree(), doc.Tree().Preorder(v), 0
	var ends []format.Piece // of the open elements
	err := doc.Walk(top, func(item *blob.Item) error {
		switch {
		case item.Op == event.Open && item.Node == top:
			ends = append(ends, endTag(doc.Label(item.Label).Name))
		case item.Op == event.Open:
			start, end := inlineTags(doc, t.Select(item.Node))
			dst, ends = append(dst, start...), append(ends, end)
		case item.Op == event.Close:
			dst, ends = append(dst, ends[len(ends)-1]), ends[:len(ends)-1]
		case item.Op == event.Space:
			dst = append(dst, format.Piece{Style: format.TextStyle, Text: " "})
		case item.Op == event.Leaf && doc.Label(item.Label).Role == format.Text:
			dst = append(dst, value(format.TextStyle, item.Node))
		}
		if passed += len(item.Text); passed > maxProseBytes {
			return errLongProse
		}
		return nil
	})
	if errors.Is(err, errLongProse) {
		return append(dst, mark(" …")), nil
	}
	return dst, err
}

// inlineTags returns what comes before and after the content of an element in prose.
func inlineTags(doc format.Document, v tree.Node) (start []format.Piece, end format.Piece) {
	t := doc.Tree()
	node, name, children := t.Preorder(v), doc.LabelOf(v).Name, t.Degree(v)
	tag := func(text string) format.Piece { return format.Piece{Style: format.InlineStyle, Text: text, Node: node} }
	if children > doc.Attributes(v) {
		return []format.Piece{tag("<" + name + ">")}, tag("</" + name + ">")
	}
	start = append(start, tag("<"+name))
	for attribute := node + 1; attribute <= node+children; attribute++ {
		start = append(start, tag(" "+doc.LabelOf(t.Select(attribute)).Name+`="`), value(format.InlineStyle, attribute), tag(`"`))
	}
	return start, tag("/>")
}

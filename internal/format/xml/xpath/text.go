package xpath

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"math"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format/xml/sigil"
	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// maxString is the longest string that is held whole. The string value of an
// element is all the text below it, which may not fit in memory; so what can be
// answered from its start, or from its pieces, is.
const maxString = 64 << 20

var errTooLong = fmt.Errorf("the expression needs a string of over %d MB in one piece; "+
	"=, contains(), starts-with() and string-length() work on values of any length", maxString>>20)

var errEnough = errors.New("the caller has read enough")

// pieces returns a node's string value. A piece is valid until the next, and
// may end inside a character.
func (e *evaluator) pieces(node int) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		switch leaf, ok := e.leafOf(node); {
		case ok:
			e.ownValue(leaf, yield)
		case e.kind(node) == Document:
			// Layout around the root element is no part of it.
			some(e.children(node, test{kinds: Element | Text}), func(child int) bool { return !e.subtreeText(child, yield) })
		default:
			e.subtreeText(node, yield)
		}
	}
}

// subtreeText yields the text and layout in a subtree, and reports whether yield wants more.
func (e *evaluator) subtreeText(node int, yield func([]byte) bool) bool {
	text := e.labelTest(sigil.Text)
	err := e.doc.Walk(node, func(item *blob.Item) error {
		e.tick(node)
		isText := (item.Op == event.Leaf || item.Op == event.More) && text.single && item.Label == text.label
		if (isText || item.Op == event.Space) && !yield(item.Text) {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		return false
	}
	check(err)
	return true
}

func (e *evaluator) ownValue(node int, yield func([]byte) bool) {
	const pieceSize = 32 << 10
	for offset := int64(0); ; offset += pieceSize {
		var err error
		e.buffer, err = e.doc.ReadValue(e.buffer[:0], node, offset, pieceSize)
		check(err)
		if e.tick(node); !yield(e.buffer) || len(e.buffer) < pieceSize {
			return
		}
	}
}

// leafOf returns the leaf whose value is all of a node's string value, if it is
// quick to find. Reading that costs far less than to walk a subtree.
func (e *evaluator) leafOf(node int) (leaf int, ok bool) {
	if kind := e.kind(node); kind != Element {
		return node, kind != Document
	}
	child, ok := e.tree.FirstChild(e.at(node))
	if !ok || e.labelKind(e.tree.Label(child)) != Text {
		return 0, false
	}
	_, more := e.tree.NextSibling(child)
	return node + 1, !more
}

// head returns the first limit bytes of a node's string value. They are valid until the next read.
func (e *evaluator) head(node, limit int) []byte {
	if leaf, ok := e.leafOf(node); ok {
		var err error
		e.buffer, err = e.doc.ReadValue(e.buffer[:0], leaf, 0, limit)
		check(err)
		e.tick(node)
		return e.buffer
	}
	return e.joinPieces(node, limit)
}

func (e *evaluator) joinPieces(node, limit int) (text []byte) {
	for piece := range e.pieces(node) {
		if text = append(text, piece[:min(len(piece), limit-len(text))]...); len(text) == limit {
			break
		}
	}
	return text
}

func (e *evaluator) prefix(node, limit int) string { return string(e.head(node, limit)) }

// text returns a node's string value.
func (e *evaluator) text(node int) string { return bounded(e.prefix(node, maxString+1)) }

func bounded(s string) string {
	if len(s) > maxString {
		check(errTooLong)
	}
	return s
}

func (e *evaluator) textEquals(node int, s string) bool { return string(e.head(node, len(s)+1)) == s }

func (e *evaluator) textContains(node int, s string) bool {
	needle := []byte(s)
	var recent []byte // the end of the earlier pieces, in which a match may begin
	for piece := range e.pieces(node) {
		if recent = append(recent, piece...); bytes.Contains(recent, needle) {
			return true
		}
		recent = append(recent[:0], recent[max(len(recent)-len(needle), 0):]...)
	}
	return s == ""
}

func (e *evaluator) textLength(node int) int {
	n := 0
	for piece := range e.pieces(node) {
		for _, b := range piece {
			if b&0xC0 != 0x80 { // it begins a character
				n++
			}
		}
	}
	return n
}

// textNumber returns a node's string value as a number. Most long values show
// at their start that they are none.
func (e *evaluator) textNumber(node int) float64 {
	for limit := 64; ; limit *= 4 {
		s := bounded(e.prefix(node, min(limit, maxString+1)))
		if len(s) < limit {
			return parseNumber(s)
		}
		if strings.Trim(strings.Trim(s, syntax.Whitespace), "0123456789.eE+-") != "" {
			return math.NaN()
		}
	}
}

package xml

import (
	"bytes"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/sigil"
)

// margin is a line break and the widest indentation. Without a limit, the output
// would grow with the square of a document's depth.
var margin = append([]byte{'\n'}, bytes.Repeat([]byte("  "), 128)...)

// An indenter passes a subtree on with new layout. It leaves alone all that is in an
// element where white space may be data: one that holds text, or holds nothing
// but white space, or says xml:space="preserve".
type indenter struct {
	doc  format.Document
	top  int // the subtree's root
	next func(*blob.Item) error

	level int // of indentation, for the children of the open element
	kept  int // how many of the open elements keep their layout
	space blob.Item
}

// walk is like [blob.Document.Walk], with the new layout.
func (in *indenter) walk(node int, visit func(*blob.Item) error) (err error) {
	defer tree.Recover(&err)
	doc := in.doc
	v, err := doc.Select(node)
	if err != nil {
		return err
	}
	in.top, in.next = node, visit
	for u, ok := v, true; ok; u, ok = doc.Tree().Parent(u) {
		mode, err := in.spaceMode(u)
		if err != nil {
			return err
		}
		if mode == preserve {
			return format.WalkAlone(doc.Blob(), node, visit)
		}
		if mode != "" {
			break
		}
	}
	if doc.LabelOf(v).Role.IsRoot() {
		in.level = -1 // the root's children are not indented
	}
	return format.WalkAlone(doc.Blob(), node, in.visit)
}

func (in *indenter) visit(item *blob.Item) (err error) {
	switch {
	case in.kept > 0 && item.Op == event.Open:
		in.kept++
	case in.kept > 0 && item.Op == event.Close:
		in.kept--
	case in.kept > 0, item.Op == event.More:
	case item.Op == event.Space:
		return nil
	case item.Op == event.Close:
		in.level--
		err = in.newLine()
	case item.Node != in.top && !strings.HasPrefix(in.doc.Name(item.Label).Text, sigil.Attribute):
		if err = in.newLine(); err != nil {
			return err
		}
		fallthrough
	default:
		if item.Op == event.Open {
			err = in.open(in.doc.Tree().Select(item.Node))
		}
	}
	if err != nil {
		return err
	}
	return in.next(item)
}

func (in *indenter) newLine() error {
	in.space = blob.Item{Op: event.Space, Text: margin[:min(1+2*max(in.level, 0), len(margin))]}
	return in.next(&in.space)
}

// open decides how an element's content is laid out.
func (in *indenter) open(v tree.Node) error {
	t := in.doc.Tree()
	text, hasText := in.doc.Lookup(sigil.Text)
	mode, err := in.spaceMode(v)
	if mode == preserve || hasText && t.LabeledDegree(v, text) > 0 || in.doc.Attributes(v) == t.Degree(v) {
		in.kept = 1
	} else {
		in.level++
	}
	return err
}

const preserve = "preserve"

// spaceMode returns the start of an element's own xml:space, or "".
func (in *indenter) spaceMode(v tree.Node) (string, error) {
	label, ok := in.doc.Lookup(sigil.Attribute + "xml:space")
	if ok {
		v, ok = in.doc.Tree().LabeledChild(v, 0, label)
	}
	if !ok {
		return "", nil
	}
	mode, err := in.doc.ReadValue(nil, in.doc.Tree().Preorder(v), 0, len(preserve)+1)
	return string(mode), err
}

package query

import (
	"fmt"
	"unicode"
	"unicode/utf8"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/query/internal/xpath"
	"github.com/copse/copse/core/tree"
)

const (
	previewWidth = 100       // characters, before the ellipsis
	previewBytes = 1 << 10   // read of a value: enough for that width after some white space
	leadBytes    = 24        // shown before a match
	matchReach   = 256 << 10 // how far into a value a match is sought
)

// Preview returns one short line that shows a node: an element's start tag and
// first text, or another node's value. White space is collapsed and control
// characters are spelled out, so the line is safe to print.
func Preview(doc *blob.Document, node int) (string, error) {
	preview, err := NewDescriber(doc).AppendPreview(nil, node)
	return string(preview), err
}

// AppendPreview appends a node's [Preview] to dst.
func (d *Describer) AppendPreview(dst []byte, node int) (result []byte, err error) {
	defer tree.Recover(&err)
	t := d.doc.Tree()
	if err := checkNode(t, node); err != nil {
		return nil, err
	}
	l, v := line{text: dst, room: previewWidth}, t.Select(node)
	switch kind, name := d.classify(v); kind {
	case xpath.Document:
		l.write("#document")
	case xpath.Element:
		err = d.element(&l, v, node, name)
	case xpath.Comment:
		err = d.leaf(&l, "<!--", node, "-->")
	case xpath.Instruction:
		err = d.leaf(&l, "<?"+name+" ", node, "?>")
	default:
		err = d.leaf(&l, "", node, "")
	}
	return l.text, err
}

func (d *Describer) classify(v tree.Node) (xpath.Kind, string) {
	return xpath.Classify(d.doc.Name(d.doc.Tree().Label(v)))
}

func (d *Describer) element(l *line, v tree.Node, node int, name string) error {
	t := d.doc.Tree()
	l.write("<", name)
	// The children that are shown are leaves, so they are numbered on from node.
	child, ok := t.FirstChild(v)
	for node++; ok && l.room >= 0; node++ {
		kind, attribute := d.classify(child)
		if kind != xpath.Attribute && kind != xpath.Declaration {
			err := d.content(l, child, node)
			l.write("</", name, ">")
			return err
		}
		l.write(" ", attribute, `="`)
		if err := d.start(l, node); err != nil {
			return err
		}
		l.write(`"`)
		child, ok = t.NextSibling(child)
	}
	l.write("/>")
	return nil
}

// content shows an element's content, given the first node of it.
func (d *Describer) content(l *line, v tree.Node, node int) error {
	l.write(">")
	if kind, _ := d.classify(v); kind == xpath.Text {
		if err := d.start(l, node); err != nil {
			return err
		}
		if _, more := d.doc.Tree().NextSibling(v); !more {
			return nil
		}
	}
	l.write("…")
	return nil
}

// start shows the start of a value.
func (d *Describer) start(l *line, node int) (err error) {
	d.value, err = d.doc.ReadValue(d.value[:0], node, 0, previewBytes+1)
	l.writeValue(d.value)
	return err
}

// leaf shows a value between two marks, from shortly before the query's match.
func (d *Describer) leaf(l *line, before string, node int, after string) (err error) {
	l.write(before)
	defer l.write(after)
	if d.Query == nil || d.Query.expr != nil {
		return d.start(l, node)
	}
	if d.value, err = d.doc.ReadValue(d.value[:0], node, 0, matchReach); err != nil {
		return err
	}
	from := 0
	if matches := d.Query.search.Pattern.Ranges(d.value, 1); len(matches) > 0 && matches[0][0] > 2*leadBytes {
		l.write("…")
		for from = matches[0][0] - leadBytes; !utf8.RuneStart(d.value[from]); {
			from--
		}
	}
	l.writeValue(d.value[from:])
	return nil
}

// A line is text that ends in an ellipsis when it runs out of room.
type line struct {
	text []byte
	room int // in characters; negative once the ellipsis is written
}

func (l *line) write(parts ...string) {
	for _, part := range parts {
		for _, r := range part {
			l.writeRune(r)
		}
	}
}

// writeValue writes up to previewBytes of a value, with its white space
// trimmed and collapsed.
func (l *line) writeValue(value []byte) {
	begun, gap := false, false
	for i := 0; i < len(value) && l.room >= 0; {
		if i+utf8.UTFMax > previewBytes && len(value) > previewBytes {
			l.cut()
			return
		}
		r, size := utf8.DecodeRune(value[i:])
		if i += size; r == ' ' || r == '\t' || r == '\r' || r == '\n' {
			gap = begun
			continue
		}
		if gap {
			l.writeRune(' ')
		}
		l.writeRune(r)
		begun, gap = true, false
	}
}

func (l *line) writeRune(r rune) {
	switch {
	case l.room <= 0:
		l.cut()
	case r < ' ' || r > '~' && (r < 0xA0 || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)):
		l.text = fmt.Appendf(l.text, `\u%04x`, r)
		l.room = max(l.room-len(`\u0000`), 0)
	default:
		l.text = utf8.AppendRune(l.text, r)
		l.room--
	}
}

func (l *line) cut() {
	if l.room >= 0 {
		l.text, l.room = append(l.text, "…"...), -1
	}
}

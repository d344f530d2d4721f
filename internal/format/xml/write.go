package xml

import (
	"cmp"
	"fmt"
	"io"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/escape"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/dtd"
	"github.com/copse/copse/internal/format/xml/sigil"
	"github.com/copse/copse/internal/format/xml/tokenizer"
)

// A parser changes a carriage return in text, and any white space in an
// attribute, unless it is written as a reference.
var (
	textEscapes = escape.NewTable(reference,
		map[byte]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '\t': "", '\n': ""})
	attributeEscapes = escape.NewTable(reference,
		map[byte]string{'&': "&amp;", '<': "&lt;", '"': "&quot;"})
)

func reference[C byte | rune](c C) string { return fmt.Sprintf("&#%d;", c) }

// Write writes a node as core/export's XML describes. It warns if the result is not
// well-formed, or may have confused a reference with text.
func (Format) Write(w io.Writer, doc format.Document, node int, o format.WriteOptions) error {
	x, err := newWriter(w, doc, node, o)
	if err != nil {
		return err
	}
	if o.Indent {
		x.walk = (&indenter{doc: doc}).walk
	}
	if o.Warn == nil || x.whole && len(x.doc.Report().Counts) == 0 { // it was well-formed, and so will be
		return x.write(node)
	}
	x.checker = newChecker(x.doc, x.whole, x.version11)
	if err := x.write(node); err != nil {
		return err
	}
	for _, caveat := range x.checker.caveats {
		o.Warn(caveat)
	}
	if x.references != nil && x.references.unsure != "" {
		o.Warn(fmt.Sprintf(`references that were not expanded could not all be told from text such as "&amp;%s;", `+
			"so some may be written as the other", format.Excerpt(x.references.unsure)))
	}
	return nil
}

type writer struct {
	escape.Buffer
	doc       *blob.Document
	whole     bool // a file is written, and not a part of one
	walk      func(node int, visit func(*blob.Item) error) error
	inherited []namespace // for the first element
	progress  func(reached int)
	reportAt  int // the node from which progress is due

	// A part of a document has no declaration and no DOCTYPE, so it has neither of these.
	version11  bool
	references *keptReferences

	checker *checker // nil if nobody asks
	source  []byte   // of the DOCTYPE being written
	doctype *dtd.Doctype

	open     []tree.Label
	inTag    bool // a start tag lacks its ">"
	declared bool // the XML declaration is the last thing written

	role    format.Role   // of the value being written
	escapes *escape.Table // for that value
	closing string        // what follows it
}

func newWriter(w io.Writer, doc format.Document, node int, o format.WriteOptions) (x *writer, err error) {
	defer tree.Recover(&err)
	v, err := doc.Select(node)
	if err != nil {
		return nil, err
	}
	x = &writer{Buffer: escape.Buffer{W: w}, doc: doc.Blob(), whole: doc.LabelOf(v).Role.IsRoot(), progress: o.Progress, doctype: new(dtd.Doctype)}
	x.walk = func(node int, visit func(*blob.Item) error) error { return format.WalkAlone(x.doc, node, visit) }
	if x.whole {
		x.references = newKeptReferences(doc.Report())
		x.version11, err = needsVersion11(x.doc, node, node+doc.Tree().SubtreeSize(v))
	} else {
		x.inherited, err = inheritedNamespaces(x.doc, node)
	}
	return x, err
}

func (x *writer) write(node int) error {
	err := x.walk(node, x.visit)
	return cmp.Or(err, x.Flush())
}

func (x *writer) visit(item *blob.Item) error {
	const progressEvery = 1 << 14 // nodes
	if item.Op == event.Open && item.Node >= x.reportAt && x.progress != nil {
		x.progress(item.Node)
		x.reportAt = item.Node + progressEvery
	}
	if x.declared {
		x.endDeclaration(item)
	}
	if x.checker != nil {
		x.checker.visit(item)
	}
	switch item.Op {
	case event.Open:
		x.start(item)
	case event.Close:
		x.end(item)
	case event.Space:
		x.endTag()
		if len(x.open) > 0 {
			x.AddEscaped(item.Text, textEscapes)
		} else {
			x.AddEscaped(item.Text, escape.None) // no reference may stand outside the root
		}
	case event.Leaf:
		x.beginValue(item)
		fallthrough
	case event.More:
		if x.addValue(item); !item.Partial {
			x.Add(x.closing)
		}
	}
	return x.Spill()
}

func (x *writer) start(item *blob.Item) {
	if item.Depth == 0 {
		version := "1.0"
		if x.version11 {
			version = "1.1"
		}
		x.Add(`<?xml version="` + version + `" encoding="UTF-8"?>`)
		x.declared = true
		return
	}
	x.endTag()
	x.Add("<")
	x.Add(x.doc.Name(item.Label).Text)
	for _, n := range x.inherited {
		x.Add(" " + n.attribute + `="`)
		x.AddEscaped(n.uri, attributeEscapes)
		x.Add(`"`)
	}
	x.open, x.inTag, x.inherited = append(x.open, item.Label), true, nil
}

// endDeclaration gives the declaration a line of its own, unless the document
// goes on with layout, or with text that a newline would become part of.
func (x *writer) endDeclaration(next *blob.Item) {
	if next.Op != event.Space && x.doc.Name(next.Label).Text != sigil.Text {
		x.Add("\n")
	}
	x.declared = false
}

func (x *writer) endTag() {
	if x.inTag {
		x.Add(">")
		x.inTag = false
	}
}

func (x *writer) end(item *blob.Item) {
	if item.Depth == 0 {
		return
	}
	last := len(x.open) - 1
	if x.inTag {
		x.Add("/>")
	} else {
		x.Add("</")
		x.Add(x.doc.Name(x.open[last]).Text)
		x.Add(">")
	}
	x.open, x.inTag = x.open[:last], false
}

// beginValue writes what comes before a leaf's value, and chooses how to write the rest.
func (x *writer) beginValue(item *blob.Item) {
	role, name := sigil.Classify(x.doc.Name(item.Label))
	if x.role = role; role == format.Attribute {
		if x.inTag {
			x.Add(" ")
		}
		x.Add(name)
		x.Add(`="`)
		x.escapes, x.closing = attributeEscapes, `"`
		return
	}
	x.endTag()
	switch role {
	case format.Comment:
		x.Add("<!--")
		x.escapes, x.closing = escape.None, "-->"
	case format.Doctype:
		x.escapes, x.closing = escape.None, ""
	case format.Instruction:
		x.Add("<?")
		if x.Add(name); len(item.Text) > 0 || item.Partial {
			x.Add(" ")
		}
		x.escapes, x.closing = escape.None, "?>"
	default:
		x.escapes, x.closing = textEscapes, ""
	}
}

// addValue writes a piece of a leaf's value.
func (x *writer) addValue(item *blob.Item) {
	switch {
	case x.escapes == escape.None:
		x.AddEscaped(item.Text, escape.None)
	case x.references != nil:
		x.addWithReferences(item)
	default:
		x.addText(item.Text)
	}
	if x.role == format.Doctype && (x.references != nil || x.checker != nil) {
		x.readDoctype(item)
	}
}

func (x *writer) addWithReferences(item *blob.Item) {
	for text := x.references.join(item.Text, item.Partial); len(text) > 0; {
		before, name, after := cutAtReference(text)
		if len(name) > 0 && x.references.keeps(string(name), item.Node, x.role == format.Attribute, x.doctype) {
			x.addText(before)
			x.Add("&" + string(name) + ";")
		} else {
			x.addText(text[:len(text)-len(after)])
		}
		text = after
	}
}

// addText writes character data, or an attribute's value.
func (x *writer) addText(text []byte) {
	for x.version11 {
		before, c, after := cutAtRestricted(text)
		if c == 0 {
			break
		}
		x.AddEscaped(before, x.escapes)
		x.Add(reference(c))
		text = after
	}
	x.AddEscaped(text, x.escapes)
}

// readDoctype gathers the pieces of a DOCTYPE, and parses it after the last.
func (x *writer) readDoctype(item *blob.Item) {
	if x.source = append(x.source, item.Text...); item.Partial {
		return
	}
	x.doctype, x.source = tokenizer.ParseDoctype(x.source), nil
	if x.checker != nil {
		x.checker.checkDoctype(item, x.doctype)
	}
}

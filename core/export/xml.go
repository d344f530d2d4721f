package export

import (
	"cmp"
	"fmt"
	"io"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

const declaration = `<?xml version="1.0" encoding="UTF-8"?>`

// A parser changes a carriage return in text, and any white space in an
// attribute, unless it is written as a reference.
var (
	textEscapes = newEscapes(reference,
		map[byte]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '\t': "", '\n': ""})
	attributeEscapes = newEscapes(reference,
		map[byte]string{'&': "&amp;", '<': "&lt;", '"': "&quot;"})
	noEscapes = new(escapes)
)

func reference(c byte) string { return fmt.Sprintf("&#%d;", c) }

// XML writes a node and all below it as XML, in UTF-8.
//
// Node 0 gives the whole document, with an XML declaration. If the blob was made
// from well-formed XML, the two are equal in canonical form. An element also
// gets those namespace declarations of its ancestors that it may need. An
// attribute is written as name="value".
//
// If progress is not nil, it is told now and then which node has been reached.
func XML(w io.Writer, doc *blob.Document, node int, progress func(reached int)) error {
	x := xmlWriter{output: output{w: w}, doc: doc, progress: progress}
	var err error
	if x.inherited, err = inheritedNamespaces(doc, node); err != nil {
		return err
	}
	err = doc.Walk(node, x.visit)
	return cmp.Or(err, x.flush())
}

type xmlWriter struct {
	output
	doc       *blob.Document
	inherited []namespace // for the first element
	progress  func(reached int)
	reportAt  int // the node from which progress is due

	open     []tree.Label
	inTag    bool // a start tag lacks its ">"
	declared bool // the XML declaration is the last thing written

	escapes *escapes // for the value being written
	closing string   // what follows it
}

func (x *xmlWriter) visit(item *blob.Item) error {
	const progressEvery = 1 << 14 // nodes
	if item.Op == event.Open && item.Node >= x.reportAt && x.progress != nil {
		x.progress(item.Node)
		x.reportAt = item.Node + progressEvery
	}
	if x.declared {
		x.endDeclaration(item)
	}
	switch item.Op {
	case event.Open:
		x.start(item)
	case event.Close:
		x.end(item)
	case event.Space:
		x.endTag()
		if len(x.open) > 0 {
			x.addEscaped(item.Text, textEscapes)
		} else {
			x.addEscaped(item.Text, noEscapes) // no reference may stand outside the root
		}
	case event.Leaf:
		x.beginValue(x.doc.Name(item.Label).Text, item)
		fallthrough
	case event.More:
		if x.addEscaped(item.Text, x.escapes); !item.Partial {
			x.add(x.closing)
		}
	}
	return x.spill()
}

func (x *xmlWriter) start(item *blob.Item) {
	if item.Depth == 0 {
		x.add(declaration)
		x.declared = true
		return
	}
	x.endTag()
	x.add("<")
	x.add(x.doc.Name(item.Label).Text)
	for _, n := range x.inherited {
		x.add(" " + n.attribute + `="`)
		x.addEscaped(n.uri, attributeEscapes)
		x.add(`"`)
	}
	x.open, x.inTag, x.inherited = append(x.open, item.Label), true, nil
}

// endDeclaration gives the declaration a line of its own, unless the document
// goes on with layout, or with text that a newline would become part of.
func (x *xmlWriter) endDeclaration(next *blob.Item) {
	if next.Op != event.Space && x.doc.Name(next.Label).Text != "#text" {
		x.add("\n")
	}
	x.declared = false
}

func (x *xmlWriter) endTag() {
	if x.inTag {
		x.add(">")
		x.inTag = false
	}
}

func (x *xmlWriter) end(item *blob.Item) {
	if item.Depth == 0 {
		return
	}
	last := len(x.open) - 1
	if x.inTag {
		x.add("/>")
	} else {
		x.add("</")
		x.add(x.doc.Name(x.open[last]).Text)
		x.add(">")
	}
	x.open, x.inTag = x.open[:last], false
}

// beginValue writes what comes before a leaf's value, and chooses how to write the rest.
func (x *xmlWriter) beginValue(name string, item *blob.Item) {
	if len(name) > 0 && name[0] == '@' {
		if x.inTag {
			x.add(" ")
		}
		x.add(name[1:])
		x.add(`="`)
		x.escapes, x.closing = attributeEscapes, `"`
		return
	}
	x.endTag()
	switch {
	case name == "#comment":
		x.add("<!--")
		x.escapes, x.closing = noEscapes, "-->"
	case name == "#doctype":
		x.escapes, x.closing = noEscapes, ""
	case len(name) > 0 && name[0] == '?':
		x.add("<")
		if x.add(name); len(item.Text) > 0 || item.Partial {
			x.add(" ")
		}
		x.escapes, x.closing = noEscapes, "?>"
	default:
		x.escapes, x.closing = textEscapes, ""
	}
}

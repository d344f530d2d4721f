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
	"github.com/copse/copse/internal/format/xml/sigil"
)

const declaration = `<?xml version="1.0" encoding="UTF-8"?>`

// A parser changes a carriage return in text, and any white space in an
// attribute, unless it is written as a reference.
var (
	textEscapes = escape.NewTable(reference,
		map[byte]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '\t': "", '\n': ""})
	attributeEscapes = escape.NewTable(reference,
		map[byte]string{'&': "&amp;", '<': "&lt;", '"': "&quot;"})
)

func reference(c byte) string { return fmt.Sprintf("&#%d;", c) }

// Write writes a node as package xml describes. Node 0 gives the whole
// document, with an XML declaration.
func (Format) Write(w io.Writer, doc format.Document, node int, o format.WriteOptions) error {
	x := writer{Buffer: escape.Buffer{W: w}, doc: doc.Blob(), progress: o.Progress}
	var err error
	if x.inherited, err = inheritedNamespaces(doc.Blob(), node); err != nil {
		return err
	}
	err = doc.Walk(node, x.visit)
	return cmp.Or(err, x.Flush())
}

type writer struct {
	escape.Buffer
	doc       *blob.Document
	inherited []namespace // for the first element
	progress  func(reached int)
	reportAt  int // the node from which progress is due

	open     []tree.Label
	inTag    bool // a start tag lacks its ">"
	declared bool // the XML declaration is the last thing written

	escapes *escape.Table // for the value being written
	closing string        // what follows it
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
		if x.AddEscaped(item.Text, x.escapes); !item.Partial {
			x.Add(x.closing)
		}
	}
	return x.Spill()
}

func (x *writer) start(item *blob.Item) {
	if item.Depth == 0 {
		x.Add(declaration)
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
	if role == format.Attribute {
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

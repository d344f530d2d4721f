package xml

import (
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/sigil"
)

func mark(text string) format.Piece { return format.Piece{Text: text} }

func name(text string) format.Piece { return format.Piece{Style: format.NameStyle, Text: text} }

// value returns the place of a node's value. Node 0 stands for the row's own.
func value(style format.Style, node int) format.Piece {
	return format.Piece{Style: style, Node: node, Value: true}
}

func endTag(name string) format.Piece {
	return format.Piece{Style: format.EchoStyle, Text: "</" + name + ">"}
}

func appendAttribute(dst []format.Piece, name string, node int) []format.Piece {
	return append(dst,
		format.Piece{Style: format.AttributeStyle, Text: name, Node: node},
		format.Piece{Text: `="`, Node: node}, value(format.ValueStyle, node), format.Piece{Text: `"`, Node: node})
}

// AppendRow draws a node as its markup. An element with rows beneath it has no end tag.
func (Format) AppendRow(dst []format.Piece, row format.Row) []format.Piece {
	switch row.Label.Role {
	case format.Element, format.Root:
		return appendTag(dst, row)
	case format.Attribute:
		return appendAttribute(dst, row.Label.Name, 0)
	case format.Instruction:
		return append(dst, mark("<?"), name(row.Label.Name), mark(" "), value(format.NoteStyle, 0), mark("?>"))
	case format.Comment:
		return append(dst, mark("<!-- "), value(format.NoteStyle, 0), mark(" -->"))
	case format.Doctype:
		return append(dst, value(format.NoteStyle, 0))
	default:
		return append(dst, value(format.TextStyle, 0))
	}
}

func appendTag(dst []format.Piece, row format.Row) []format.Piece {
	dst = append(dst, mark("<"), name(row.Label.Title))
	for i, attribute := range row.Attributes {
		dst = appendAttribute(append(dst, mark(" ")), attribute.Name, row.Node+1+i)
	}
	switch {
	case row.Text:
		return append(dst, mark(">"), value(format.TextStyle, row.Last()), endTag(row.Label.Title))
	case row.Children > 0:
		return append(dst, mark(">"))
	}
	return append(dst, mark("/>"))
}

// AppendPreview shows an element's start tag and first text, or another node's value.
func (Format) AppendPreview(dst []format.Piece, doc format.Document, v tree.Node) []format.Piece {
	switch label := doc.LabelOf(v); label.Role {
	case format.Root:
		return append(dst, mark(sigil.Document))
	case format.Element:
		return previewElement(dst, doc, v, label.Name)
	case format.Comment:
		return append(dst, mark("<!--"), value(format.NoteStyle, 0), mark("-->"))
	case format.Instruction:
		return append(dst, mark("<?"), name(label.Name), mark(" "), value(format.NoteStyle, 0), mark("?>"))
	default:
		return append(dst, value(format.TextStyle, 0))
	}
}

// previewAttributes is more attributes than a preview has room for.
const previewAttributes = 24

func previewElement(dst []format.Piece, doc format.Document, v tree.Node, element string) []format.Piece {
	t := doc.Tree()
	dst = append(dst, mark("<"), name(element))
	// The children that are shown are leaves, so they are numbered on from v.
	first := t.Preorder(v) + 1
	child, ok := t.FirstChild(v)
	for node := first; ok && node < first+previewAttributes; node++ {
		label := doc.LabelOf(child)
		if label.Role != format.Attribute {
			dst = append(dst, mark(">"))
			if label.Role == format.Text {
				dst = append(dst, format.Piece{Style: format.TextStyle, Node: node, Value: true, Escaped: true})
				_, ok = t.NextSibling(child)
			}
			if ok {
				dst = append(dst, mark("…"))
			}
			return append(dst, endTag(element))
		}
		dst = appendAttribute(append(dst, mark(" ")), label.Name, node)
		child, ok = t.NextSibling(child)
	}
	return append(dst, mark("/>"))
}

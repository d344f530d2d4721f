package folder

import (
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

func value(style format.Style, node int) format.Piece {
	return format.Piece{Style: style, Node: node, Value: true}
}

func mark(text string) format.Piece { return format.Piece{Text: text} }

// name returns the piece for the name of the entry at a node.
func name(role format.Role, node int) format.Piece {
	if role == format.Folder {
		return value(format.FolderStyle, node+1)
	}
	return value(format.FileStyle, node+1)
}

// AppendRow draws a folder or a file as its name, and the cause if it could not be read.
func (f *Format) AppendRow(dst []format.Piece, row format.Row) []format.Piece {
	if owner := f.owner(row.Label.Role, row.Label.Origin); owner != nil {
		return owner.AppendRow(dst, row)
	}
	switch {
	case row.Label.Role.HasValue():
		return append(dst, value(format.FaultStyle, 0))
	case len(row.Attributes) == 0:
		return append(dst, mark(row.Label.Title))
	}
	if dst = append(dst, name(row.Label.Role, row.Node)); row.Last() > row.Node+1 {
		dst = append(dst, mark(" "), value(format.NoteStyle, row.Last()))
	}
	return dst
}

// AppendPreview implements [format.Showing].
func (f *Format) AppendPreview(dst []format.Piece, doc format.Document, v tree.Node) []format.Piece {
	if owner := f.ownerOf(doc, v); owner != nil {
		return owner.AppendPreview(dst, doc, v)
	}
	if doc.LabelOf(v).Role.HasValue() {
		return append(dst, value(format.TextStyle, 0))
	}
	if body, ok := doc.Body(v); ok {
		return f.AppendPreview(dst, doc, body)
	}
	return append(dst, mark(doc.LabelOf(v).Title))
}

// AppendGlimpse shows the first names in a folder. Of a file it shows what its root
// holds, or else why it was not read to its end.
func (f *Format) AppendGlimpse(dst []format.Piece, doc format.Document, v tree.Node) []format.Piece {
	label := doc.LabelOf(v)
	if label.Origin == 0 {
		return appendNames(dst, doc, v)
	}
	t := doc.Tree()
	if label.Role == format.File {
		if last, _ := t.LastChild(v); doc.LabelOf(last).Role == format.Fault {
			return append(dst, mark(" "), value(format.FaultStyle, t.Preorder(last)))
		}
		if body, ok := doc.Body(v); ok {
			v = body
		}
		if doc.LabelOf(v).Role != format.Element { // whose glimpse begins with a space
			dst = append(dst, mark(" "))
		}
	}
	if glimpser, ok := doc.FormatOf(label.Origin).(format.Glimpser); ok {
		return glimpser.AppendGlimpse(dst, doc, v)
	}
	return dst
}

func appendNames(dst []format.Piece, doc format.Document, v tree.Node) []format.Piece {
	skip, before := doc.Attributes(v), " "
	entries := doc.Glimpses(v, skip)
	for _, entry := range entries {
		if entry.Label.Role.IsEntry() {
			dst, before = append(dst, mark(before), value(format.FaintStyle, entry.Node+1)), " · "
		}
	}
	if skip+len(entries) < doc.Tree().Degree(v) {
		dst = append(dst, mark(" …"))
	}
	return dst
}

// AppendProse implements [format.ProseWriter].
func (f *Format) AppendProse(dst []format.Piece, doc format.Document, v tree.Node) ([]format.Piece, error) {
	if writer, ok := f.ownerOf(doc, v).(format.ProseWriter); ok {
		return writer.AppendProse(dst, doc, v)
	}
	return dst, nil
}

package json

import (
	"cmp"
	"strconv"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

func mark(text string) format.Piece { return format.Piece{Text: text} }

// AppendRow draws a value after its key or index. An open container shows its opening
// bracket, and a closed one that is not empty leaves both brackets to its glimpse.
func (Format) AppendRow(dst []format.Piece, row format.Row) []format.Piece {
	switch {
	case len(row.Attributes) > 0:
		dst = append(dst, format.Piece{Style: format.NameStyle, Node: row.Node + 1, Value: true}, mark(": "))
	case row.Label.Title != label.ItemTitle && row.Label.Role != format.Text:
		dst = append(dst, key(format.NameStyle, row.Label), mark(": "))
	case !row.Alone:
		dst = append(dst, format.Piece{Style: format.FaintStyle, Text: strconv.Itoa(row.Rank)}, mark(": "))
	}
	switch {
	case row.Text:
		return appendLeaf(dst, row.TextRole, row.Last())
	case row.Label.Role.HasValue():
		return appendLeaf(dst, row.Label.Role, 0)
	case row.Open:
		return append(dst, mark(brackets(row.Label.Role)[:1]))
	case row.Children == 0:
		return append(dst, mark(brackets(row.Label.Role)))
	}
	return dst
}

// AppendGlimpse implements [format.Glimpser].
func (Format) AppendGlimpse(dst []format.Piece, doc format.Document, v tree.Node) []format.Piece {
	skip := doc.Attributes(v)
	return appendContainer(dst, doc.LabelOf(v).Role, doc.Glimpses(v, skip), doc.Tree().Degree(v)-skip)
}

// AppendPreview shows a value, or the first members of one that is a container.
func (f Format) AppendPreview(dst []format.Piece, doc format.Document, v tree.Node) []format.Piece {
	t := doc.Tree()
	switch role := doc.LabelOf(v).Role; {
	case role.HasValue():
		return appendLeaf(dst, role, 0)
	case role == format.Member:
		last, _ := t.LastChild(v)
		return appendLeaf(dst, doc.LabelOf(last).Role, t.Preorder(last))
	default:
		return f.AppendGlimpse(dst, doc, v)
	}
}

// key draws a key as it is, or by its title if it is empty.
func key(style format.Style, l format.Label) format.Piece {
	return format.Piece{Style: style, Text: cmp.Or(l.Name, l.Title)}
}

func brackets(role format.Role) string {
	if role == format.Object {
		return "{}"
	}
	return "[]"
}

// appendLeaf draws the value of a node. Node 0 stands for the row's own.
func appendLeaf(dst []format.Piece, role format.Role, node int) []format.Piece {
	value := format.Piece{Node: node, Value: true}
	switch role {
	case format.Number:
		value.Style = format.NumberStyle
	case format.Boolean:
		value.Style = format.KeywordStyle
	case format.Null:
		value = format.Piece{Style: format.KeywordStyle, Text: "null", Node: node}
	case format.Text:
		value.Style = format.NoteStyle
	default:
		quote := format.Piece{Text: `"`, Node: node}
		value.Style = format.ValueStyle
		return append(dst, quote, value, quote)
	}
	return append(dst, value)
}

func appendContainer(dst []format.Piece, role format.Role, first []format.Glimpse, children int) []format.Piece {
	dst = append(dst, mark(brackets(role)[:1]))
	for i, child := range first {
		if i > 0 {
			dst = append(dst, mark(", "))
		}
		if child.Key != 0 {
			dst = append(dst, format.Piece{Style: format.FaintStyle, Node: child.Key, Value: true}, mark(": "))
		} else if role == format.Object {
			dst = append(dst, key(format.FaintStyle, child.Label), mark(": "))
		}
		switch pair := brackets(child.Label.Role); {
		case child.Label.Role.HasValue():
			dst = appendLeaf(dst, child.Label.Role, child.Node)
		case child.Empty:
			dst = append(dst, mark(pair))
		default:
			dst = append(dst, mark(pair[:1]+"…"+pair[1:]))
		}
	}
	if len(first) < children {
		if len(first) > 0 {
			dst = append(dst, mark(", "))
		}
		dst = append(dst, mark("…"))
	}
	return append(dst, mark(brackets(role)[1:]))
}

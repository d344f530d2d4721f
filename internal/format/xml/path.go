package xml

import (
	"strconv"
	"strings"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/sigil"
	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// AppendStep appends a step of XPath, which has a position only if a sibling has the same label.
func (Format) AppendStep(dst []byte, doc format.Document, v tree.Node) []byte {
	t := doc.Tree()
	label := t.Label(v)
	role, name := sigil.Classify(doc.Name(label))
	dst = appendTest(append(dst, '/'), role, name)
	rank := t.LabeledChildRank(v, label)
	if rank == 0 {
		if parent, _ := t.Parent(v); t.LabeledDegree(parent, label) == 1 {
			return dst
		}
	}
	return append(strconv.AppendInt(append(dst, '['), int64(rank+1), 10), ']')
}

// appendTest appends what selects the children of one role and name. A document
// that was not well formed can have names that XPath can only spell as strings.
func appendTest(dst []byte, role format.Role, name string) []byte {
	switch role {
	case format.Text:
		return append(dst, "text()"...)
	case format.Comment:
		return append(dst, "comment()"...)
	case format.Doctype:
		return append(dst, "doctype()"...)
	case format.Instruction:
		if strings.Contains(name, "'") {
			return append(dst, "processing-instruction()[name()="+quote(name)+"]"...)
		}
		return append(dst, "processing-instruction('"+name+"')"...)
	case format.Attribute:
		dst = append(dst, '@')
	default:
	}
	if syntax.IsName(name) {
		return append(dst, name...)
	}
	return append(dst, "*[name()="+quote(name)+"]"...)
}

// quote returns an expression for a string. XPath's literals have no escapes.
func quote(s string) string {
	if !strings.Contains(s, "'") {
		return "'" + s + "'"
	}
	return "concat('" + strings.ReplaceAll(s, "'", `',"'",'`) + "')"
}

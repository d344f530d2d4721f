// Package sigil spells the labels of an XML document's tree, and reads them back.
//
// An element's label is its name. Every other label begins with a sigil: a
// character that no name can begin with. Blobs keep these labels, so they never change.
package sigil

import (
	"strings"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
)

// The labels of the nodes that have no name.
const (
	Document = "#document"
	Text     = "#text"
	Comment  = "#comment"
	Doctype  = "#doctype"
)

// What comes before a name, in the labels of the leaves that have one.
const (
	Attribute   = "@"
	Instruction = "?"
)

// Classify returns the role and the name of the nodes that have a label. A leaf
// with any other label, which only another program could have written, is text.
func Classify(label event.Name) (format.Role, string) {
	switch s := label.Text; {
	case !label.Valued && s == Document:
		return format.Root, ""
	case !label.Valued:
		return format.Element, s
	case strings.HasPrefix(s, Attribute):
		return format.Attribute, s[len(Attribute):]
	case strings.HasPrefix(s, Instruction):
		return format.Instruction, s[len(Instruction):]
	case s == Comment:
		return format.Comment, ""
	case s == Doctype:
		return format.Doctype, ""
	}
	return format.Text, ""
}

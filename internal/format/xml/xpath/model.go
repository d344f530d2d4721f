package xpath

import (
	"strings"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/sigil"
	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

// A Kind is what a node is to XPath. Kinds are bits, so a Kind is also a set.
type Kind uint8

// The kinds. XPath 1.0 has no nodes for the last two, so no wildcard finds
// them; only a test that names them does.
const (
	Document Kind = 1 << iota
	Element
	Attribute
	Text
	Comment
	Instruction
	Declaration // an xmlns attribute
	Doctype
)

// Sets of kinds.
const (
	attributes = Attribute | Declaration
	content    = Element | Text | Comment | Instruction
)

var kindOfRole = [...]Kind{
	format.Root: Document, format.Element: Element, format.Attribute: Attribute, format.Text: Text,
	format.Comment: Comment, format.Instruction: Instruction, format.Doctype: Doctype,
}

// classify returns the kind of the nodes that have a label, and their name as
// XPath's name function gives it.
func classify(label event.Name) (Kind, string) {
	if format.IsFolderLabel(label) {
		return kindInFolder(label.Text), ""
	}
	role, name := sigil.Classify(label)
	if role == format.Attribute && (name == "xmlns" || strings.HasPrefix(name, "xmlns:") && syntax.IsName(name)) {
		return Declaration, name
	}
	return kindOfRole[role], name
}

// at returns a node's handle.
func (e *evaluator) at(node int) tree.Node {
	if node != e.index {
		e.index, e.handle = node, e.tree.Select(node)
	}
	return e.handle
}

// indexOf returns a handle's node.
func (e *evaluator) indexOf(v tree.Node) int {
	e.index, e.handle = e.tree.Preorder(v), v
	return e.index
}

func (e *evaluator) label(node int) tree.Label { return e.tree.Label(e.at(node)) }

// kindCacheSize is more labels than most documents have, and few enough that a new evaluator is cheap.
const kindCacheSize = 256

type knownKind struct {
	label tree.Label
	kind  Kind
}

func (e *evaluator) labelKind(label tree.Label) Kind {
	known := &e.kinds[label%kindCacheSize]
	if known.kind == 0 || known.label != label {
		known.label = label
		known.kind, _ = classify(e.doc.Name(label))
	}
	return known.kind
}

func (e *evaluator) kind(node int) Kind { return e.labelKind(e.label(node)) }

func (e *evaluator) name(node int) string {
	_, name := classify(e.doc.Name(e.label(node)))
	return name
}

// end returns the first node after a node's subtree.
func (e *evaluator) end(node int) int { return node + e.tree.SubtreeSize(e.at(node)) }

// A test is a node test bound to an axis and a document. It takes one label,
// which the tree can seek, or else all labels of some kinds, and perhaps of
// one prefix or local name. The zero test takes nothing.
type test struct {
	single bool
	label  tree.Label
	kinds  Kind
	part   *syntax.Test // a Prefix or a Local. Tests are copied for every node, so they are kept small.
}

// anything takes every node.
var anything = test{kinds: ^Kind(0)}

// labelTest returns the test for the label with a name.
func (e *evaluator) labelTest(name string) test {
	label, ok := e.doc.Lookup(name)
	return test{single: ok, label: label}
}

func (e *evaluator) compileTest(axis syntax.Axis, t syntax.Test) test {
	if axis == syntax.Attribute || axis == descendantAttribute {
		return e.attributeTest(t)
	}
	switch t.Kind {
	case syntax.AnyName:
		return test{kinds: Element}
	case syntax.Prefix, syntax.Local:
		return e.partTest(Element, t)
	case syntax.Name:
		return e.labelTest(t.Name)
	case syntax.Text:
		return e.labelTest(sigil.Text)
	case syntax.Comment:
		return e.labelTest(sigil.Comment)
	case syntax.Doctype:
		return e.labelTest(sigil.Doctype)
	case syntax.Instruction:
		return e.labelTest(sigil.Instruction + t.Name)
	case syntax.AnyInstruction:
		return test{kinds: Instruction}
	default:
		return test{kinds: Document | content}
	}
}

func (e *evaluator) attributeTest(t syntax.Test) test {
	switch t.Kind {
	case syntax.AnyNode, syntax.AnyName:
		return test{kinds: Attribute}
	case syntax.Prefix, syntax.Local:
		return e.partTest(Attribute, t)
	case syntax.Name:
		return e.labelTest(sigil.Attribute + t.Name)
	default:
		return test{}
	}
}

// partTest returns the test for p:* or *:name. Mostly one label passes, and the tree can seek it.
func (e *evaluator) partTest(kind Kind, part syntax.Test) test {
	general, narrowest := test{kinds: kind, part: &part}, test{}
	for label := range tree.Label(e.doc.Labels()) {
		switch {
		case !e.passes(general, label):
		case narrowest.single:
			return general
		default:
			narrowest = test{single: true, label: label}
		}
	}
	return narrowest
}

func (e *evaluator) passes(t test, label tree.Label) bool {
	if t.single {
		return label == t.label
	}
	return e.labelKind(label)&t.kinds != 0 && (t.part == nil || e.hasPart(label, t.part))
}

func (e *evaluator) hasPart(label tree.Label, part *syntax.Test) bool {
	_, name := classify(e.doc.Name(label))
	if part.Kind == syntax.Prefix {
		return strings.HasPrefix(name, part.Name)
	}
	return localPart(name) == part.Name
}

func localPart(name string) string { return name[strings.IndexByte(name, ':')+1:] }

// passesAsSelf is passes for a context node. That may be of any kind, as in
// @id/. and doctype()/., and node() takes it whatever it is.
func (e *evaluator) passesAsSelf(t test, node int) bool {
	return t.kinds&Document != 0 || e.passes(t, e.label(node))
}

// inherited returns the value of the nearest attribute with a test's label on
// a node or its ancestors.
func (e *evaluator) inherited(node int, t test) (value string, ok bool) {
	if !t.single {
		return "", false
	}
	for element := range e.ancestors(node, anything, true) {
		if attribute, ok := first(e.attributes(element, t)); ok {
			return e.text(attribute), true
		}
	}
	return "", false
}

// namespace returns the namespace that a node's name is in, or "".
func (e *evaluator) namespace(node int) string {
	kind, name := classify(e.doc.Name(e.label(node)))
	prefix, _, prefixed := strings.Cut(name, ":")
	var uri string
	switch {
	case kind&(Element|Attribute) == 0:
	case prefixed && prefix == "xml":
		uri = "http://www.w3.org/XML/1998/namespace"
	case prefixed:
		uri, _ = e.inherited(node, e.labelTest(sigil.Attribute+"xmlns:"+prefix))
	case kind == Element:
		uri, _ = e.inherited(node, e.labelTest(sigil.Attribute+"xmlns"))
	}
	return uri
}

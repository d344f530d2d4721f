package xpath

// In a folder each XML file is a document of its own: no axis leads out of one. A path
// that is given a folder starts at every such file in it.

import (
	"iter"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xpath/syntax"
)

const formatName = "xml"

// fileOf returns the nodes of the file that a node is in.
func (e *evaluator) fileOf(node int) span {
	if !e.files.Many {
		return span{0, e.tree.Len()}
	}
	file := e.files.Of(node)
	return span{file.From, file.To}
}

// parentOf is the tree's Parent, except that a file has none.
func (e *evaluator) parentOf(v tree.Node) (tree.Node, bool) {
	if e.files.Many && e.labelKind(e.tree.Label(v)) == Document {
		return tree.Node{}, false
	}
	return e.tree.Parent(v)
}

// roots returns where an absolute path starts, given its context node.
func (e *evaluator) roots(node int) iter.Seq[int] {
	if !e.files.Many {
		return only(0)
	}
	return func(yield func(int) bool) {
		for file := range e.files.At(node, formatName) {
			e.index, e.handle = file.From, file.Root
			if e.tick(file.From); !yield(file.From) {
				return
			}
		}
	}
}

// contexts returns where a relative path starts.
func (e *evaluator) contexts(node int) iter.Seq[int] {
	if e.inXML(node) {
		return only(node)
	}
	return e.roots(node)
}

func (e *evaluator) inXML(node int) bool {
	return !e.files.Many || e.files.Of(node).Format == formatName
}

// kindInFolder returns the kind of one of a folder's own labels. Its leaves pass
// for the kinds that no wildcard finds.
func kindInFolder(label string) Kind {
	switch label {
	case format.NameLabel, format.CauseLabel:
		return Declaration
	case format.FaultLabel:
		return Doctype
	}
	return Document
}

// isArithmetic reports whether x is made of numbers and last() alone, and so is the same in every file.
func isArithmetic(x syntax.Expr) bool {
	b, ok := x.(syntax.Binary)
	if !ok {
		_, isNumeral := x.(syntax.Numeral)
		return isNumeral || isCall(x, "last")
	}
	operands, _ := b.Chain()
	for _, operand := range operands {
		if !isArithmetic(operand) {
			return false
		}
	}
	return true
}

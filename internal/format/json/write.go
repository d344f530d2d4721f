package json

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/escape"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/jsonpath"
	"github.com/copse/copse/internal/format/json/label"
	"github.com/copse/copse/internal/format/json/tokenizer"
)

// Write writes a node's value, without its key. It has the tokens and the layout
// that were read, with their punctuation and quotes repaired. Several top-level
// values that must take one line are written as an array.
func (Format) Write(w io.Writer, doc format.Document, node int, o format.WriteOptions) (err error) {
	defer tree.Recover(&err)
	x := &writer{Buffer: escape.Buffer{W: w}, doc: doc, WriteOptions: o, open: []level{{kind: label.Member}}}
	v, err := doc.Select(node)
	if err != nil {
		return err
	}
	x.asArray = o.Compact && !o.Indent && doc.LabelOf(v).Role.IsRoot() && jsonpath.HasSeveralValues(doc.Blob(), v)
	if err := cmp.Or(format.WalkAlone(doc.Blob(), node, x.visit), x.Flush()); err != nil || o.Warn == nil {
		return err
	}
	for _, caveat := range x.caveats {
		o.Warn(caveat)
	}
	return nil
}

// A writer is given a subtree in order. It holds back the layout before each value
// until it has the key, which may be that value's first child.
type writer struct {
	escape.Buffer
	format.WriteOptions
	doc     format.Document
	asArray bool // for the top-level values

	open []level // the first stands for what is outside the subtree
	gap  []byte
	key  []byte

	keyed   *label.Label // the node that waits for its key
	leaf    label.Type   // of the value in hand
	caveats []string

	reportAt int // the node from which progress is due
}

// A level is an open node. One of the kind Member has no punctuation of its own.
type level struct {
	kind   label.Type
	indent int  // of its children
	begun  bool // it has had a child
}

func (x *writer) visit(item *blob.Item) error {
	const progressEvery = 1 << 14 // nodes
	switch item.Op {
	case event.Space:
		x.gap = append(x.gap, item.Text...)
	case event.Close:
		x.end()
	case event.More:
		x.value(item)
	default:
		if x.Progress != nil && item.Node >= x.reportAt {
			x.Progress(item.Node)
			x.reportAt = item.Node + progressEvery
		}
		x.node(item, label.Parse(x.doc.Name(item.Label)))
	}
	return x.Spill()
}

func (x *writer) node(item *blob.Item, l label.Label) {
	switch {
	case l.Place == label.Keyed:
		x.keyed, x.key = &label.Label{Type: l.Type}, x.key[:0]
		return
	case x.keyed != nil:
		x.leaf = label.Key
		x.value(item)
		return
	}
	x.key = append(x.key[:0], l.Key...)
	if x.separate(); item.Op == event.Open {
		x.begin(l.Type)
		return
	}
	x.leaf = l.Type
	switch {
	case l.Type == label.Text && x.top().kind == label.Root:
		x.warn("lines that are not JSON are written as they were read")
	case l.Type == label.Number && x.Warn != nil && !item.Partial && !tokenizer.IsNumber(item.Text):
		x.warn("numbers that JSON lacks, such as NaN, are written as they were read")
	case l.Type == label.String || l.Type == label.Text || l.Type == label.Key:
		x.leaf = label.String
		x.Add(`"`)
	}
	x.value(item)
}

// value writes a leaf's text, or a piece of it.
func (x *writer) value(item *blob.Item) {
	switch x.leaf {
	case label.Key:
		if x.key = append(x.key, item.Text...); !item.Partial {
			x.separate()
			x.begin(x.keyed.Type)
			x.keyed = nil
		}
	case label.String:
		if x.AddEscaped(item.Text, escape.JSON); !item.Partial {
			x.Add(`"`)
		}
	default:
		x.Bytes = append(x.Bytes, item.Text...)
	}
}

func (x *writer) top() *level { return &x.open[len(x.open)-1] }

func (x *writer) begin(kind label.Type) {
	if kind == label.Root && x.asArray {
		kind = label.Array
	}
	l := level{kind: kind, indent: x.top().indent}
	if kind == label.Object || kind == label.Array {
		x.Add(brackets(kind.Role())[:1])
		l.indent++
	}
	x.open = append(x.open, l)
}

func (x *writer) end() {
	l := *x.top()
	if len(x.open) == 1 || x.keyed != nil { // only in a blob that no reader of JSON wrote
		x.keyed = nil
		return
	}
	x.open = x.open[:len(x.open)-1]
	if x.keepsLayout() {
		x.layout(false, false)
	} else if x.dropLayout(); x.Indent && l.begun && l.kind != label.Member {
		x.newline(l.indent - 1)
	}
	if l.kind == label.Object || l.kind == label.Array {
		x.Add(brackets(l.kind.Role())[1:])
	}
}

func (x *writer) keepsLayout() bool { return !x.Indent && !x.Compact }

// separate writes what comes before a value: a comma, layout, and its key.
func (x *writer) separate() {
	parent := x.top()
	bracketed := parent.kind == label.Object || parent.kind == label.Array
	comma, isMember := bracketed && parent.begun, parent.kind == label.Object
	if x.keepsLayout() {
		x.layout(comma, isMember)
		parent.begun = true
		return
	}
	if x.dropLayout(); comma {
		x.Add(",")
	}
	if x.Indent && bracketed || parent.kind == label.Root && parent.begun {
		x.newline(parent.indent)
	}
	if parent.begun = true; isMember {
		x.writeKey()
		if x.Add(":"); x.Indent {
			x.Add(" ")
		}
	}
}

// layout writes the gap, with the comma and the key, if they are due, where they were.
func (x *writer) layout(comma, key bool) {
	if comma && bytes.IndexByte(x.gap, label.CommaMark) < 0 {
		x.Add(",")
	}
	for _, c := range x.gap {
		switch {
		case c == label.CommaMark && comma:
			x.Add(",")
		case c == label.KeyMark && key:
			x.writeKey()
			key = false
		case c == '/':
			x.warn("comments, which JSON lacks, are written as they were read")
			fallthrough
		case c != label.CommaMark && c != label.KeyMark:
			x.Bytes = append(x.Bytes, c)
		}
	}
	if x.gap = x.gap[:0]; key {
		x.writeKey()
		x.Add(":")
	}
}

func (x *writer) dropLayout() {
	if x.Warn != nil && bytes.IndexByte(x.gap, '/') >= 0 {
		x.warn("comments are left out, with the rest of the layout")
	}
	x.gap = x.gap[:0]
}

func (x *writer) writeKey() {
	x.Add(`"`)
	x.AddEscaped(x.key, escape.JSON)
	x.Add(`"`)
}

// maxIndent keeps the size of the output linear in that of a very deep document.
const maxIndent = 1000

func (x *writer) newline(indent int) {
	x.Add("\n")
	for range min(indent, maxIndent) {
		x.Add("  ")
	}
}

func (x *writer) warn(caveat string) {
	if !slices.Contains(x.caveats, caveat) {
		x.caveats = append(x.caveats, caveat)
	}
}

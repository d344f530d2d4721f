package inspect

import (
	"errors"
	"io"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// An Excerpt is the start of a tree, wholly expanded, as the Tree view would draw it.
type Excerpt struct {
	Lines []Line `json:"lines"`
	Prose string `json:"prose,omitempty"` // all its text without the markup, if its root has text among its children
	Cut   bool   `json:"cut,omitempty"`   // the tree goes on
}

// A Line is a row whose pieces all have their text. Their nodes count from the excerpt's root.
type Line struct {
	Depth  int            `json:"depth"`
	Pieces []format.Piece `json:"pieces"`
}

// The bounds of an excerpt.
const (
	excerptNodes      = 500
	excerptBytes      = 32 << 10
	excerptValueBytes = 1000
)

// errEnough ends a walk that has reached its bound.
var errEnough = errors.New("enough")

// Content returns an excerpt of what lies under a node, attributes aside.
func Content(doc format.Document, node int) (e Excerpt, err error) {
	defer tree.Recover(&err)
	v, err := doc.Select(node)
	if err != nil {
		return Excerpt{}, err
	}
	var s sketch
	_ = s.add(event.Open, doc.LabelOf(v), nil) // there is room for one node
	err = doc.Scan(node+1+doc.Attributes(v), node+doc.Tree().SubtreeSize(v), func(it *blob.Item) error {
		if it.Op != event.Open && it.Op != event.Leaf {
			return s.add(it.Op, format.Label{}, it.Text)
		}
		return s.add(it.Op, doc.Label(it.Label), it.Text)
	})
	if err != nil && !errors.Is(err, errEnough) {
		return Excerpt{}, err
	}
	return s.excerpt(doc.Format, err != nil), nil
}

// Nested reads a value that is a document in its own right, and returns its format
// and an excerpt. Unless whole is set, text is only the value's start. The format
// is nil if text is a lone word or number, or is not free of faults in any of them.
func Nested(formats []format.Format, text string, whole bool) (format.Format, Excerpt) {
	text = strings.TrimLeft(text, "\ufeff \t\r\n")
	for _, f := range formats {
		var s sketch
		r := f.NewReader(&valueSource{text, whole}, format.ReadOptions{})
		err := s.read(f, r)
		cut := errors.Is(err, errEnough)
		if (cut || errors.Is(err, io.EOF)) && len(r.Report().Warnings) == 0 && s.containers > 1 {
			return f, s.excerpt(f, cut || !whole)
		}
	}
	return nil, Excerpt{}
}

// A valueSource is the [format.Source] of a value, or of its start.
type valueSource struct {
	unread string
	whole  bool
}

func (s *valueSource) Read(p []byte) (int, error) {
	n := copy(p, s.unread)
	switch s.unread = s.unread[n:]; {
	case n > 0:
		return n, nil
	case s.whole:
		return 0, io.EOF
	}
	return 0, format.ErrTruncated
}

func (*valueSource) TranscodedFrom() string { return "" }

// A sketch holds the first nodes of a tree, in preorder.
type sketch struct {
	nodes      []*sketchNode
	open       []*sketchNode // the nodes that have not been closed
	containers int
	bytes      int
	text       []byte // of its texts and its layout
	mixed      bool   // the first node has text among its children
	inLeaf     bool   // a More continues the last node, and not some layout
}

type sketchNode struct {
	label                 format.Label
	value                 []byte // a byte more than is shown, if there is more
	depth, rank, children int
}

// read adds a reader's events until they end or the sketch is full.
func (s *sketch) read(f format.Format, r event.Reader) error {
	var labels []format.Label
	for b := new(event.Batch); ; {
		if err := r.Next(b); err != nil {
			return err
		}
		for _, name := range b.Names {
			labels = append(labels, f.Classify(name))
		}
		lengths, rest := b.Lengths, b.Text
		for _, e := range b.Events {
			var text []byte
			if e.HasText() {
				text, rest, lengths = rest[:lengths[0]], rest[lengths[0]:], lengths[1:]
			}
			if err := s.add(e.Op(), labels[e.Label()], text); err != nil {
				return err
			}
		}
	}
}

// add takes the next event, or returns errEnough.
func (s *sketch) add(op event.Op, label format.Label, text []byte) error {
	if s.bytes > excerptBytes && op != event.Close {
		return errEnough
	}
	s.bytes += len(text)
	s.inLeaf = op == event.Leaf || op == event.More && s.inLeaf
	switch op {
	case event.Close:
		s.open = s.open[:max(len(s.open)-1, 0)]
	case event.Open, event.Leaf:
		if len(s.nodes) == excerptNodes {
			return errEnough
		}
		n := &sketchNode{label: label, depth: len(s.open)}
		if n.depth > 0 {
			parent := s.open[n.depth-1]
			n.rank = parent.children
			parent.children++
			s.mixed = s.mixed || n.depth == 1 && label.Role == format.Text
		}
		if op == event.Open {
			s.open = append(s.open, n)
			s.containers++
		}
		s.nodes = append(s.nodes, n)
	}
	if s.inLeaf {
		last := s.nodes[len(s.nodes)-1]
		last.value = append(last.value, text[:min(len(text), excerptValueBytes+1-len(last.value))]...)
		if last.label.Role != format.Text {
			return nil
		}
	}
	s.text = append(s.text, text...)
	return nil
}

// excerpt draws all the nodes but the first.
func (s *sketch) excerpt(f format.Showing, cut bool) Excerpt {
	e := Excerpt{Lines: []Line{}, Cut: cut}
	if s.mixed && s.nodes[0].label.Role == format.Element {
		e.Prose = string(format.Head(s.text, excerptBytes))
		e.Cut = cut || len(s.text) > excerptBytes
	}
	for node := 1; node < len(s.nodes); {
		row := s.row(node)
		last := row.Last()
		if cut && last == len(s.nodes)-1 && !row.Text && !row.Label.Role.HasValue() {
			break // It would be drawn as empty, which it may not be.
		}
		pieces := f.AppendRow(nil, *row)
		for i := range pieces {
			if p := &pieces[i]; p.Value {
				p.Text = s.nodes[max(p.Node, node)].text()
			}
		}
		e.Lines = append(e.Lines, Line{s.nodes[node].depth - 1, pieces})
		node = last + 1
	}
	return e
}

func (s *sketch) row(node int) *format.Row {
	n, root := s.nodes[node], s.nodes[0]
	row := &format.Row{Node: node, Label: n.label, Rank: n.rank, Children: n.children}
	row.Alone = n.depth == 1 && root.label.Role.IsRoot() && root.children == 1
	for _, child := range s.nodes[node+1:][:n.children] { // Until the loop ends they are leaves, and so adjacent.
		if child.label.Role != format.Attribute {
			if row.Children == 1 && isValueOf(n.label.Role, child.label.Role) {
				row.Text, row.TextRole, row.Children = true, child.label.Role, 0
			}
			break
		}
		row.Attributes = append(row.Attributes, child.label)
		row.Children--
	}
	row.Open = row.Children > 0
	return row
}

func (n *sketchNode) text() string {
	if len(n.value) > excerptValueBytes {
		return string(format.Head(n.value, excerptValueBytes)) + "…"
	}
	return string(n.value)
}

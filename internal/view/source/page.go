package source

import (
	"bytes"
	"slices"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/blockref"
	"github.com/copse/copse/internal/format"
)

// A page is the text of one block.
type page struct {
	block    int
	text     []byte
	spans    []span    // cover the text
	segments []segment // likewise; there is at least one
	first    int       // node
	starts   []int     // in text, of the nodes from that on

	exact        bool
	line, column int // of the start of an exact text
}

// A span is a stretch of a page in one style. It ends where the next begins.
type span struct {
	start  int
	node   int
	style  format.Style
	layout bool // it is white space, and in no value
}

func (v *View) makePage(block int) (_ *page, err error) {
	defer tree.Recover(&err)
	var b event.Batch
	trace, err := v.blocks.Trace(&b, block)
	if err != nil {
		return nil, err
	}
	p := &page{block: block, first: v.blocks.Span(block).First, exact: trace != nil}
	var anchors []anchor
	if p.exact {
		p.line, p.column, err = v.blocks.Start(block)
	} else {
		trace, anchors, err = v.rebuild(&b, block)
	}
	if err != nil {
		return nil, err
	}
	p.text = trace.Text
	v.paint(p, &b, trace.Starts)
	p.divide(anchors)
	return p, nil
}

// openAt returns the nodes that are open at the start of a block, outermost first:
// those that the batches close, and one more if there is one.
func (v *View) openAt(s blockref.Span, batches ...*event.Batch) []tree.Node {
	if s.Depth == 0 {
		return nil
	}
	depth, least := s.Depth, s.Depth
	for _, b := range batches {
		for _, e := range b.Events {
			if e.Op() == event.Open {
				depth++
			} else if e.Op() == event.Close {
				depth--
				least = min(least, depth)
			}
		}
	}
	t := v.doc.Tree()
	last := t.Select(s.First - 1)
	open := make([]tree.Node, s.Depth-max(least-1, 0))
	node, _ := t.LevelAncestor(last, t.Depth(last)-(s.Depth-1))
	for i := range slices.Backward(open) {
		open[i] = node
		node, _ = t.Parent(node)
	}
	return open
}

// An owner is a node that some text stands for.
type owner struct {
	node  int
	label format.Label
}

func (o owner) token(op event.Op) format.Token {
	return format.Token{Op: op, Role: o.label.Role, Origin: o.label.Origin}
}

// paint gives p its spans and starts, from where each of b's events begins.
func (v *View) paint(p *page, b *event.Batch, starts []int) {
	t, s := v.doc.Tree(), v.blocks.Span(p.block)
	open := []owner{{}} // what comes after the root is the root's
	for _, node := range v.openAt(s, b) {
		open = append(open, owner{t.Preorder(node), v.doc.LabelOf(node)})
	}
	var brush format.Brush
	// Text before the first mark is painted as if something had just been closed.
	token, own, from := open[len(open)-1].token(event.Close), open[len(open)-1], 0
	paintTo := func(to int) {
		brush = format.Brush{Text: p.text[from:to], Strokes: brush.Strokes[:0]}
		v.painter.Paint(&brush, token)
		p.addSpans(from, brush.Strokes, own.node, open[len(open)-1].node)
		from = to
	}
	for i, e := range b.Events {
		op := e.Op()
		if op == event.Space {
			continue
		}
		switch paintTo(starts[i]); op {
		case event.Close:
			own, open = open[len(open)-1], open[:len(open)-1]
		case event.More:
			own = owner{s.First - 1, v.doc.LabelOf(t.Select(s.First - 1))}
		default:
			own, p.starts = owner{s.First + len(p.starts), v.doc.Label(e.Label())}, append(p.starts, from)
			if op == event.Open {
				open = append(open, own)
			}
		}
		token = own.token(op)
	}
	token.Partial = s.Partial
	paintTo(len(p.text))
}

// addSpans adds the strokes of a node's text, which begins at start.
func (p *page) addSpans(start int, strokes []format.Stroke, node, outer int) {
	for _, s := range strokes {
		if s.Outer {
			node = outer
		}
		size := s.Size
		if s.Style == format.Punctuation {
			size = len(bytes.TrimRight(p.text[start:start+size], " \t\r\n"))
		}
		if size > 0 {
			p.spans = append(p.spans, span{start, node, s.Style, false})
		}
		if size < s.Size {
			p.spans = append(p.spans, span{start + size, node, s.Style, true})
		}
		start += s.Size
	}
}

// spanAt returns the index of the span that holds an offset, or of the last one.
func (p *page) spanAt(offset int) int {
	i, _ := slices.BinarySearchFunc(p.spans, offset+1, func(s span, offset int) int { return s.start - offset })
	return i - 1
}

func (p *page) spanEnd(i int) int {
	if i+1 < len(p.spans) {
		return p.spans[i+1].start
	}
	return len(p.text)
}

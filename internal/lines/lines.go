// Package lines tells the line of the source on which a node begins, and the node
// that is on a line.
//
// No document stores a line for each node. Lines are counted in the text of a
// block, whose shifts say where the source differed: see [event.Shift]. In a
// folder they count on from one file to the next, and each file's [Table.Base] is taken off.
package lines

import (
	"errors"
	"fmt"
	"math"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/blockref"
	"github.com/copse/copse/internal/format"
)

// ErrNone is the error for a document that does not know its lines.
var ErrNone = errors.New("this blob has no line numbers, as those of Copse's first release have none; pack its source again")

var errPastEnd = errors.New("there is no line")

// A Table answers for one document. It keeps the last block that it has read, so
// nodes cost least in document order. It is not safe for concurrent use.
type Table struct {
	doc    format.Document
	blocks blockref.Blocks
	batch  event.Batch

	first int   // node of the last block that Of has read
	lines []int // of that block's nodes

	files        *format.Files
	baseOf, base int // the last file whose base was wanted, and that
}

// New returns the table of a document.
func New(doc format.Document) *Table {
	return &Table{doc: doc, blocks: doc.Blocks(), files: format.NewFiles(doc.Blob())}
}

// Of returns the line on which a node begins, from 1. A folder has line 0.
func (t *Table) Of(node int) (_ int, err error) {
	defer tree.Recover(&err)
	if err := t.doc.CheckNode(node); err != nil || !t.files.Of(node).IsFile {
		return 0, err
	}
	base, err := t.Base(node)
	if err != nil {
		return 0, err
	}
	line, err := t.counted(node)
	return line - base, err
}

// Base returns how many lines the document counts before the first of a node's file.
func (t *Table) Base(node int) (_ int, err error) {
	defer tree.Recover(&err)
	if file := t.files.Of(node).From; file != t.baseOf {
		first, err := t.counted(file)
		if err != nil {
			return 0, err
		}
		t.baseOf, t.base = file, first-1
	}
	return t.base, nil
}

// counted returns a node's line as the document counts it.
func (t *Table) counted(node int) (int, error) {
	if !t.blocks.HasLines() {
		return 0, ErrNone
	}
	if node < t.first || node >= t.first+len(t.lines) {
		i := t.blocks.Find(node)
		line, err := t.blocks.Read(&t.batch, i)
		if err != nil {
			return 0, err
		}
		t.first, t.lines = t.blocks.Span(i).First, t.lines[:0]
		for m := range Marks(&t.batch, line) {
			if m.Op == event.Open || m.Op == event.Leaf {
				t.lines = append(t.lines, m.Line)
			}
		}
	}
	return t.lines[node-t.first], nil
}

// Node returns the first node that begins on a line, or else the innermost that spans it.
// The line is one of the file that holds the node within. That file's root only ever spans one.
func (t *Table) Node(within, line int) (_ int, err error) {
	defer tree.Recover(&err)
	if !t.blocks.HasLines() {
		return 0, ErrNone
	}
	if line < 1 {
		return 0, fmt.Errorf("there is no line %d: lines count from 1", line)
	}
	if err := t.doc.CheckNode(within); err != nil {
		return 0, err
	}
	nodes, file := t.doc.Tree(), t.files.Of(within)
	if !file.IsFile {
		return 0, fmt.Errorf("each file of a folder has its own lines; name one, as in a.xml:%d", line)
	}
	base, err := t.Base(within)
	if err != nil {
		return 0, err
	}
	next, depth, inValue, err := t.seek(base + min(line, math.MaxInt-base))
	if t.files.Many && (errors.Is(err, errPastEnd) || next > file.To || next == file.To && depth <= nodes.Depth(file.Root)) {
		return 0, fmt.Errorf("%w %d in %s", errPastEnd, line, t.files.Path(within))
	} else if err != nil {
		return 0, err
	}
	if first := max(next, file.From+1+t.doc.Attributes(file.Root)); first < file.To {
		if begins, err := t.Of(first); err != nil || begins == line {
			return first, err
		}
	}
	if inValue || next <= file.From {
		return max(next-1, file.From), nil
	}
	last := nodes.Select(next - 1)
	open, _ := nodes.LevelAncestor(last, nodes.Depth(last)-max(depth-1, 0))
	return nodes.Preorder(open), nil
}

// seek finds the first mark that is on a line or below it. It returns the number
// of the next node to begin, how many are open before the mark, and whether the
// value before it reaches the line.
func (t *Table) seek(line int) (next, depth int, inValue bool, err error) {
	i, err := t.blocks.FindLine(line)
	if err != nil {
		return 0, 0, false, err
	}
	last, err := t.blocks.Read(&t.batch, i)
	if err != nil {
		return 0, 0, false, err
	}
	span := t.blocks.Span(i)
	next, depth = span.First, span.Depth
	for m := range Marks(&t.batch, last) {
		isEnd := m.Op == event.Close && depth == 1
		if last = m.Line; isEnd && endsInLineEnd(&t.batch) {
			last-- // nothing is on the line after that
		}
		if last >= line {
			return next, depth, m.ValueEnd >= line, nil
		}
		if isEnd {
			break
		}
		switch m.Op {
		case event.Open:
			next, depth = next+1, depth+1
		case event.Leaf:
			next++
		default:
			depth--
		}
	}
	return 0, 0, false, fmt.Errorf("%w %d: the last is %d", errPastEnd, line, last)
}

// endsInLineEnd reports whether a line end comes just before the last event, which closes the root.
func endsInLineEnd(b *event.Batch) bool {
	n := len(b.Events)
	return n > 1 && b.Events[n-2].HasText() && len(b.Text) > 0 && b.Text[len(b.Text)-1] == '\n'
}

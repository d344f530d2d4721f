package search

import (
	"bufio"
	"io"
	"math"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A Search is a pattern and the places in which to look for it.
type Search struct {
	Pattern    *Pattern
	Names      bool // of all nodes that have one
	Attributes bool // their values
	Content    bool // all other values
}

// A scan is one run of a Search.
type scan struct {
	Search
	doc   format.Document
	poll  func(reached int) error
	hit   func(node int) error
	names *nameHits
	long  longValue
	ends  []int // of the current block's values that match
}

// A longValue is the state of a value that comes in pieces.
type longValue struct {
	tail    []byte // the end of the pieces so far, in which a clue may have begun
	hasClue bool
}

// Run calls hit with each node in [from, to) that matches, in document order.
// It calls poll now and then, and stops at an error from either.
func (s Search) Run(doc format.Document, from, to int, poll, hit func(node int) error) (err error) {
	defer tree.Recover(&err)
	run := &scan{Search: s, doc: doc, poll: poll, hit: hit, names: s.nameHits(doc, from, to)}
	if s.Attributes || s.Content {
		if err := doc.FindValues(from, to, run.findInBlock, run.visit); err != nil {
			return err
		}
	}
	return run.reportNames(to)
}

// findInBlock searches all of a block's values at once. Only those that match
// are then traced to their nodes, which takes the tree.
func (s *scan) findInBlock(first int, values []byte) ([]int, error) {
	if err := s.reportNames(first); err != nil {
		return nil, err
	}
	s.ends = s.Pattern.appendEnds(s.ends[:0], values)
	return s.ends, s.poll(first)
}

// visit matches a value again, for a block with a piece of a long value is visited whole.
func (s *scan) visit(item *blob.Item) error {
	if item.Partial || item.Op == event.More {
		return s.visitPiece(item)
	}
	if !s.Pattern.matches(item.Text) || !s.searches(item.Label) {
		return nil
	}
	return s.report(item.Node)
}

func (s *scan) searches(label tree.Label) bool {
	if s.doc.Label(label).Role == format.Attribute {
		return s.Attributes
	}
	return s.Content
}

func (s *scan) visitPiece(item *blob.Item) error {
	if !s.searches(item.Label) {
		return nil
	}
	long := &s.long
	if item.Op == event.Leaf {
		*long = longValue{tail: long.tail[:0]}
	}
	if !long.hasClue {
		long.tail = append(long.tail, item.Text...)
		long.hasClue = s.Pattern.mayMatch(long.tail)
		long.tail = append(long.tail[:0], long.tail[max(len(long.tail)-s.Pattern.longestClue(), 0):]...)
	}
	if item.Partial || !long.hasClue {
		return nil
	}
	if re := s.Pattern.regexp; re != nil {
		// A match may be as long as the value, so the value is read again as one stream.
		value := &valueReader{scan: s, node: item.Node}
		if !re.MatchReader(bufio.NewReaderSize(value, 64<<10)) || value.err != nil {
			return value.err
		}
	}
	return s.report(item.Node)
}

// report reports a node whose value matches, after the names before it.
func (s *scan) report(node int) error {
	if err := s.reportNames(node); err != nil {
		return err
	}
	s.names.skip(node)
	return s.hit(node)
}

// reportNames reports the remaining nodes before limit whose names match.
func (s *scan) reportNames(limit int) error {
	for n := s.names; ; {
		for ; len(n.pending) > 0 && n.pending[0] < limit; n.pending = n.pending[1:] {
			if err := s.hit(n.pending[0]); err != nil {
				return err
			}
		}
		// The node at limit must be known too, for skip.
		if n.from > limit || n.from >= n.to {
			return nil
		}
		if err := s.poll(n.from); err != nil {
			return err
		}
		n.refill()
	}
}

// A valueReader reads one value. It keeps its error, which regexp would take
// for the end of the text.
type valueReader struct {
	*scan
	node   int
	offset int64
	err    error
}

func (r *valueReader) Read(p []byte) (int, error) {
	var piece []byte
	if r.err == nil {
		r.err = r.poll(r.node)
	}
	if r.err == nil {
		piece, r.err = r.doc.ReadValue(p[:0], r.node, r.offset, len(p))
	}
	if len(piece) == 0 {
		return 0, io.EOF
	}
	r.offset += int64(len(piece))
	return copy(p, piece), nil
}

// nameHits lists the nodes whose names match, a stretch of the tree at a time.
// Names are matched once a label, not once a node.
type nameHits struct {
	tree     *tree.Tree
	matches  []bool       // by label
	labels   []tree.Label // those that match
	from, to int          // the nodes not yet looked at
	pending  []int        // found but not yet reported
	buffer   []int
}

func (s Search) nameHits(doc format.Document, from, to int) *nameHits {
	n := &nameHits{tree: doc.Tree(), matches: make([]bool, doc.Labels()), from: from, to: to}
	for label := range tree.Label(doc.Labels()) {
		if name := doc.Label(label).Name; s.Names && name != "" && s.Pattern.matches([]byte(name)) {
			n.matches[label] = true
			n.labels = append(n.labels, label)
		}
	}
	if len(n.labels) == 0 {
		n.from = math.MaxInt
	}
	return n
}

func (n *nameHits) refill() {
	const stretch = 1 << 16
	end := min(n.from+stretch, n.to)
	n.buffer = n.buffer[:0]
	if len(n.labels) == 1 {
		for node := range n.tree.Labeled(n.labels[0], n.from, end) {
			n.buffer = append(n.buffer, node)
		}
	} else {
		for run := range n.tree.Runs(n.from, end) {
			for i := range run.Len() {
				if n.matches[run.Label(i)] {
					n.buffer = append(n.buffer, run.First+i)
				}
			}
		}
	}
	n.from, n.pending = end, n.buffer
}

// skip drops a node that is next, so that a match in both name and value is one hit.
func (n *nameHits) skip(node int) {
	if len(n.pending) > 0 && n.pending[0] == node {
		n.pending = n.pending[1:]
	}
}

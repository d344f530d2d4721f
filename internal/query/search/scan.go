package search

import (
	"bufio"
	"io"
	"math"
	"slices"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/blockref"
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
	doc    format.Document
	poll   func(reached int) error
	hit    func(node int) error
	names  *nameHits
	long   longValue
	ends   []int  // of the current block's values that match
	buffer []byte // for folding
}

// A longValue is the state of a value that comes in pieces.
type longValue struct {
	foldingStream
	tail  []byte    // the end of the folded pieces so far, in which a clue may have begun
	open  []partial // the matches of a phrase that have reached that end
	found bool      // the phrase, or a clue of the regular expression
}

// Run calls hit with each node in [from, to) that matches, in document order.
// It calls poll now and then, and stops at an error from either.
func (s Search) Run(doc format.Document, from, to int, poll, hit func(node int) error) (err error) {
	defer tree.Recover(&err)
	if s.Pattern.mayBeFromRow(doc.Format) {
		return s.runWithRows(doc, from, to, poll, hit)
	}
	return s.run(doc, from, to, poll, hit)
}

func (s Search) run(doc format.Document, from, to int, poll, hit func(node int) error) error {
	run := &scan{Search: s, doc: doc, poll: poll, hit: hit, names: s.nameHits(doc, from, to)}
	if s.Attributes || s.Content {
		finder := doc.Events().(blockref.Finder[blob.Item])
		if err := finder.FindValues(from, to, s.Pattern.newSieve(), run.findInBlock, run.visit); err != nil {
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
	if !s.searches(s.doc.Label(item.Label).Role) {
		return nil
	}
	if item.Partial || item.Op == event.More {
		return s.visitPiece(item)
	}
	switch p, text := s.Pattern, s.Pattern.fold(&s.buffer, item.Text); {
	case p.matches(text):
		return s.report(item.Node)
	case p.phrase != nil:
		open := p.phrase.partials(text)
		return s.reportIfGoesOn(item.Node, slices.DeleteFunc(open, func(m partial) bool { return insideWord(text, m.start) }))
	}
	return nil
}

func (s Search) searches(role format.Role) bool {
	if role == format.Attribute {
		return s.Attributes
	}
	return s.Content
}

func (s *scan) reportIfGoesOn(node int, open []partial) error {
	if whole, err := s.Pattern.goesOn(s.doc, node, open); !whole || err != nil {
		return err
	}
	return s.report(node)
}

func (s *scan) visitPiece(item *blob.Item) error {
	p, long := s.Pattern, &s.long
	if item.Op == event.Leaf {
		*long = longValue{foldingStream: foldingStream{folding: p.folding}, tail: long.tail[:0]}
	}
	if !long.found {
		long.take(p, long.next(item.Text, !item.Partial))
	}
	switch {
	case item.Partial:
		return nil
	case !long.found:
		return s.reportIfGoesOn(item.Node, long.open)
	case p.regexp != nil:
		// A match may be as long as the value, so the value is read again as one stream.
		value := &valueReader{scan: s, node: item.Node, stream: foldingStream{folding: p.folding}}
		if !p.regexp.MatchReader(bufio.NewReader(value)) || value.err != nil {
			return value.err
		}
	}
	return s.report(item.Node)
}

// take searches the next folded piece.
func (v *longValue) take(p *Pattern, piece []byte) {
	if v.tail = append(v.tail, piece...); p.phrase == nil {
		v.found = p.hasClue(v.tail)
	} else if v.open, v.found = p.phrase.advance(v.open, piece); !v.found {
		v.found, v.open = p.matches(v.tail), append(v.open, p.phrase.partials(v.tail)...)
	}
	v.tail = append(v.tail[:0], v.tail[max(len(v.tail)-p.longestClue(), 0):]...)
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

// A valueReader reads one value, folded. It keeps its error, which regexp would
// take for the end of the text.
type valueReader struct {
	*scan
	node   int
	offset int64
	stream foldingStream
	unread []byte
	ended  bool
	err    error
}

func (r *valueReader) Read(p []byte) (int, error) {
	const pieceSize = 64 << 10
	for len(r.unread) == 0 {
		if r.ended || r.err != nil {
			return 0, io.EOF
		}
		if r.err = r.poll(r.node); r.err == nil {
			r.buffer, r.err = r.doc.ReadValue(r.buffer[:0], r.node, r.offset, pieceSize)
			r.offset, r.ended = r.offset+pieceSize, len(r.buffer) < pieceSize
			r.unread = r.stream.next(r.buffer, r.ended)
		}
	}
	n := copy(p, r.unread)
	r.unread = r.unread[n:]
	return n, nil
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
	var buffer []byte
	for label := range tree.Label(doc.Labels()) {
		if name := doc.Label(label).Name; s.Names && name != "" && s.Pattern.matches(s.Pattern.fold(&buffer, []byte(name))) {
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

package blob

import (
	"errors"
	"fmt"

	"github.com/copse/copse/core/blob/internal/block"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/blockref"
)

// An Item is one step of a scan. It and its Text are valid, and must not be
// changed, during the call that is given them.
//
// Open and Leaf are nodes. More continues the value of the Leaf before it, and
// has the same Node, Label and Depth. A Close has only a Depth, that of the node
// that it closes. A Space has only Text, which is never empty; long layout comes
// as several.
type Item struct {
	Op      event.Op
	Node    int
	Label   tree.Label
	Depth   int
	Text    []byte // whole runes; a value shorter than 64,000 bytes is never cut
	Partial bool   // a More follows
}

// Scan calls visit for everything from node from up to just before node to, in
// document order, so that scans of adjacent ranges add up to a scan of both.
// visit may use the Document and its tree. If it returns an error, Scan stops and
// returns that error.
func (d *Document) Scan(from, to int, visit func(*Item) error) error {
	s := scanner{d: d, from: from, to: to, visit: visit}
	return s.run()
}

// Walk is like [Document.Scan] for one node's subtree, as far as its Close.
func (d *Document) Walk(node int, visit func(*Item) error) error {
	size, err := d.subtreeSize(node)
	if err != nil {
		return err
	}
	s := scanner{d: d, from: node, to: node + size, subtree: true, visit: visit}
	return s.run()
}

func (d *Document) subtreeSize(node int) (size int, err error) {
	if node < 0 || node >= d.tree.Len() {
		return 0, d.noNode(node)
	}
	defer tree.Recover(&err)
	if size = d.tree.SubtreeSize(d.tree.Select(node)); size < 1 || size > d.tree.Len()-node {
		s, _ := d.section(treeTag)
		return 0, s.fail(corrupt("a subtree reaches past the last node"))
	}
	return size, nil
}

// Split cuts the nodes [from, to) into at most parts ranges that take about as
// long to scan, and returns their bounds, beginning with from and ending with to.
func (d *Document) Split(from, to, parts int) []int {
	bounds := []int{from}
	first, last := d.blocks.find(from), d.blocks.find(to-1)
	blocks := min(last+1, len(d.blocks)) - first
	parts = min(parts, blocks)
	for part := 1; part < parts; part++ {
		if node := d.blocks[first+blocks*part/parts].First; node > bounds[len(bounds)-1] && node < to {
			bounds = append(bounds, node)
		}
	}
	return append(bounds, to)
}

// errEnd unwinds a scanner that has come to its end.
var errEnd = errors.New("end of scan")

type scanner struct {
	d        *Document
	from, to int
	subtree  bool                                       // end with the subtree of from
	find     func(node int, text []byte) ([]int, error) // if set, only values are visited
	passes   blockref.Sieve                             // may be set if find is
	visit    func(*Item) error

	started bool
	top     int // the depth of from
	item    Item
	leaf    Item         // the one that the next block continues
	own     *block.Block // reused for blocks that are passed over whole, which spares the cache
	seeker  *block.Seeker
}

func (s *scanner) run() error {
	blocks := s.d.blocks
	if s.from < 0 || s.from > s.to || s.to > s.d.tree.Len() {
		return fmt.Errorf("there are no nodes %d to %d: the document has %d", s.from, s.to, s.d.tree.Len())
	}
	if s.from == s.to {
		return nil
	}
	last := min(blocks.find(s.to), len(blocks)-1)
	for i := blocks.find(s.from); i <= last; i++ {
		if s.find != nil && blocks[i].First >= s.to && blocks[i].Carry == 0 {
			break
		}
		if err := s.block(i, last); err == errEnd { //nolint:errorlint // never wrapped
			break
		} else if err != nil {
			return err
		}
	}
	return nil
}

// block scans block i, and reads ahead towards block last.
func (s *scanner) block(i, last int) error {
	if passed, err := s.passOver(i, last); passed || err != nil {
		return err
	}
	b, err := s.load(i, last)
	if err != nil {
		return err
	}
	started := s.started
	s.started = true
	if s.find != nil {
		if done, err := s.seek(i, b); done || err != nil {
			return err
		}
	}
	if b == s.own {
		err = s.d.index(i, b, b.End())
	} else if !b.Indexed(s.to + 1) {
		err = s.d.indexCached(i, b, s.to+indexAhead)
	}
	if err != nil {
		return err
	}
	if !started {
		place := b.Places[s.from-b.First]
		s.top = int(place.Depth)
		return s.marks(b, b.Marks[place.Mark:], s.from, s.top)
	}
	if b.Carry > 0 {
		if err := s.carried(b); err != nil {
			return err
		}
	}
	if err := s.space(b, b.Marks[0]); err != nil {
		return err
	}
	return s.marks(b, b.Marks, b.First, b.Depth)
}

func (s *scanner) load(i, last int) (*block.Block, error) {
	e := &s.d.blocks[i]
	if e.First < s.from || e.End() > s.to {
		return s.d.cachedBlock(i, last)
	}
	if b, ok := s.d.blockCache.get(i); ok {
		return b, nil
	}
	if s.own == nil {
		s.own = new(block.Block)
	}
	return s.own, s.d.loadBlock(s.own, i, last)
}

func (s *scanner) carried(b *block.Block) error {
	s.item = s.leaf
	s.item.Op, s.item.Text, s.item.Partial = event.More, b.Carried(), b.Partial && b.Nodes == 0
	if err := s.visit(&s.item); err != nil {
		return err
	}
	if s.subtree && s.leaf.Node == s.from && !s.item.Partial {
		return errEnd
	}
	return nil
}

// space visits the layout before m.
func (s *scanner) space(b *block.Block, m block.Mark) error {
	if gap := b.Gap(m); len(gap) > 0 && s.find == nil {
		s.item = Item{Op: event.Space, Text: gap}
		return s.visit(&s.item)
	}
	return nil
}

// marks visits marks and the layout between them. Before the first, depth nodes
// are open and the next node is node.
func (s *scanner) marks(b *block.Block, marks []block.Mark, node, depth int) error {
	item := &s.item
	for i := 0; i < len(marks); i++ {
		m := marks[i]
		if i > 0 && m.HasGap() {
			if err := s.space(b, m); err != nil {
				return err
			}
		}
		op := m.Event.Op()
		switch {
		case op == event.Space:
			return nil
		case op == event.Close:
			depth--
			*item = Item{Op: op, Depth: depth}
		case node == s.to:
			return errEnd
		case op == event.Open:
			*item = Item{Op: op, Node: node, Label: m.Event.Label(), Depth: depth}
			node, depth = node+1, depth+1
		default:
			*item = Item{Op: op, Node: node, Label: m.Event.Label(), Depth: depth, Text: b.Value(m)}
			if node++; b.Partial && node == b.End() {
				item.Partial = true
				s.leaf = *item
			}
		}
		if op == event.Leaf || s.find == nil {
			if err := s.visit(item); err == blockref.ErrSkip { //nolint:errorlint // never wrapped
				if below, nodes := block.Below(marks[i+1:]); node+nodes <= s.to {
					i, node = i+below, node+nodes
				}
			} else if err != nil {
				return err
			}
		}
		if s.subtree && depth == s.top && !item.Partial {
			return errEnd
		}
	}
	return nil
}

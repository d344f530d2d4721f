package block

import (
	"bytes"
	"slices"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
)

// A Hit is a value that a Seeker has traced to its node.
type Hit struct {
	Node, Depth int
	Label       event.Label
	Value       []byte
}

// A Seeker finds the nodes of a few values of a block, for much less than it
// costs to index all. A value's place in the text tells its group and its rank
// there; a walk over the tree then only counts. The zero value is ready to use.
type Seeker struct {
	grouper grouper
	wanted  []wanted    // group by group
	cursors []seekState // by group
	hits    []Hit
}

type wanted struct {
	rank  int // in its group, from 1
	value []byte
}

type seekState struct {
	seen      int // the group's nodes so far
	rank      int // of wanted[next], while there is one
	next, end int // the group's part of wanted
}

// Seek returns, in document order, the values that hold the given ascending
// offsets of b.Text. They are valid until the next call. valued is as for Index.
func (s *Seeker) Seek(b *Block, t *tree.Tree, valued []bool, offsets []int) ([]Hit, error) {
	if b.inOrder {
		s.hits = b.appendHits(s.hits[:0], offsets)
		return s.hits, nil
	}
	s.grouper.reset()
	s.wanted, s.cursors, s.hits = s.wanted[:0], s.cursors[:0], s.hits[:0]
	for _, g := range b.groups {
		first, _ := slices.BinarySearch(offsets, int(g.start)-b.text)
		if !s.want(b.data[g.start:g.end], offsets[first:], int(g.start)-b.text) {
			return nil, errValues
		}
	}
	if len(s.wanted) == 0 {
		return nil, nil
	}
	for run := range t.Runs(b.First, b.End()) {
		if !s.count(&run, valued) {
			break
		}
		if len(s.hits) == len(s.wanted) {
			return s.hits, nil
		}
	}
	return nil, errValues
}

// want adds a group, whose text is at base, and its values that hold some of offsets.
func (s *Seeker) want(text []byte, offsets []int, base int) bool {
	c := seekState{next: len(s.wanted)}
	at, rank := 0, 0 // so many values end before at
	for _, offset := range offsets {
		if offset -= base; offset >= len(text) {
			break
		} else if offset < at {
			continue
		}
		size := indexTerminator(text[offset:])
		if size < 0 {
			return false
		}
		start, end := at+bytes.LastIndexByte(text[at:offset], Terminator)+1, offset+size
		rank += countTerminators(text[at:start]) + 1
		s.wanted, at = append(s.wanted, wanted{rank, text[start:end:end]}), end+1
	}
	if c.end = len(s.wanted); c.next < c.end {
		c.rank = s.wanted[c.next].rank
	}
	s.cursors = append(s.cursors, c)
	return true
}

// count passes a run's nodes, and reports whether the block has groups for them.
func (s *Seeker) count(run *tree.Run, valued []bool) bool {
	for i := range run.Len() {
		label := run.Label(i)
		if !valued[label] {
			continue
		}
		number := s.grouper.group(run.ParentLabel(i), label)
		if int(number) >= len(s.cursors) {
			return false
		}
		c := &s.cursors[number]
		if c.seen++; c.seen == c.rank {
			s.hits = append(s.hits, Hit{run.First + i, run.Depth(i), label, s.wanted[c.next].value})
			if c.next++; c.next < c.end {
				c.rank = s.wanted[c.next].rank
			}
		}
	}
	return true
}

package search

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// Of a row, only so many attributes and so many bytes of each value are matched with its punctuation.
const (
	rowAttributes = 256
	rowValueBytes = 4 << 10
)

// rowStretch is about how many nodes are searched at a time, whose hits are held.
const rowStretch = 1 << 18

// mayBeFromRow reports whether the pattern is words with some of a row's punctuation.
func (p *Pattern) mayBeFromRow(f format.Showing) bool {
	return p.phrase != nil && strings.ContainsFunc(p.source, isWordRune) &&
		slices.ContainsFunc(f.Terms().RowMarks, func(mark string) bool { return strings.Contains(p.source, mark) })
}

// runWithRows is Run for words that may be a part of a row as the format draws it.
// Drawing every row would be slow, so a search for one word finds the rows to draw.
func (s Search) runWithRows(doc format.Document, from, to int, poll, hit func(node int) error) error {
	word := s.Pattern.rarestWord(doc)
	bounds := doc.Split(from, to, 1+(to-from)/rowStretch)
	for i, to := range bounds[1:] {
		rows := rowMatcher{Search: s, doc: doc, from: bounds[i], to: to, drawn: -1}
		first, last := rowOf(doc, rows.from), rowOf(doc, to-1)
		idle := func(int) error { return poll(rows.from) }
		if err := word.run(doc, min(first.Node, rows.from), max(last.Last()+1, to), idle, rows.match); err != nil {
			return err
		}
		if err := s.run(doc, rows.from, to, poll, rows.add); err != nil {
			return err
		}
		slices.Sort(rows.hits)
		for _, node := range slices.Compact(rows.hits) {
			if err := hit(node); err != nil {
				return err
			}
		}
	}
	return nil
}

// rarestWord returns the search for the word of a pattern that few nodes are likely to have.
func (p *Pattern) rarestWord(doc format.Document) Search {
	t := doc.Tree()
	var best Search
	fewest := math.MaxInt
	for word := range strings.FieldsFuncSeq(p.source, func(r rune) bool { return !isWordRune(r) }) {
		s := Search{Pattern: Words(word, p.options), Names: true, Attributes: true, Content: true}
		nodes := t.Len() >> min(3*len(word), 30) // a guess at the values, each letter of which rules out most
		for _, label := range s.nameHits(doc, 0, 0).labels {
			nodes += t.Count(label, 0, t.Len())
		}
		if nodes < fewest {
			best, fewest = s, nodes
		}
	}
	return best
}

// rowOf returns the row that shows a node, as it is when open.
func rowOf(doc format.Document, node int) format.Row {
	t := doc.Tree()
	v := t.Select(node)
	if doc.LabelOf(v).Role.IsData() {
		parent, _ := t.Parent(v)
		if row := rowAt(doc, parent); node <= row.Last() && row.Node > 0 {
			return row
		}
	}
	return rowAt(doc, v)
}

func rowAt(doc format.Document, v tree.Node) format.Row {
	t := doc.Tree()
	row := format.Row{Node: t.Preorder(v), Label: doc.LabelOf(v), Children: t.Degree(v), Open: true}
	if row.Label.Name == "" && row.Node > 0 { // only an item is known by its rank
		row.Rank = t.ChildRank(v)
	}
	for child := range t.Children(v) {
		label := doc.LabelOf(child)
		if label.Role != format.Attribute || len(row.Attributes) == rowAttributes {
			if row.Children == 1 && (label.Role == format.Text || label.Role.HasValue() && row.Label.Role == format.Member) {
				row.Text, row.TextRole, row.Children = true, label.Role, 0
			}
			break
		}
		row.Attributes, row.Children = append(row.Attributes, label), row.Children-1
	}
	return row
}

// A rowMatcher gathers the hits in [from, to).
type rowMatcher struct {
	Search
	doc      format.Document
	from, to int
	hits     []int

	drawn  int // the last node of the last row that was drawn
	pieces []format.Piece
	ends   []int // of each piece in text
	text   []byte
}

func (m *rowMatcher) add(node int) error {
	m.hits = append(m.hits, node)
	return nil
}

// match draws a node's row, and adds the node of each piece in which a match begins.
func (m *rowMatcher) match(node int) (err error) {
	if node <= m.drawn || node == 0 {
		return nil
	}
	row := rowOf(m.doc, node)
	m.drawn, m.pieces, m.ends, m.text = row.Last(), m.doc.Format.AppendRow(m.pieces[:0], row), m.ends[:0], m.text[:0]
	for _, piece := range m.pieces {
		if m.text = append(m.text, piece.Text...); piece.Value {
			if m.text, err = m.doc.ReadValue(m.text, cmp.Or(piece.Node, row.Node), 0, rowValueBytes); err != nil {
				return err
			}
		}
		m.ends = append(m.ends, len(m.text))
	}
	for _, match := range m.Pattern.Ranges(m.text, -1) {
		// Space before an attribute belongs to its element, but nobody means that.
		start := match[1] - len(bytes.TrimLeft(m.text[match[0]:match[1]], " "))
		i, _ := slices.BinarySearch(m.ends, start+1)
		if node := cmp.Or(m.pieces[i].Node, row.Node); m.from <= node && node < m.to && m.wants(node) {
			m.hits = append(m.hits, node)
		}
	}
	return nil
}

// wants reports whether the search looks in a node: in its value if it has one, or else in its name.
func (m *rowMatcher) wants(node int) bool {
	if role := m.doc.LabelOf(m.doc.Tree().Select(node)).Role; role.HasValue() {
		return m.searches(role)
	}
	return m.Names
}

package rows

// This file edits an expansion, and turns it into text and back.

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// initialLimit opens the root and its children, among them the root element. A
// list of records starts closed, since each row then shows its first members.
func initialLimit(doc format.Document) int {
	if doc.IsFolder() {
		return depthOfChoice(doc)
	}
	isRecord := func(v tree.Node) bool {
		role := doc.LabelOf(v).Role
		return role == format.Object || role == format.Array
	}
	t := doc.Tree()
	if second, ok := t.Child(t.Root(), 1); ok && (isRecord(second) || isRecord(t.Select(1))) { // the other may be a bad line
		return 1
	}
	return 2
}

// depthOfChoice returns the depth of the first folders or files that have siblings,
// or else that of what is in the only file.
func depthOfChoice(doc format.Document) int {
	t := doc.Tree()
	v := t.Root()
	for t.Degree(v)-doc.Attributes(v) == 1 && doc.LabelOf(v).Role != format.File {
		v, _ = t.LastChild(v)
	}
	return t.Depth(v) + 1
}

func (x *expansion) clone() *expansion {
	return &expansion{layout: x.layout, first: x.first, rules: slices.Clone(x.rules), pins: slices.Clone(x.pins), shut: slices.Clone(x.shut)}
}

// expand opens s and all its ancestors.
func (x *expansion) expand(s subtree) {
	x.shut = slices.DeleteFunc(x.shut, func(c subtree) bool { return c.contains(s.node) })
	if x.isOpen(s) && x.firstClosed(s) == s.depth && !x.inClosedProse(s) {
		return
	}
	// The new pin holds open all that the pins above it did.
	x.pins = put(slices.DeleteFunc(x.pins, func(pin subtree) bool { return pin.contains(s.node) }), s)
}

// inClosedProse reports whether s is prose that no pin holds open, or lies in such.
func (x *expansion) inClosedProse(s subtree) bool {
	return x.Prose && !x.isPinned(s) && (x.line(s).prose || x.closedProse(s, 0) != s)
}

// collapse closes s. What is open beneath it shows again when it is expanded.
func (x *expansion) collapse(s subtree) { x.shut = put(x.shut, s) }

// expandTo opens exactly those nodes of a visible subtree that are less deep than limit.
func (x *expansion) expandTo(s subtree, limit int) {
	x.rules = put(without(x.rules, s), rule{s, max(limit, 1)})
	x.pins, x.shut = without(x.pins, s), without(x.shut, s)
	if s.depth > 0 {
		x.expand(x.parent(s)) // a pin that has gone may have held it open
	}
	if limit > s.depth && x.inClosedProse(s) {
		x.expand(s)
	}
}

// expandChildren opens every child of an open node, and nothing deeper.
func (x *expansion) expandChildren(s subtree) {
	isChild := func(c subtree) bool { return s.contains(c.node) && c.depth == s.depth+1 }
	x.shut = slices.DeleteFunc(x.shut, isChild)
	x.rules = put(x.rules, rule{s, x.limit(s.node)})
	for i, r := range x.rules {
		if r.node == s.node || isChild(r.subtree) {
			x.rules[i].limit = max(r.limit, s.depth+2)
		}
	}
}

// put adds e to a list, in place of any entry for the same node.
func put[E exception](list []E, e E) []E {
	return slices.Replace(list, search(list, e.start()), search(list, e.start()+1), e)
}

// without removes the entries that lie in s.
func without[E exception](list []E, s subtree) []E {
	return slices.Delete(list, search(list, s.node), search(list, s.end))
}

// savedExpansion holds no sizes, because they grow when the whole document
// takes the place of its preview.
type savedExpansion struct {
	Rules [][2]int `json:"rules"` // node and limit
	Pins  []int    `json:"pins"`
	Shut  []int    `json:"shut"`
}

// save sets x.source.
func (x *expansion) save() {
	var saved savedExpansion
	for _, r := range x.rules {
		saved.Rules = append(saved.Rules, [2]int{r.node, r.limit})
	}
	for _, pin := range x.pins {
		saved.Pins = append(saved.Pins, pin.node)
	}
	for _, c := range x.shut {
		saved.Shut = append(saved.Shut, c.node)
	}
	text, _ := json.Marshal(saved) // slices of ints always marshal
	x.source = string(text)
}

// parseExpansion leaves out exceptions for nodes that the document lacks.
func parseExpansion(doc format.Document, o Options, source string) (*expansion, error) {
	var saved savedExpansion
	if source != "" {
		if err := json.Unmarshal([]byte(source), &saved); err != nil {
			return nil, fmt.Errorf("not an expansion: %w", err)
		}
	}
	x := &expansion{layout: layout{doc, doc.Tree(), o}, source: source}
	if x.first = x.shownFrom(1); x.first == x.t.Len() { // there would be no row at all
		x.first, x.HideComments = 1, false
	}
	exists := func(node int) bool { return doc.CheckNode(node) == nil }
	x.rules = []rule{{x.at(0), initialLimit(doc)}}
	for _, r := range saved.Rules {
		if exists(r[0]) {
			x.rules = put(x.rules, rule{x.at(r[0]), max(r[1], 1)})
		}
	}
	for _, node := range saved.Pins {
		if exists(node) {
			x.pins = put(x.pins, x.at(node))
		}
	}
	for _, node := range saved.Shut {
		if exists(node) && node > 0 {
			x.shut = put(x.shut, x.at(node))
		}
	}
	return x, nil
}

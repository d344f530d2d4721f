package view

// This file edits an outline's expansion, and turns it into text and back.

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/copse/copse/core/blob"
)

// initialLimit opens the root and its children, among them the root element.
const initialLimit = 2

func (o *outline) clone() *outline {
	return &outline{doc: o.doc, t: o.t, rules: slices.Clone(o.rules), pins: slices.Clone(o.pins), shut: slices.Clone(o.shut)}
}

// expand opens s and all its ancestors.
func (o *outline) expand(s subtree) {
	o.shut = slices.DeleteFunc(o.shut, func(c subtree) bool { return c.contains(s.node) })
	if o.isOpen(s) && o.firstClosed(s) == s.depth {
		return
	}
	// The new pin holds open all that the pins above it did.
	o.pins = put(slices.DeleteFunc(o.pins, func(pin subtree) bool { return pin.contains(s.node) }), s)
}

// collapse closes s. What is open beneath it shows again when it is expanded.
func (o *outline) collapse(s subtree) { o.shut = put(o.shut, s) }

// expandTo opens exactly those nodes of a visible subtree that are less deep than limit.
func (o *outline) expandTo(s subtree, limit int) {
	o.rules = put(without(o.rules, s), rule{s, max(limit, 1)})
	o.pins, o.shut = without(o.pins, s), without(o.shut, s)
	if s.depth > 0 {
		o.expand(o.parent(s)) // a pin that has gone may have held it open
	}
}

// expandChildren opens every child of an open node, and nothing deeper.
func (o *outline) expandChildren(s subtree) {
	isChild := func(c subtree) bool { return s.contains(c.node) && c.depth == s.depth+1 }
	o.shut = slices.DeleteFunc(o.shut, isChild)
	o.rules = put(o.rules, rule{s, o.limit(s.node)})
	for i, r := range o.rules {
		if r.node == s.node || isChild(r.subtree) {
			o.rules[i].limit = max(r.limit, s.depth+2)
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

// save sets o.source.
func (o *outline) save() {
	var saved savedExpansion
	for _, r := range o.rules {
		saved.Rules = append(saved.Rules, [2]int{r.node, r.limit})
	}
	for _, pin := range o.pins {
		saved.Pins = append(saved.Pins, pin.node)
	}
	for _, c := range o.shut {
		saved.Shut = append(saved.Shut, c.node)
	}
	text, _ := json.Marshal(saved) // slices of ints always marshal
	o.source = string(text)
}

// parseOutline leaves out exceptions for nodes that the document lacks.
func parseOutline(doc *blob.Document, source string) (*outline, error) {
	var saved savedExpansion
	if source != "" {
		if err := json.Unmarshal([]byte(source), &saved); err != nil {
			return nil, fmt.Errorf("view: not an expansion: %w", err)
		}
	}
	o := &outline{doc: doc, t: doc.Tree(), source: source}
	exists := func(node int) bool { return checkNode(o.t, node) == nil }
	o.rules = []rule{{o.at(0), initialLimit}}
	for _, r := range saved.Rules {
		if exists(r[0]) {
			o.rules = put(o.rules, rule{o.at(r[0]), max(r[1], 1)})
		}
	}
	for _, node := range saved.Pins {
		if exists(node) {
			o.pins = put(o.pins, o.at(node))
		}
	}
	for _, node := range saved.Shut {
		if exists(node) && node > 0 {
			o.shut = put(o.shut, o.at(node))
		}
	}
	return o, nil
}

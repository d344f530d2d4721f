package lesson

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/copse/copse/core/event"
)

// An Edit is a change to one node of a typed tree.
type Edit struct {
	Op    string `json:"op"` // "child" or "sibling" to add one, "relabel", or "remove" with all below it
	Node  int    `json:"node"`
	Label string `json:"label"`
}

// Apply returns the changed tree as a(b, c(d)), whatever notation it came in.
func (e Edit) Apply(text string) (string, error) {
	o, err := parse(text)
	if err != nil {
		return "", err
	}
	o.openLeaves()
	first, last := o.span(e.Node)
	switch {
	case first == None:
		return "", fmt.Errorf("there is no node %s", digits(e.Node))
	case e.Label == "" && e.Op != "remove":
		return "", errors.New("a label cannot be empty")
	case first == 0 && (e.Op == "remove" || e.Op == "sibling"):
		return "", errors.New("a tree must have exactly one root")
	}
	open, end := event.New(event.Open, event.Label(len(o.names))), event.New(event.Close, 0)
	o.names = append(o.names, e.Label)
	switch e.Op {
	case "child":
		o.events = slices.Insert(o.events, last, open, end)
	case "sibling":
		o.events = slices.Insert(o.events, last+1, open, end)
	case "relabel":
		o.events[first] = open
	case "remove":
		o.events = slices.Delete(o.events, first, last+1)
	default:
		return "", fmt.Errorf("there is no edit %q", e.Op)
	}
	return o.String(), nil
}

// openLeaves leaves only Open and Close events, a pair for each node.
func (o *outline) openLeaves() {
	var events []event.Event
	for _, e := range o.events {
		if e.Op() == event.Leaf {
			events = append(events, event.New(event.Open, e.Label()), event.New(event.Close, 0))
		} else if e.Op() == event.Open || e.Op() == event.Close {
			events = append(events, e)
		}
	}
	o.events = events
}

// span returns where a node opens and closes among the events, or None.
func (o *outline) span(node int) (first, last int) {
	var open []int
	first, opened := None, 0
	for i, e := range o.events {
		switch {
		case e.Op() == event.Open:
			if opened == node {
				first = i
			}
			open, opened = append(open, i), opened+1
		case open[len(open)-1] == first:
			return first, i
		default:
			open = open[:len(open)-1]
		}
	}
	return None, None
}

// String writes an outline that has no Leaf events as a(b, c(d)).
func (o *outline) String() string {
	var text strings.Builder
	for i, e := range o.events {
		afterOpen := i > 0 && o.events[i-1].Op() == event.Open
		switch {
		case e.Op() == event.Close && !afterOpen:
			text.WriteString(")")
		case e.Op() == event.Close:
		case afterOpen:
			text.WriteString("(" + spellLabel(o.names[e.Label()]))
		case i > 0:
			text.WriteString(", " + spellLabel(o.names[e.Label()]))
		default:
			text.WriteString(spellLabel(o.names[e.Label()]))
		}
	}
	return text.String()
}

// spellLabel also quotes what, at the start of a text, would look like XML or JSON.
func spellLabel(label string) string {
	if strings.IndexFunc(label, endsWord) < 0 && strings.IndexAny(label, "<[{") != 0 {
		return label
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(label) + `"`
}

package inplace

// This file has the passes over a piece's events. Those over all of them do not branch on an event's operation,
// since a processor's wrong guesses at that would take most of their time.

import (
	"slices"

	"github.com/copse/copse/core/event"
)

// isNode returns 1 or 0.
func isNode(e event.Event) int { return (1<<event.Open | 1<<event.Leaf) >> e.Op() & 1 }

// relabel replaces the label of each node with its entry in labels.
func relabel(events []event.Event, labels []event.Label) {
	if len(labels) == 0 {
		return
	}
	for i, e := range events {
		events[i] = event.New(e.Op(), labels[e.Label()]&-event.Label(isNode(e)))
	}
}

// A nesting tells how a piece fits among the nodes that are open round it.
type nesting struct {
	nodes  int
	closed int           // how many of the nodes that were open at its start
	opened []event.Label // its own nodes that are open at its end
	height int           // how much deeper than its start it ever was
}

// A localizer numbers a resumer's labels afresh for each piece.
type localizer struct {
	names []event.Name
	rules []rule        // by event
	used  []event.Event // that begin nodes in this piece, in order of first use
}

// A rule says what becomes of an event. It is zero for a label that the piece has not used yet.
type rule struct {
	event               event.Event
	known               bool
	kept, node, descent int8
}

func (l *localizer) learn(names []event.Name) {
	l.names = append(l.names, names...)
	l.rules = append(l.rules, make([]rule, int(event.New(0, event.Label(len(l.names)+1)))-len(l.rules))...)
}

// localize makes a batch of p's own from events, in their storage, and sets p's nesting. Without text
// it drops the events that are only text, but for the first, since a piece without events is no block.
func (l *localizer) localize(p *Piece, events []event.Event, withText bool) {
	var text int8
	if withText {
		text = 1
	}
	for _, r := range []rule{
		{event.New(event.Close, 0), true, 1, 0, -1},
		{event.New(event.More, 0), true, text, 0, 0},
		{event.New(event.Space, 0), true, text, 0, 0},
	} {
		l.rules[r.event] = r
	}
	var at progress
	if len(events) > 0 && events[0].Op() >= event.More {
		at.read, at.kept = 1, 1
	}
	for l.apply(events, &at); at.read < len(events); l.apply(events, &at) {
		e := events[at.read]
		r := rule{event.New(e.Op(), event.Label(len(l.used))), true, 1, 1, 0}
		if e.Op() == event.Open {
			r.descent = 1
		}
		l.rules[e], l.used = r, append(l.used, e)
	}
	for _, e := range l.used {
		p.batch.Names, l.rules[e] = append(p.batch.Names, l.names[e.Label()]), rule{}
	}
	l.used, p.batch.Events = l.used[:0], events[:at.kept]
	p.nesting = nesting{at.nodes, -at.lowest, lastOpened(p.batch.Events, at.depth-at.lowest, p.opened), at.highest}
}

// A progress is how far a localizer has come. Depths count from the start of the piece.
type progress struct{ read, kept, nodes, depth, lowest, highest int }

// apply goes on as far as the first event that has no rule.
func (l *localizer) apply(events []event.Event, at *progress) {
	rules, i, kept, nodes, depth := l.rules, at.read, at.kept, at.nodes, at.depth
	for ; i < len(events); i++ {
		r := &rules[events[i]]
		if !r.known {
			break
		}
		events[kept] = r.event
		kept, nodes, depth = kept+int(r.kept), nodes+int(r.node), depth+int(r.descent)
		if depth < at.lowest {
			at.lowest = depth
		} else if depth > at.highest {
			at.highest = depth
		}
	}
	at.read, at.kept, at.nodes, at.depth = i, kept, nodes, depth
}

// lastOpened returns the labels of the n nodes that events leave open, in the storage of spare.
func lastOpened(events []event.Event, n int, spare []event.Label) []event.Label {
	opened, closes := slices.Grow(spare[:0], n)[:n], 0
	for i := len(events) - 1; n > 0; i-- {
		switch op := events[i].Op(); {
		case op == event.Close:
			closes++
		case op == event.Open && closes > 0:
			closes--
		case op == event.Open:
			n--
			opened[n] = events[i].Label()
		}
	}
	return opened
}

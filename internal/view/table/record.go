package table

import (
	"fmt"
	"math"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
)

// A record is what a table needs of one row's subtree, as a list in preorder.
// Columns must look ahead, from a value to its key, which a scan cannot.
type record struct {
	fields []field
	prose  []byte // the texts of elements, end to end, so that an element's string value is a stretch of it
	values []byte // those of leaves
	cut    bool   // the subtree has more
}

// A field is one node of a record.
type field struct {
	node     int
	title    int32 // an index into the loader's titles
	end      int32 // the first field that is not below it
	from, to int32 // of its text in values or, for an element, in prose
	role     format.Role
	origin   format.Origin
	hasText  bool // it is an element with a text of its own
	wanted   bool // its text is kept
}

func (r *record) text(f *field) []byte {
	if f.role == format.Element {
		return r.prose[f.from:f.to]
	}
	return r.values[f.from:f.to]
}

// An interest says what a loader keeps of the nodes that have some title.
type interest uint8

const (
	skipped interest = iota // with all below them
	passed                  // the nodes, but not their text
	read
)

// A class is what a loader knows of a label.
type class struct {
	title    int32
	role     format.Role
	origin   format.Origin
	interest interest
	known    bool
}

// The most that a record holds. Past either, a row is more of a document than a row.
const (
	maxFields      = 4 << 20
	maxRecordBytes = 128 << 20
)

// A loader reads rows into a record.
type loader struct {
	doc      format.Document
	interest func(format.Label) interest
	self     bool // the text of the row itself is wanted
	newKeys  bool // keys that are stored as values get titles, not only those that have one
	reach    int  // the record is cut this many nodes into a row
	room     int  // or at this many bytes

	titles  []format.Label // one with each title
	titleOf map[string]int32
	classes []class

	record
	open    []int32 // the fields that are not closed yet
	hidden  int     // how many skipped nodes are open
	readers int     // how many open elements want their text
	tail    *[]byte // where the rest of the last value goes, if anywhere
}

func newLoader(doc format.Document, interest func(format.Label) interest) *loader {
	return &loader{
		doc: doc, interest: interest, reach: math.MaxInt, room: maxRecordBytes,
		titleOf: map[string]int32{}, classes: make([]class, doc.Labels()),
	}
}

// title returns the number that stands for a label's title.
func (l *loader) title(label format.Label) int32 {
	id, ok := l.titleOf[label.Title]
	if !ok {
		id = int32(len(l.titles))
		l.titles, l.titleOf[label.Title] = append(l.titles, label), id
	} else if label.Name != "" { // a key may be spelled as the title of nameless nodes is
		l.titles[id] = label
	}
	return id
}

func (l *loader) classify(a tree.Label) {
	label := stepLabel(l.doc.Label(a))
	c := class{role: label.Role, origin: label.Origin, interest: l.interest(label), title: -1, known: true}
	if l.doc.Label(a).Title == format.AnyKey { // what it is shows only with its key
		c.interest = read
	} else if label.Role.IsEntry() { // the files in a folder are no columns of it
		c.interest = skipped
	}
	if c.interest != skipped {
		c.title = l.title(label)
	}
	l.classes[a] = c
}

// stepLabel gives a label the title that a [format.Step] has for it: an odd key is not quoted there.
func stepLabel(label format.Label) format.Label {
	if strings.HasPrefix(label.Title, `"`) {
		label.Title = label.Name
	}
	return label
}

func (l *loader) reset() {
	l.record = record{fields: l.fields[:0], prose: l.prose[:0], values: l.values[:0]}
	l.open, l.hidden, l.readers = l.open[:0], 0, 0
}

// add takes the next item of a row, and reports whether the row has more.
func (l *loader) add(it *blob.Item) bool {
	switch it.Op {
	case event.Space:
		if l.readers > 0 {
			l.keep(&l.prose, it.Text)
		}
		return true
	case event.Close:
		if l.hidden > 0 {
			l.hidden--
			return true
		}
		l.close()
	case event.More:
		if l.tail != nil {
			l.keep(l.tail, it.Text)
		}
		if l.tail == &l.values {
			l.fields[len(l.fields)-1].to = int32(len(l.values))
		}
	default:
		l.addNode(it)
	}
	return len(l.open) > 0 || it.Partial
}

func (l *loader) addNode(it *blob.Item) {
	if !l.classes[it.Label].known {
		l.classify(it.Label)
	}
	c := l.classes[it.Label]
	l.tail = nil
	switch {
	case len(l.fields) == 0:
		if c.interest = passed; l.self {
			c.interest = read
		}
		if c.title < 0 {
			c.title = l.title(stepLabel(l.doc.Label(it.Label)))
			l.classes[it.Label].title = c.title
		}
	case it.Node-l.fields[0].node >= l.reach || len(l.fields) == maxFields:
		l.cut = true
		return
	case c.role == format.Text:
		if l.hidden == 0 {
			l.fields[l.open[len(l.open)-1]].hasText = true
		}
		if l.readers > 0 {
			l.tail = &l.prose
			l.keep(l.tail, it.Text)
		}
		return
	case l.hidden == 0 && l.addToKeyed(it, c.role):
		return
	case l.hidden > 0 || c.interest == skipped:
		if it.Op == event.Open {
			l.hidden++
		}
		return
	}
	index := int32(len(l.fields))
	f := field{node: it.Node, title: c.title, end: index + 1, role: c.role, origin: c.origin, wanted: c.interest == read}
	switch {
	case it.Op == event.Open:
		l.open = append(l.open, index)
		if f.wanted && f.role == format.Element {
			f.from = int32(len(l.prose))
			l.readers++
		}
	case f.wanted:
		l.tail, f.from = &l.values, int32(len(l.values))
		l.keep(l.tail, it.Text)
		f.to = int32(len(l.values))
	}
	l.fields = append(l.fields, f)
}

// addToKeyed makes a member whose key is stored as a value look like any other.
// It reports whether a leaf was such a key, or the value that goes with one.
func (l *loader) addToKeyed(it *blob.Item, role format.Role) bool {
	parent := &l.fields[l.open[len(l.open)-1]]
	switch {
	case role == format.Attribute && parent.role != format.Element:
		title, known := l.titleOf[string(it.Text)]
		switch {
		case parent == &l.fields[0]: // the row's own key is no step
		case known:
			parent.title = title
		case l.newKeys && len(l.titles) < 2*maxPaths:
			parent.title = l.title(format.Label{Role: parent.role, Name: string(it.Text), Title: string(it.Text)})
		}
	case parent.role == format.Member:
		parent.role, parent.from, l.tail = role, int32(len(l.values)), &l.values
		l.keep(l.tail, it.Text)
		parent.to = int32(len(l.values))
	default:
		return false
	}
	return true
}

func (l *loader) keep(buffer *[]byte, text []byte) {
	if len(l.prose)+len(l.values) > l.room {
		l.cut = true
		return
	}
	*buffer = append(*buffer, text...)
}

func (l *loader) close() {
	f := &l.fields[l.open[len(l.open)-1]]
	l.open, f.end = l.open[:len(l.open)-1], int32(len(l.fields))
	if f.wanted && f.role == format.Element {
		f.to = int32(len(l.prose))
		l.readers--
	}
}

// tooLarge is the error for a record that is cut where all of it is needed.
func (r *record) tooLarge() error {
	return fmt.Errorf("the row at node %d has over %d million values or %d MB in its columns; take smaller nodes as rows, or fewer columns",
		r.fields[0].node, maxFields>>20, maxRecordBytes>>20)
}

package tokenizer

import (
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

// Keys are often data, as in a map by id. Past these budgets a key is stored as a
// value, so that the table of labels stays small.
const (
	maxKeys    = 30_000
	maxKeySize = 1 << 10

	// A map that has spent the budget should not cost the records after it their
	// names, so the first members of an object have a reserve.
	reserveKeys, firstMembers = 10_000, 100
)

// A key is one that has labels.
type key struct {
	text   string
	events [label.Text]event.Event // by the type of its value; 0 until first used

	// Records repeat, so the key that came next last time is usually next again.
	next *key

	// The key in quotes, for the fast path to compare with the input: its first
	// word under a mask, and the rest. They are set once it has been seen spelled so.
	head, mask uint64
	tail       string

	use // the latest
}

// A use is the object in which a key was last seen, by its serial number and its depth.
type use struct{ serial, depth int }

type keyTable struct {
	all    map[string]*key
	budget int
	last   *key
	item   key // stands for the key of an array's items

	nameless [label.Types][label.Places]event.Event // 0 until first used
	events   []*event.Event                         // by label, where its event is kept

	// borrowed has the uses in open objects that a use further in has overwritten.
	borrowed []loan
}

type loan struct {
	key *key
	use use
}

// lookUp returns the entry for the key of the innermost object's next member, or
// nil if that is to be stored as a value.
func (r *Reader) lookUp(text []byte) *key {
	t := &r.keys
	if len(text) > maxKeySize {
		return nil
	}
	k := t.all[string(text)]
	if k == nil && (len(t.all) < t.budget || len(t.all)-reserveKeys < t.budget && r.top().children < firstMembers) {
		if k = (&key{text: string(text)}); t.all == nil {
			t.all = map[string]*key{}
		}
		t.all[k.text] = k
	}
	return k
}

// spell records that the key can be written as quoted, which has no escape.
func (k *key) spell(quoted []byte) {
	var word [8]byte
	n := copy(word[:], quoted)
	k.head, k.mask, k.tail = le.Uint64(word[:]), 1<<(8*n)-1, string(quoted[n:])
}

// note records that the innermost object has a member with this key.
func (r *Reader) note(k *key) {
	depth := len(r.open) - 1
	if k.depth > 0 && k.depth < depth && r.open[k.depth].serial == k.serial {
		r.keys.borrowed = append(r.keys.borrowed, loan{k, k.use})
	}
	k.use, r.keys.last = use{r.open[depth].serial, depth}, k
}

// giveBack restores the borrowed uses, all but the first n.
func (t *keyTable) giveBack(n int) {
	for i := len(t.borrowed) - 1; i >= n; i-- {
		t.borrowed[i].key.use = t.borrowed[i].use
	}
	t.borrowed = t.borrowed[:n]
}

func (r *Reader) warnOfDuplicate(k *key) {
	if k.serial == r.top().serial {
		r.log.Note(duplicateKey, `the object has the key "%s" already; kept both`, format.Excerpt(k.text))
	}
}

// named returns the event that begins a member or an item.
func (r *Reader) named(k *key, t label.Type) event.Event {
	if k.events[t] == 0 {
		l := label.Label{Type: t, Place: label.Named, Key: k.text}
		if k == &r.keys.item {
			l.Place = label.Item
		}
		r.newLabel(&k.events[t], l)
	}
	return k.events[t]
}

// nameless returns the event that begins any other node.
func (r *Reader) nameless(t label.Type, place label.Place) event.Event {
	e := &r.keys.nameless[t][place]
	if *e == 0 {
		r.newLabel(e, label.Label{Type: t, Place: place})
	}
	return *e
}

// newLabel numbers a label, and keeps in e the event that begins its nodes.
func (r *Reader) newLabel(e *event.Event, l label.Label) {
	name, op := l.Name(), event.Open
	if name.Valued {
		op = event.Leaf
	}
	r.out.Names = append(r.out.Names, name)
	*e = event.New(op, event.Label(len(r.keys.events)))
	r.keys.events = append(r.keys.events, e)
}

// dropLabels takes back all but the first n labels. The others are new in this batch.
func (r *Reader) dropLabels(n int) {
	for _, e := range r.keys.events[n:] {
		*e = 0
	}
	r.out.Names = r.out.Names[:len(r.out.Names)-len(r.keys.events[n:])]
	r.keys.events = r.keys.events[:n]
}

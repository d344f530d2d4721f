package tokenizer

import (
	"unicode/utf8"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format/xml/xmlchar"
)

// A name is the name of an element, an attribute or another kind of node.
type name struct {
	text           string      // as written in the document
	lo, hi         uint64      // text as two words, padded with zeros
	loMask, hiMask uint64      // the bits of those that are not padding
	event          event.Event // begins a node of this name

	open      int32 // how many open elements have the name
	lastTag   int   // the last start tag to have the attribute, for finding repeats
	tokenized bool  // a DTD has given the attribute, on some element, a type other than CDATA
}

// pack sets the words of n. A name too long for them gets words that match no input.
func (n *name) pack() {
	var padded [16]byte
	if len(n.text) >= len(padded) {
		n.lo, n.hi = ^uint64(0), ^uint64(0)
		return
	}
	copy(padded[:], n.text)
	n.lo, n.loMask = le.Uint64(padded[:]), 1<<(8*len(n.text))-1
	n.hi, n.hiMask = le.Uint64(padded[8:]), 1<<(8*max(len(n.text)-8, 0))-1
}

// begins reports whether the input lo, hi begins with n, which may be nil. It
// misses long names.
func (n *name) begins(lo, hi uint64) bool {
	return n != nil && (lo&n.loMask^n.lo)|(hi&n.hiMask^n.hi) == 0
}

// A nameTable holds the names of one kind of node.
//
// The map is the truth, and its seeded hash keeps hostile names from making it
// slow. In front of it is a cache that is indexed straight from the bytes of
// the input.
type nameTable struct {
	prefix string // makes a label of a name
	op     event.Op
	all    map[string]*name
	recent [1 << recentBits]*name
}

const recentBits = 11

// intern returns the entry for text, and gives it the next label if it is new.
func (r *Reader) intern(t *nameTable, text []byte) *name {
	if n := t.all[string(text)]; n != nil {
		return n
	}
	label := t.prefix + string(text)
	n := &name{text: label[len(t.prefix):], event: r.newLabel(t.op, label)}
	n.pack()
	n.tokenized = t == &r.attributes && r.doctype.Tokenized[n.text] != nil
	if t.all == nil {
		t.all = map[string]*name{}
	}
	t.all[n.text] = n
	return n
}

// newLabel numbers a label and returns the event that begins its nodes.
func (r *Reader) newLabel(op event.Op, label string) event.Event {
	r.out.Names = append(r.out.Names, event.Name{Text: label, Valued: op == event.Leaf})
	r.labels++
	r.labelBytes += len(label)
	if r.labels > maxNames {
		r.log.Fail("the document has more than %d distinct names, which is the limit", maxNames)
	} else if r.labelBytes > maxNameBytes {
		r.log.Fail("the document's distinct names take more than %d MB, which is the limit", maxNameBytes>>20)
	}
	return event.New(op, event.Label(r.labels-1))
}

// leafEvent returns the event for one of the fixed labels, such as #text,
// which is kept in *e from its first use.
func (r *Reader) leafEvent(e *event.Event, label string) event.Event {
	if *e == 0 {
		*e = r.newLabel(event.Leaf, label)
	}
	return *e
}

// delimiters flags the bytes of x that can end a name in a tag: control
// characters, the space, and any of "/<=>?".
func delimiters(x uint64) uint64 {
	return ((x - ones*0x21) | ((x ^ ones*'/') - ones) | (((x | ones*3) ^ ones*'?') - ones)) &^ x & highs
}

// find returns the name that runs from w[i] to the next delimiter, if it has
// been seen before. Only valid names are interned, so it need check nothing.
func (t *nameTable) find(w *window, i int) *name {
	lo, hi := w.word(i), uint64(0)
	flags, size := delimiters(lo), 0
	if flags != 0 {
		lo &= before(flags)
	} else {
		hi, size = w.word(i+8), 8
		if flags = delimiters(hi); flags == 0 {
			return t.findLong(w, i)
		}
		hi &= before(flags)
	}
	slot := &t.recent[mix(mix(lo)^hi)>>(64-recentBits)]
	n := *slot
	if n == nil || n.lo != lo || n.hi != hi {
		return t.recall(slot, w[i:i+size+firstByte(flags)])
	}
	return n
}

// recall looks text up in the map, and keeps the result in a slot of the cache.
func (t *nameTable) recall(slot **name, text []byte) *name {
	*slot = t.all[string(text)]
	return *slot
}

// findLong is find for names of 16 bytes or more.
func (t *nameTable) findLong(w *window, i int) *name {
	hash, j := uint64(0), i
	for ; delimiters(w.word(j)) == 0; j += 8 {
		hash = mix(hash ^ w.word(j))
	}
	flags := delimiters(w.word(j))
	slot := &t.recent[mix(hash^w.word(j)&before(flags))>>(64-recentBits)]
	text := w[i : j+firstByte(flags)]
	if n := *slot; n == nil || n.text != string(text) {
		return t.recall(slot, text)
	}
	return *slot
}

// mix is Fibonacci hashing: the top bits of the result depend on all of x.
func mix(x uint64) uint64 { return x * 0x9E3779B97F4A7C15 }

// startsName reports whether a name begins k bytes ahead.
func (in *input) startsName(k int) bool {
	c, _, _ := in.char(k)
	return xmlchar.IsNameStart(c)
}

var asciiName = func() (table [256]bool) {
	for c := range rune(utf8.RuneSelf) {
		table[c] = xmlchar.IsName(c)
	}
	return table
}()

// nameEnd returns how far ahead the name characters that begin k bytes ahead
// end. It gives up soon after MaxNameSize.
func (in *input) nameEnd(k int) int {
	for k <= MaxNameSize+len("</") {
		if i := in.pos + k; i < len(in.buf) && asciiName[in.buf[i]] {
			k++
			continue
		}
		c, size, _ := in.char(k)
		if !xmlchar.IsName(c) {
			break
		}
		k += size
	}
	return k
}

// nameAt returns, as UTF-8, the name that lies between from and to bytes
// ahead. It is valid until the input is looked at again.
func (r *Reader) nameAt(from, to int) []byte {
	if to-from > MaxNameSize {
		r.log.Fail("a name is longer than %d bytes, which is the limit", MaxNameSize)
	}
	raw := r.in.next(to)[from:]
	if utf8.Valid(raw) {
		return raw
	}
	for r.scratch = r.scratch[:0]; len(raw) > 0; {
		c, size, stray := xmlchar.Decode(raw)
		if stray {
			c = r.log.Stray(r.in.src, raw[0])
		}
		r.scratch, raw = utf8.AppendRune(r.scratch, c), raw[size:]
	}
	return r.scratch
}

package tokenizer

import (
	"bytes"
	"slices"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format/json/label"
	"github.com/copse/copse/internal/linefeed"
)

// skim is the fast path. It reads whole entries, each a closing bracket or a
// value with the comma and key before it, for as long as they are well-formed and
// lie in the window. It changes nothing for the entry at which it stops.
//
//nolint:gocognit // one long loop, because a call costs much in WebAssembly
func (r *Reader) skim() {
	if r.in.peek(0) == end || r.trace.On {
		return
	}
	src, out := r.in.padded(), &r.out
	out.Text = slices.Grow(out.Text, len(src)-r.in.pos) // no entry gives more text than it takes
	dst := out.Text[:cap(out.Text)]

	for reach := r.in.reach(); r.in.pos < reach && len(r.open) > 1 && len(r.open) <= maxDepth; {
		parent := r.top()
		i, gap := r.in.pos, len(out.Text)
		o := gap

		comma := src[i] == ','
		if comma {
			i++
		}
		if isSpace[src[i]] {
			o, i = copySpace(dst, o, src, i)
		}
		if src[i] == parent.closer && !comma {
			r.commitGap(o)
			r.in.pos = i + 1
			r.pop()
			continue
		}
		if comma != (parent.children > 0) {
			return
		}

		k, below, feeds := &r.keys.item, 0, 0 // the line feeds after the key, and in the value
		if parent.closer == '}' {
			k = r.keys.last.next
			if k != nil && le.Uint64(src[i:])&k.mask == k.head && (k.tail == "" || hasAt(src, i+8, k.tail)) {
				i += len(k.text) + len(`""`)
			} else if k, i = r.skimKey(dst[o:], src, i); k == nil {
				return
			}
			if src[i] != ':' || k.serial == parent.serial {
				return
			}
			if i++; isSpace[src[i]] {
				dst[o], dst[o+1] = label.KeyMark, ':'
				if o += 2; src[i] == ' ' && src[i+1] > ' ' {
					dst[o], o, i = ' ', o+1, i+1
				} else {
					from := o
					o, i = copySpace(dst, o, src, i)
					below = linefeed.Count(dst[from:o])
				}
			}
		}

		t, size := label.Number, 0
		switch c := src[i]; c {
		case '{':
			t, i = label.Object, i+1
		case '[':
			t, i = label.Array, i+1
		case '"':
			if size, i, feeds = copyString(dst[o:], 0, src, i+1, '"'); src[i] != '"' {
				return
			}
			t, i = label.String, i+1
		default:
			switch word := le.Uint64(src[i:]); {
			case c <= '9':
				size = skipNumber(src, i) - i
			case uint32(word) == 't'|'r'<<8|'u'<<16|'e'<<24:
				t, size = label.Boolean, len("true")
			case c == 'f' && uint32(word>>8) == 'a'|'l'<<8|'s'<<16|'e'<<24:
				t, size = label.Boolean, len("false")
			case uint32(word) == 'n'|'u'<<8|'l'<<16|'l'<<24:
				t, size = label.Null, len("null")
			}
			if size == 0 || !endsValue[src[i+size]] {
				return
			}
			for n := 0; n < size; n += 8 {
				le.PutUint64(dst[o+n:], le.Uint64(src[i+n:]))
			}
			i += size
		}

		r.commitGap(o)
		r.in.pos = i
		parent.children++
		if k != &r.keys.item {
			r.note(k)
		}
		e := k.events[t]
		if e == 0 {
			e = r.named(k, t)
		}
		if e.Op() == event.Open {
			r.push(e, closers[t])
		} else {
			out.Events, out.Lengths, out.Text = append(out.Events, e), append(out.Lengths, uint32(size)), out.Text[:o+size]
			r.nodes++
		}
		if below|feeds != 0 {
			r.shiftLast(below, feeds)
		}
	}
}

var closers = [...]byte{label.Object: '}', label.Array: ']'}

// commitGap takes what lies past the batch's text, up to o, as layout.
func (r *Reader) commitGap(o int) {
	if out := &r.out; o > len(out.Text) {
		out.Events, out.Lengths = append(out.Events, spaceEvent), append(out.Lengths, uint32(o-len(out.Text)))
		out.Text = out.Text[:o]
	}
}

func hasAt(src []byte, i int, s string) bool {
	return len(src)-i >= len(s) && string(src[i:i+len(s)]) == s
}

// skimKey reads the key at src[i] that was not foreseen, by way of spare, and
// returns it and its end. The key is nil if it is one for the careful path.
func (r *Reader) skimKey(spare, src []byte, i int) (*key, int) {
	if src[i] != '"' {
		return nil, i
	}
	size, last, _ := copyString(spare, 0, src, i+1, '"')
	if src[last] != '"' {
		return nil, i
	}
	k := r.lookUp(spare[:size])
	if k != nil && bytes.Equal(spare[:size], src[i+1:last]) {
		if r.keys.last.next = k; k.mask == 0 {
			k.spell(src[i : last+1])
		}
	}
	return k, last + 1
}

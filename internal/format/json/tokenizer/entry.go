package tokenizer

// This file is the careful path. Wherever broken returns true, the record in hand
// has been dealt with, and the caller must not go on with it.

import (
	"unicode/utf8"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
	"github.com/copse/copse/internal/linefeed"
)

// entry reads what comes next in a container: its closing bracket, or a value with
// the comma and key before it.
func (r *Reader) entry() {
	parent := r.top()
	c, comma := r.layout(), false
	for ; c == ','; c = r.layout() {
		if comma || parent.children == 0 {
			if r.broken(badPunctuation, "there is no value before this comma", "left it out") {
				return
			}
		} else if comma = true; len(r.gap) > 0 {
			r.gap = append(r.gap, label.CommaMark)
		}
		r.in.pos++
	}
	switch {
	case c == end:
		r.finish()
	case c == '}' || c == ']':
		if comma {
			r.log.Fault(trailingComma, "a comma comes just before this %c", "left it out", c)
		}
		r.closeContainer(byte(c))
	case parent.children > 0 && !comma && r.broken(badPunctuation, "a comma is missing here", "added it"):
	case parent.closer == '}':
		r.member(c)
	default:
		r.value(c, &r.keys.item)
	}
}

func (r *Reader) closeContainer(c byte) {
	depth := len(r.open) - 1
	if inner := r.top(); c != inner.closer {
		if r.broken(badPunctuation, "%c comes where %c should close %s", "closed it", c, inner.closer, inner.name()) {
			return
		}
		if c == r.open[depth-1].closer {
			depth--
		}
	}
	r.popTo(depth)
	r.in.pos++
}

// member reads a member whose key begins with c.
func (r *Reader) member(c int) {
	r.place.start = r.in.offset()
	if r.settle(false); !r.readKey(c) {
		return
	}
	k := r.lookUp(r.scratch)
	if k != nil {
		r.warnOfDuplicate(k)
		r.note(k)
	}
	before := len(r.gap)
	r.gap = append(r.gap, label.KeyMark)
	if c = r.layout(); c == ':' {
		r.in.pos++
	} else if c != end && r.broken(badPunctuation, "a colon is missing here", "added it") {
		return
	}
	r.gap = append(r.gap, ':')
	if c = r.layout(); len(r.gap) == before+2 {
		r.gap = r.gap[:before]
	}
	if c != end && c != ',' && c != '}' && c != ']' {
		r.value(c, k)
	} else if c == end || !r.broken(badPunctuation, "a value is missing here", "added null") {
		r.place.value = r.in.offset()
		r.scalar(k, label.Null, []byte("null"))
	}
}

// readKey reads the key that begins with c into scratch, and reports whether to go on.
func (r *Reader) readKey(c int) bool {
	r.scratch = r.scratch[:0]
	if c == '"' || c == '\'' {
		r.openQuote(c)
		for r.fits(len(r.scratch), "a key") {
			key, status := r.appendString(r.scratch, byte(c))
			if status == abandoned {
				return false
			}
			r.place.shift += linefeed.Count(key[len(r.scratch):]) // a key is in no text, unless addKey says so
			if r.scratch = key; status == ended {
				return true
			}
		}
		return false
	}
	word := r.word(wordEnds)
	if len(word) == 0 {
		return !r.broken(badPunctuation, "a key is missing here", "added an empty one")
	}
	r.log.Fault(bareKey, "the key %s has no quotes", "added them", format.Excerpt(word))
	r.scratch = r.appendRaw(r.scratch, len(word))
	return true
}

// value reads a value that begins with c. If k is nil, its key is in scratch.
func (r *Reader) value(c int, k *key) {
	r.place.value = r.in.offset()
	switch c {
	case '{':
		r.container(k, label.Object)
	case '[':
		r.container(k, label.Array)
	case '"', '\'':
		r.openQuote(c)
		r.beginLeaf(k, label.String)
		r.leaf = partial{end: byte(c), keyed: k == nil}
		r.continueLeaf()
	default:
		r.bareValue(k)
	}
}

func (r *Reader) container(k *key, t label.Type) {
	r.in.pos++
	if r.beginNode(); k == nil {
		r.push(r.nameless(t, label.Keyed), closers[t])
		r.addKey()
		return
	}
	r.push(r.named(k, t), closers[t])
	r.settle(false)
	r.trace.Reach(&r.out, r.place.start)
}

// addKey adds the key in scratch as the first child of the node that has just begun.
func (r *Reader) addKey() {
	r.addLeaf(r.nameless(label.Key, label.OfKeyed), r.scratch)
	r.place.shift -= linefeed.Count(r.scratch)
	r.settle(true)
	r.trace.Reach(&r.out, r.place.start)
}

// beginLeaf adds a leaf with no text yet. If k is nil, that is inside a member
// which the caller must close.
func (r *Reader) beginLeaf(k *key, t label.Type) {
	if r.beginNode(); k != nil {
		r.addLeaf(r.named(k, t), nil)
		r.settle(true)
		r.trace.Reach(&r.out, r.place.start)
		return
	}
	r.out.Events = append(r.out.Events, r.nameless(label.Member, label.Keyed))
	r.nodes++
	r.addKey()
	r.addLeaf(r.nameless(t, label.OfKeyed), nil)
	r.trace.Reach(&r.out, r.place.value)
}

// scalar adds a whole leaf.
func (r *Reader) scalar(k *key, t label.Type, text []byte) {
	r.beginLeaf(k, t)
	r.extendLeaf(append(r.out.Text, text...))
	if k == nil {
		r.out.Events = append(r.out.Events, closeEvent)
	}
}

// extendLeaf replaces the batch's text by a longer one, and gives what is new to the last event.
func (r *Reader) extendLeaf(text []byte) {
	r.out.Lengths[len(r.out.Lengths)-1] += uint32(len(text) - len(r.out.Text))
	r.out.Text = text
}

// fits reports whether a token of this size is within the limit, and fails if not.
func (r *Reader) fits(size int, what string) bool {
	if size > maxToken {
		r.log.Fail("%s is longer than %d MB, which is the limit", what, maxToken>>20)
	}
	return size <= maxToken
}

const (
	recordSeparator = 0x1E // of RFC 7464
	byteOrderMark   = "\uFEFF"
)

// layout adds white space and comments to the gap, and returns the byte after them.
func (r *Reader) layout() int {
	in := &r.in
	for r.fits(len(r.gap), "a stretch of white space and comments") {
		switch c := in.peek(0); {
		case c == end:
			return c
		case isSpace[c], c == recordSeparator && len(r.open) == 1 && !r.log.Strict:
			r.countCR()
			r.gap = append(r.gap, byte(c))
			in.pos++
		case c == '/' && in.peek(1) == '/':
			r.comment("\n", "")
		case c == '/' && in.peek(1) == '*':
			r.comment("*/", "*/")
		case c == int(byteOrderMark[0]) && len(r.open) == 1 && !r.log.Strict && in.has(byteOrderMark):
			in.pos += len(byteOrderMark) // files were joined end to end
		case c == '`' && len(r.open) == 1 && in.has("```") && len(r.word(wordEnds)) <= len("```jsonlines"):
			r.log.Fault(codeFence, "this is a code fence of Markdown", "left it out")
			size := len(r.word(wordEnds))
			in.pos += size
		default:
			return c
		}
	}
	return end
}

// comment adds to the gap a comment that runs up to stop, and then its closer,
// which is all of stop or none of it.
func (r *Reader) comment(stop, closer string) {
	r.log.Fault(comment, "JSON has no comments", "kept it as layout")
	r.gap = r.appendRaw(r.gap, len("/*"))
	for !r.in.has(stop) && len(r.gap) <= maxToken {
		switch r.in.peek(0) {
		case end:
			if closer != "" && r.in.atEOF() {
				r.log.Fault(format.CutOff, "the text ends inside a comment", "closed it")
			}
			if closer != "" || len(r.open) > 1 { // or it would hide the closing brackets
				r.gap = append(r.gap, stop...)
			}
			return
		case label.CommaMark, label.KeyMark:
			r.gap = utf8.AppendRune(r.gap, utf8.RuneError)
			r.in.pos++
		default:
			r.gap = r.appendRaw(r.gap, 1)
		}
	}
	r.gap = r.appendRaw(r.gap, len(closer))
}

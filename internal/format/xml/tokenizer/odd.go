package tokenizer

// This file reads elements with odd names: those that XML forbids, such as <2023>.
// The same characters are text in "a <3> b", so only an end tag makes them a tag.

import (
	"bytes"
	"maps"
	"strings"
	"unicode/utf8"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xmlchar"
)

// An oddNames has the odd names, apart from the others so that the fast path never takes one.
type oddNames struct {
	nameTable

	// What the search for end tags has found, so that it passes no text twice.
	searched int64            // the offset before which all have been noted
	lastEnd  map[string]int64 // the offset of each name's last one
	pruneAt  int              // the size at which lastEnd sheds those that have been passed
}

var endsOddName = [utf8.RuneSelf]bool{'<': true, '>': true, '/': true, '=': true, '"': true, '\'': true, '&': true}

// oddName returns the size of the odd name that text begins with, or 0, and the
// index of its first character that XML forbids.
func oddName(text []byte) (size, fault int) {
	size = bytes.IndexFunc(text[:min(len(text), maxOddName+1)], func(c rune) bool {
		return c <= ' ' || c == utf8.RuneError || c < utf8.RuneSelf && endsOddName[c]
	})
	if size <= 0 || strings.IndexByte("!?@#", text[0]) >= 0 || !endsElementName[text[size]] {
		return 0, 0
	}
	if first, _ := utf8.DecodeRune(text); xmlchar.IsNameStart(first) {
		if fault = size - len(bytes.TrimLeftFunc(text[:size], xmlchar.IsName)); fault == size {
			return 0, 0
		}
	}
	return size, fault
}

// oddEndTag returns the odd name in the end tag that text begins with, or nil.
func oddEndTag(text []byte) []byte {
	rest, ok := bytes.CutPrefix(text, []byte("</"))
	if size, _ := oddName(rest); ok && size > 0 && rest[size] != '/' {
		return rest[:size]
	}
	return nil
}

// tableFor returns the table in which an element's name belongs.
func (r *Reader) tableFor(text string) *nameTable {
	if size, _ := oddName([]byte(text + ">")); size > 0 {
		return &r.odd.nameTable
	}
	return &r.elements
}

// oddEnd reads the end tag that comes next if that closes an element with an odd name.
func (r *Reader) oddEnd() bool {
	text := oddEndTag(r.in.next(len("</>") + maxOddName))
	n := r.odd.all[string(text)]
	switch {
	case n != nil && n.open > 0:
		r.closeElement(n)
	case text != nil && r.guessing():
		r.closeUnseen(text)
	default:
		return false
	}
	r.passEndTag(len("</") + len(text))
	return true
}

// oddStart begins the start tag that comes next if that has an odd name, and is closed.
func (r *Reader) oddStart() bool {
	size, fault := oddName(r.in.next(len("<>") + maxOddName)[1:])
	if size == 0 || r.in.inEntity() || !r.isClosed(size) {
		return false
	}
	r.beginTag(&r.odd.nameTable, 1+size)
	r.in.pos += 1 + fault
	r.log.Fault(badName, "%s is not a valid name for an element", "kept, since it is closed", format.Excerpt(r.tag.element.text))
	r.in.pos += size - fault
	return true
}

// isClosed reports whether the start tag that comes next, whose name has the given
// size, closes itself or has an end tag within reach. A root may end beyond that.
func (r *Reader) isClosed(size int) bool {
	tag := r.in.next(tagReach)
	end := 1 + bytes.IndexAny(tag[1:], "<>")
	if end == 0 || tag[end] != '>' || tag[1+size] == '/' && end != 2+size {
		return false
	} else if tag[end-1] == '/' {
		return true
	}
	here := r.in.offset()
	more := r.searchEndTags(here)
	return r.odd.lastEnd[string(tag[1:1+size])] > here || more && r.roots == 0 && r.value.blank
}

// searchEndTags notes the odd end tags that begin within reach of here, which is
// the next byte. It reports whether the text goes on beyond.
func (r *Reader) searchEndTags(here int64) (more bool) {
	o := &r.odd
	if len(o.lastEnd) >= o.pruneAt {
		maps.DeleteFunc(o.lastEnd, func(_ string, offset int64) bool { return offset < here })
		o.pruneAt = 2*len(o.lastEnd) + 100
	}
	if o.lastEnd == nil {
		o.lastEnd = map[string]int64{}
	}
	from := int(max(o.searched-here, 0))
	text := r.in.lookBetween(from, endTagReach+len("</>")+maxOddName)
	for i := range min(len(text), endTagReach-from) {
		if text[i] == '<' {
			if name := oddEndTag(text[i:]); name != nil {
				o.lastEnd[string(name)] = here + int64(from+i)
			}
		}
	}
	o.searched = here + endTagReach
	return from+len(text) > endTagReach
}

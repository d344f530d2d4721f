package tokenizer

import (
	"slices"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xmlchar"
)

// A tag is the start tag that the careful path is reading.
type tag struct {
	element *name
	began   int64 // Reader.progress at its "<"
	before  mark

	afterSpace bool // white space was passed in looking for the last attribute's value

	// About the attribute value in progress:
	quote    rune // 0 if it has none
	entities int  // how many were open at its start
	collapse bool // its declared type drops outer spaces and merges inner ones
	begun    bool // when collapsing, it has more than spaces
	spaced   bool // when collapsing, a space is owed before the next character
}

// A mark is a place in the output to which the reader can go back.
type mark struct{ names, events, lengths, text, shifts, nodes int }

// admit reports whether c belongs in a collapsed value, and first adds to text
// any space that is owed.
func (t *tag) admit(c rune, text *[]byte) bool {
	if c == ' ' {
		t.spaced = t.begun
		return false
	}
	if t.spaced {
		*text = append(*text, ' ')
	}
	t.begun, t.spaced = true, false
	return true
}

// looksLikeTag tells a faulty start tag from text such as "a<b and c" or
// "<me@example.org>". A "<" and the start of a name come next.
func (in *input) looksLikeTag() bool {
	k := in.nameEnd(1)
	if k > MaxNameSize {
		return true // to be refused as a name
	}
	if c := in.peek(k); c == '/' {
		c = in.peek(k + 1)
		return c == '>' || c == end || xmlchar.IsSpace(c)
	} else if c != '>' && c != end && !xmlchar.IsSpace(c) {
		return false
	}
	for limit := k + tagReach; k < limit; k++ {
		switch in.peek(k) {
		case '<':
			return false
		case '>', '"', '\'', end:
			return true
		}
	}
	return true
}

// startTag reads the "<" and the name of a start tag.
func (r *Reader) startTag() {
	size := r.in.nameEnd(1)
	r.beginTag(&r.elements, size)
	r.in.pos += size
}

// beginTag begins the element whose name ends size bytes ahead. It passes nothing.
func (r *Reader) beginTag(names *nameTable, size int) {
	r.endValue()
	out := &r.out
	r.tag = tag{began: r.progress(), before: mark{len(out.Names), len(out.Events), len(out.Lengths), len(out.Text), len(out.Shifts), r.nodes}}
	r.tags++
	r.nodes++
	r.tag.element = r.intern(names, r.nameAt(1, size))
	r.emit(r.tag.element.event)
	if len(r.open) == maxDepth {
		r.log.Fail("elements are nested more than %d deep, which is the limit", maxDepth)
	}
	if len(r.open) == 0 && r.roots > 0 {
		r.log.Fault(severalRoots, "<%s> comes after the root element", "kept as another root", format.Excerpt(r.tag.element.text))
	}
	r.state = inTag
}

// holdsTag reports whether a start tag is in progress and may yet be dropped.
func (r *Reader) holdsTag() bool {
	return (r.state == inTag || r.state == inAttribute) && r.progress()-r.tag.began <= maxHeldTag
}

// stepTag reads the end of a start tag, or the beginning of an attribute.
func (r *Reader) stepTag() {
	spaced := r.skipSpace() || r.tag.afterSpace
	r.tag.afterSpace = false
	switch c, size, _ := r.in.char(0); {
	case c == '>':
		r.in.pos++
		r.openElement()
	case c == '/':
		r.slash()
	case c == end:
		r.breakOffTag()
	case c == '<':
		r.log.Fault(badTag, `the start tag of <%s> lacks its ">"`, "ended here", format.Excerpt(r.tag.element.text))
		r.openElement()
	case xmlchar.IsName(c):
		r.attribute(spaced)
	default:
		r.log.Fault(badTag, "%q has no place in a start tag", "ignored", c)
		r.in.pos += size
	}
}

// slash reads a "/" in a start tag.
func (r *Reader) slash() {
	if c := r.in.peek(1); c != '>' && c != end {
		r.log.Fault(badTag, `no ">" directly after "/" in a start tag`, "ignored what is out of place")
	}
	r.in.pos++
	if r.skipSpace(); r.in.peek(0) == '>' {
		r.in.pos++
		r.openElement()
		r.closeTo(len(r.open) - 1)
	}
}

func (r *Reader) openElement() {
	if len(r.open) == 0 {
		r.roots++
	}
	r.push(r.tag.element)
	r.state = inContent
}

func (r *Reader) push(element *name) {
	element.open++
	r.open = append(r.open, element)
}

// closeTo closes elements until depth are open.
func (r *Reader) closeTo(depth int) {
	for _, n := range r.open[depth:] {
		n.open--
		r.emit(closeEvent)
	}
	r.open = r.open[:depth]
}

// breakOffTag handles input that ends in a start tag. The tag is dropped, as
// its last name or value may be only part of the true one.
func (r *Reader) breakOffTag() {
	r.breakOff("a start tag")
	if r.in.inEntity() || !r.holdsTag() {
		r.openElement()
		return
	}
	out, m := &r.out, r.tag.before
	if r.stretch == nil { // a Resumer goes on numbering labels after these
		out.Names, r.withheld = out.Names[:m.names], slices.Clone(out.Names[m.names:])
	}
	out.Events, out.Lengths, out.Text = out.Events[:m.events], out.Lengths[:m.lengths], out.Text[:m.text]
	out.Shifts = out.Shifts[:m.shifts]
	r.trace.Cut(m.events)
	r.nodes, r.value.start, r.state = m.nodes, m.text, inContent
}

// attribute reads an attribute up to the start of its value.
func (r *Reader) attribute(spaced bool) {
	size := r.in.nameEnd(0)
	if r.in.peek(size) == end {
		r.in.pos += size
		return
	}
	n := r.intern(&r.attributes, r.nameAt(0, size))
	r.beginLeaf(n.event)
	switch {
	case !spaced:
		r.log.Fault(looseAttribute, "no space before the attribute %s", "kept", format.Excerpt(n.text))
	case !r.in.startsName(0):
		r.log.Fault(looseAttribute, "%s is not a valid name for an attribute", "kept", format.Excerpt(n.text))
	case n.lastTag == r.tags:
		r.log.Fault(looseAttribute, "the attribute %s is repeated", "kept both", format.Excerpt(n.text))
	}
	n.lastTag = r.tags
	r.in.pos += size

	spaced = r.skipSpace()
	if c := r.in.peek(0); c != '=' {
		if c != end {
			r.log.Fault(looseAttribute, "the attribute %s has no value", "read as empty", format.Excerpt(n.text))
		}
		r.endValue()
		r.tag.afterSpace = spaced
		return
	}
	r.in.pos++
	r.skipSpace()
	r.beginAttributeValue(n)
}

func (r *Reader) beginAttributeValue(n *name) {
	t := &r.tag
	t.quote, t.entities = 0, len(r.in.entities)
	t.collapse, t.begun, t.spaced = n.tokenized && r.doctype.Tokenized[n.text][t.element.text], false, false
	if c := r.in.peek(0); c == '"' || c == '\'' {
		t.quote = c
		r.in.pos++
	} else if c != end {
		r.log.Fault(looseAttribute, "the value of the attribute %s has no quotes", "read up to the next space", format.Excerpt(n.text))
	}
	r.state = inAttribute
}

// stepAttribute reads a piece of an attribute's value.
func (r *Reader) stepAttribute() {
	t := &r.tag
	if t.quote != 0 && !t.collapse && r.copyRun(&quotedSyntax[t.quote&1]) && r.atCut() {
		return
	}
	own := len(r.in.entities) == t.entities // the character is the tag's, not an entity's in its value
	switch c := r.in.peek(0); {
	case c == end && !own:
		r.leaveEntity()
	case c == end, own && t.quote == 0 && (xmlchar.IsSpace(c) || c == '>' || r.in.has("/>")):
		r.endAttribute()
	case own && t.quote != 0 && c == t.quote:
		r.in.pos++
		r.endAttribute()
	case c == '&':
		r.reference()
	case xmlchar.IsSpace(c):
		r.passSpace()
		r.put(' ')
	case c == '<':
		r.log.Fault(bareLessThan, `"<" in an attribute's value (write it as "&lt;")`, "kept")
		r.copyChar()
	default:
		r.copyChar()
	}
}

func (r *Reader) endAttribute() {
	r.endValue()
	r.tag.collapse, r.state = false, inTag
}

// endTag reads an end tag. It closes up to the nearest open element of its
// name; the count that each name keeps tells at once if there is none.
func (r *Reader) endTag() {
	size := r.in.nameEnd(len("</"))
	if r.in.peek(size) == end && !r.in.inEntity() {
		r.dropRest()
		return
	}
	text := r.nameAt(len("</"), size)
	if n := r.elements.all[string(text)]; n != nil && n.open > 0 {
		r.closeElement(n)
	} else if r.guessing() {
		r.closeUnseen(text)
	} else {
		r.log.Fault(strayEndTag, "the end tag </%s> matches no open element", "ignored", format.Excerpt(text))
	}
	r.passEndTag(size)
}

// passEndTag passes an end tag, whose name ends size bytes ahead.
func (r *Reader) passEndTag(size int) {
	r.in.pos += size
	r.skipSpace()
	if c := r.in.peek(0); c != '>' && c != end {
		r.log.Fault(badTag, `an end tag lacks its ">" after the name`, "read up to the next tag or line")
	}
	for c := r.in.peek(0); c != '<' && c != '\n' && c != '\r'; c = r.in.peek(0) {
		if c == end {
			r.breakOff("an end tag")
			return
		}
		if r.in.pos++; c == '>' {
			return
		}
	}
}

// closeElement closes the innermost open element named n, and all inside it.
func (r *Reader) closeElement(n *name) {
	depth := len(r.open) - 1
	if top := r.open[depth]; top != n {
		r.log.Fault(missingEndTag, "<%s> is still open at the end tag </%s>", "closed here", format.Excerpt(top.text), format.Excerpt(n.text))
	}
	for r.open[depth] != n {
		depth--
	}
	if r.in.inEntity() && depth < r.in.entities[len(r.in.entities)-1].depth {
		r.log.Fault(badEntity, "an entity's text closes <%s>, which it did not open", "closed", format.Excerpt(n.text))
	}
	r.endValue()
	r.closeTo(depth)
}

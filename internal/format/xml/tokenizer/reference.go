package tokenizer

import (
	"html"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/dtd"
	"github.com/copse/copse/internal/format/xml/xmlchar"
)

// reference reads what begins with the "&" that comes next, in text or in an
// attribute's value.
func (r *Reader) reference() {
	numeric := r.in.peek(1) == '#'
	size := 1
	if numeric {
		size = r.in.nameEnd(len("&#"))
	} else if r.in.startsName(1) {
		size = r.in.nameEnd(len("&"))
	}
	switch c := r.in.peek(size); {
	case c == end && !r.in.inEntity() && (len(r.open) > 0 || r.state == inAttribute):
		r.dropRest()
	case c != ';' || size == 1:
		r.keepAmpersand()
		r.log.Fault(bareAmpersand, `"&" begins no reference (write it as "&amp;")`, "kept as text")
		r.in.pos++
	default:
		if len(r.open) == 0 && r.value.blank {
			r.log.Fault(outsideRoot, "a reference outside the root element", "read as text")
		}
		if numeric {
			r.characterReference(size + 1)
		} else {
			r.entityReference(size + 1)
		}
	}
}

// keepAmpersand adds the "&" that comes next to the value. What follows it is
// then read as plain text, so the reference stays as written.
func (r *Reader) keepAmpersand() { r.put('&') }

// characterReference reads a reference of the given size that begins with "&#".
func (r *Reader) characterReference(size int) {
	c, valid := xmlchar.Numeric(r.in.next(size))
	switch {
	case valid == 0 || c > unicode.MaxRune:
		r.keepAmpersand()
		r.log.Fault(badReference, "%s is not a character", "kept as written", format.Excerpt(r.in.next(size)))
		size = 1
	case utf16.IsSurrogate(c):
		size = r.surrogateReference(c, size)
	default:
		r.put(c)
		if allowed := xmlchar.IsChar(c) || r.version11 && !r.log.Strict && 0 < c && c < ' '; !allowed {
			r.log.Fault(ControlCharacter, "XML does not allow the character %U", "kept", c)
		}
	}
	r.in.pos += size
}

// surrogateReference reads a reference to the surrogate c, and the one to its
// other half if that follows. It returns their size.
func (r *Reader) surrogateReference(c rune, size int) int {
	const longest = len("&#x0000DC00;")
	low, lowSize := xmlchar.Numeric(r.in.next(size + longest)[size:])
	pair := utf16.DecodeRune(c, low)
	r.put(pair)
	if pair == utf8.RuneError {
		r.log.Fault(surrogates, "a reference to %U, which is half of a surrogate pair", "read as U+FFFD", c)
		return size
	}
	r.log.Fault(surrogates, "a surrogate pair is written as two references", "read as %U", pair)
	return size + lowSize
}

// entityReference reads a reference by name, of the given size.
func (r *Reader) entityReference(size int) {
	name := r.nameAt(len("&"), size-len(";"))
	if c := xmlchar.Predefined(name); c != 0 {
		r.put(c)
		r.in.pos += size
		return
	}
	e := r.doctype.Entities[string(name)]
	if e == nil {
		r.undeclaredEntity(name, size)
		return
	}
	if !e.External && !e.Open {
		r.expand(e, size)
		return
	}
	r.keepAmpersand()
	switch {
	case e.Open:
		r.log.Fault(badEntity, "the entity &%s; refers to itself", "kept as written", format.Excerpt(name))
	case e.Unparsed:
		r.log.Fault(badEntity, "the entity &%s; is not XML but unparsed data", "kept as written", format.Excerpt(name))
	case r.state == inAttribute:
		r.log.Fault(ExternalEntity, "an attribute refers to the external entity &%s;", "kept as written", format.Excerpt(name))
	default:
		r.log.Note(ExternalEntity, "the entity &%s; is in another file, which is never fetched; kept as written", format.Excerpt(name))
	}
	r.in.pos++
}

// undeclaredEntity reads a reference to an entity with no declaration at hand.
// That is well-formed if one may be in a part of the DTD that was not read.
func (r *Reader) undeclaredEntity(name []byte, size int) {
	excused := r.doctype.Partial && !r.standalone
	if text := r.htmlEntityText(name); text != "" {
		for _, c := range text {
			r.put(c)
		}
		if !excused {
			r.log.Fault(htmlEntity, "the entity &%s; is not declared", "read as in HTML", format.Excerpt(name))
		}
		r.in.pos += size
		return
	}
	r.keepAmpersand()
	if excused {
		r.log.Note(UnknownEntity, "the entity &%s; is not declared in this file; kept as written", format.Excerpt(name))
	} else {
		r.log.Fault(UnknownEntity, "the entity &%s; is not declared", "kept as written", format.Excerpt(name))
	}
	r.in.pos++
}

// htmlEntityText returns what name stands for in HTML, or "".
func (r *Reader) htmlEntityText(name []byte) string {
	if text, ok := r.htmlEntities[string(name)]; ok {
		return text
	}
	text := html.UnescapeString("&" + string(name) + ";")
	if text != ";" && strings.HasSuffix(text, ";") {
		return "" // unknown, or known only in part, as "&not" is in "&notes;"
	}
	r.htmlEntities[string(name)] = text
	return text
}

// expand goes on reading in the text of e, whose reference has the given size.
func (r *Reader) expand(e *dtd.Entity, size int) {
	r.expanded += int64(len(e.Text))
	if r.expansionLeft() < 0 {
		r.failForExpansion()
		return
	}
	r.in.enter(e, size, len(r.open))
}

// expansionLeft returns how many more bytes entities may yield by now.
func (r *Reader) expansionLeft() int64 {
	if r.stretch != nil {
		return stretchExpansion - r.expanded
	}
	return freeExpansion + expansionRatio*r.in.offset() - r.expanded
}

func (r *Reader) failForExpansion() {
	if r.stretch != nil {
		r.giveUp()
	}
	r.log.Fail("entities expand to more than %d times the size of the input, which is the limit", expansionRatio)
}

// progress returns how many bytes of the document and its entities have been read.
func (r *Reader) progress() int64 { return r.in.offset() + r.expanded }

// leaveEntity goes on after the reference to the entity whose text has ended.
func (r *Reader) leaveEntity() {
	if x := r.in.entities[len(r.in.entities)-1]; len(r.open) > x.depth {
		r.log.Fault(badEntity, "an entity's text leaves <%s> open", "left open", format.Excerpt(r.open[len(r.open)-1].text))
	}
	r.in.leave()
}

package tokenizer

import (
	"bytes"
	"errors"
	"strings"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xmlchar"
)

// A state says what the reader is in the middle of. Anything that can be long
// is read in steps, so that a batch can end inside it.
type state uint8

const (
	inContent state = iota
	inTag           // after a start tag's name or one of its attributes
	inAttribute
	inSection // a comment, processing instruction or CDATA section
)

const byteOrderMark = "\uFEFF"

// step reads a token, a piece of one, or as much as the fast path can.
func (r *Reader) step() {
	switch r.state {
	case inContent:
		r.stepContent()
	case inTag:
		r.stepTag()
	case inAttribute:
		r.stepAttribute()
	case inSection:
		r.stepSection()
	}
}

func (r *Reader) stepContent() {
	if r.betweenNodes() {
		r.value.from = r.in.offset()
	}
	if r.canSkim() {
		if r.skim() || r.atCut() {
			return
		}
	} else if r.copyRun(&textSyntax) {
		return
	}
	switch c := r.in.peek(0); {
	case c == '<':
		r.markup()
	case c == '&':
		r.reference()
	case c == ']' && r.in.has("]]>"):
		r.ink()
		r.log.Fault(bareBrackets, `"]]>" ends no CDATA section`, "kept as text")
		r.copyChar()
	case c == rune(byteOrderMark[0]) && len(r.open) == 0 && r.value.blank && r.in.has(byteOrderMark):
		r.log.Fault(outsideRoot, "a byte order mark comes after the start of the file", "ignored")
		r.in.pos += len(byteOrderMark)
	case c != end:
		r.copyChar()
	case r.in.inEntity():
		r.leaveEntity()
	default:
		r.finish()
	}
}

// markup reads what begins with the "<" that comes next.
func (r *Reader) markup() {
	in := &r.in
	switch c := in.peek(1); {
	case c == '/' && r.oddEnd():
	case c == '/' && in.startsName(2):
		r.endTag()
	case c == '?' && in.startsName(2):
		r.instruction()
	case c == '!' && in.has("<!--"):
		r.beginLeaf(r.leafEvent(&r.commentEvent, "#comment"))
		r.beginSection(&comment, len("<!--"))
	case c == '!' && in.has("<![CDATA["):
		if len(r.open) == 0 {
			r.log.Fault(outsideRoot, "a CDATA section outside the root element", "read as text")
		}
		r.beginSection(&cdata, len("<![CDATA["))
	case c == '!' && bytes.EqualFold(in.next(len("<!DOCTYPE")), []byte("<!DOCTYPE")):
		r.readDoctype()
	case in.startsName(1) && in.looksLikeTag():
		r.startTag()
	case r.oddStart():
	case r.endsInMarkup():
		r.dropRest()
	default:
		r.ink()
		r.log.Fault(bareLessThan, `"<" begins no tag (write it as "&lt;")`, "kept as text")
		r.copyChar()
	}
}

// endsInMarkup reports whether the document is cut off so soon after the next
// "<" that the kind of markup is unknown.
func (r *Reader) endsInMarkup() bool {
	rest := r.in.next(len("<![CDATA["))
	for _, opening := range []string{"</", "<?", "<!--", "<![CDATA[", "<!DOCTYPE"} {
		if strings.HasPrefix(opening, string(rest)) {
			return !r.in.inEntity()
		}
	}
	return false
}

// dropRest passes the fragment with which a cut-off document ends.
func (r *Reader) dropRest() {
	r.in.pos, r.cut = len(r.in.buf), true
}

// breakOff notes that the input ends inside the named piece of markup.
func (r *Reader) breakOff(what string) {
	if r.in.inEntity() {
		r.log.Fault(badEntity, "the entity's text ends inside %s", "ended there", what)
	} else {
		r.cut = true
	}
}

// finish closes all that is open at the end of the document.
func (r *Reader) finish() {
	r.endValue()
	r.cut = r.cut || len(r.in.partial) > 0
	switch {
	case !r.log.End(r.in.err):
	case len(r.open) > 0:
		r.log.Fault(format.CutOff, "the file ends inside <%s>", "closed all open elements", format.Excerpt(r.open[len(r.open)-1].text))
	case r.cut:
		r.log.Fault(format.CutOff, "the file ends inside markup or a character", "kept what comes before")
	}
	if r.roots == 0 && !r.in.truncated() {
		r.failForNoRoot()
	}
	r.closeTo(0)
	r.emit(closeEvent)
	r.done = true
}

func (r *Reader) failForNoRoot() {
	switch damage, damaged := errors.AsType[*format.DamageError](r.in.err); {
	case damaged:
		r.log.Fail("%v before the root element", damage)
	case r.cut:
		r.log.Fail("the file ends inside markup, before any element is complete")
	default:
		r.log.Fail("the file has no root element")
	}
}

// A section is a stretch of characters with no markup inside.
type section struct {
	what    string
	closing string
	syntax  *syntax
}

var (
	comment     = section{"a comment", "-->", &commentSyntax}
	instruction = section{"a processing instruction", "?>", &piSyntax}
	cdata       = section{"a CDATA section", "]]>", &cdataSyntax}
)

// beginSection passes the opening of s, which has the given size.
func (r *Reader) beginSection(s *section, size int) {
	r.in.pos += size
	r.state, r.section = inSection, s
}

func (r *Reader) stepSection() {
	s := r.section
	if r.copyRun(s.syntax) && r.atCut() {
		return
	}
	switch {
	case r.in.has(s.closing):
		r.in.pos += len(s.closing)
	case r.in.peek(0) == end:
		r.breakOff(s.what)
	default:
		if s == &comment && r.in.has("--") && r.in.peek(2) != end {
			r.log.Fault(badComment, `"--" inside a comment`, "kept")
		}
		r.copyChar()
		return
	}
	if s != &cdata {
		r.endValue()
	}
	r.state = inContent
}

// instruction begins a processing instruction, or reads an XML declaration.
func (r *Reader) instruction() {
	size := r.in.nameEnd(len("<?"))
	next := r.in.peek(size)
	if !r.in.inEntity() && (next == end || next == '?' && r.in.peek(size+1) == end) {
		r.dropRest()
		return
	}
	target := r.nameAt(len("<?"), size)
	if bytes.EqualFold(target, []byte("xml")) {
		r.declaration()
		return
	}
	r.beginLeaf(r.intern(&r.targets, target).event)
	r.beginSection(&instruction, size)
	if !xmlchar.IsSpace(next) && !r.in.has("?>") {
		r.log.Fault(badTag, "no space after the target of a processing instruction", "read as if there were one")
	}
	r.skipSpace()
}

package tokenizer

import (
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xmlchar"
)

var (
	closeEvent = event.New(event.Close, 0)
	moreEvent  = event.New(event.More, 0)
	spaceEvent = event.New(event.Space, 0)
)

func (r *Reader) emit(e event.Event) {
	r.out.Events = append(r.out.Events, e)
	r.trace.Reach(&r.out, r.in.offset())
}

func (r *Reader) emitText(e event.Event, size int) {
	r.out.Events = append(r.out.Events, e)
	r.out.Lengths = append(r.out.Lengths, uint32(size))
	r.trace.Reach(&r.out, r.value.from)
}

// A value is the text in progress at the end of the batch. Its event is
// emitted when it ends, or when the batch does. Between nodes it is an empty
// run of white space.
type value struct {
	event     event.Event
	start     int   // its index in the batch's Text
	blank     bool  // it is character data, and so far all white space
	continued bool  // an earlier batch has its beginning
	shift     int   // the line ends in its source so far, less the line feeds in its text
	from      int64 // where its source begins, for a trace
}

// beginLeaf ends the character data in progress and begins a node with a value.
func (r *Reader) beginLeaf(e event.Event) {
	r.endValue()
	r.value.event, r.value.blank, r.value.from = e, false, r.in.offset()
	r.nodes++
}

// endValue emits what is left of the value in progress.
func (r *Reader) endValue() {
	r.flushValue()
	r.value = value{event: spaceEvent, start: len(r.out.Text), blank: true, from: r.in.offset()}
}

// flushValue emits the value in progress as far as it has been read.
func (r *Reader) flushValue() {
	v := &r.value
	size := len(r.out.Text) - v.start
	if size > 0 || !v.continued && !v.blank {
		e := v.event
		if v.continued {
			e = moreEvent
		}
		r.emitText(e, size)
		v.start, v.continued = len(r.out.Text), true
	}
	format.AddShift(&r.out, v.shift, !v.blank)
	v.shift = 0
}

// holdsBlank reports whether white space is waiting to see if text follows.
func (r *Reader) holdsBlank() bool {
	size := len(r.out.Text) - r.value.start
	return r.value.blank && !r.value.continued && size > 0 && size <= maxBlank
}

// ink turns a run of white space into a text node. It must be called before
// anything else is added to the run.
func (r *Reader) ink() {
	if !r.value.blank {
		return
	}
	tooLong := !r.holdsBlank() && (r.value.continued || len(r.out.Text) > r.value.start)
	if tooLong {
		r.endValue()
	}
	r.value.event, r.value.blank = r.leafEvent(&r.textEvent, "#text"), false
	r.nodes++
	if tooLong {
		r.log.Note(longSpace, "more than %d MB of white space comes before this text; kept as layout, outside the text node", maxBlank>>20)
	}
	if len(r.open) == 0 {
		r.log.Fault(outsideRoot, "text outside the root element", "kept as a text node")
	}
}

// put adds a character to the value in progress. A line feed is taken to be no line end of the source.
func (r *Reader) put(c rune) {
	if !xmlchar.IsSpace(c) {
		r.ink()
	}
	if r.tag.collapse && !r.tag.admit(c, &r.out.Text) {
		return
	}
	if r.out.Text = utf8.AppendRune(r.out.Text, c); c == '\n' {
		r.value.shift--
	}
}

// spare returns room after the batch's text for all that the window can yield.
func (r *Reader) spare() *window {
	r.out.Text = slices.Grow(r.out.Text, len(window{}))
	return (*window)(r.out.Text[len(r.out.Text):cap(r.out.Text)])
}

// copyRun adds the plain characters that come next to the value in progress,
// and reports whether there were any. A blank value takes only white space.
func (r *Reader) copyRun(s *syntax) bool {
	if r.in.inEntity() {
		return !r.value.blank && r.copyEntityRun()
	}
	var size, next int
	fence := r.in.fence(r.stop)
	if r.value.blank {
		size, next = copySpace(r.spare(), 0, r.in.win, r.in.pos)
	} else {
		size, next = s.copyPlain(r.spare(), 0, r.in.win, r.in.pos)
	}
	r.in.unfence(fence)
	r.out.Text, r.in.pos = r.out.Text[:len(r.out.Text)+size], next
	return size > 0
}

// copyEntityRun is copyRun for an entity's text, which is in no window. It
// takes the ASCII that no syntax finds special.
func (r *Reader) copyEntityRun() bool {
	text := r.in.buf[r.in.pos:]
	size := 0
	for size < len(text) && (text[size] == ' ' || asciiName[text[size]] && text[size] != '-') {
		size++
	}
	r.out.Text = append(r.out.Text, text[:size]...)
	r.in.pos += size
	return size > 0
}

// copyChar adds the next character to the value in progress, whatever it is.
func (r *Reader) copyChar() {
	c, size, stray := r.in.char(0)
	if !xmlchar.IsSpace(c) {
		r.ink()
	}
	switch {
	case c == '\r' && !r.in.inEntity(): // an entity's line ends are normalised already
		if c = '\n'; r.in.peek(1) == '\n' {
			size++
		}
	case stray:
		c, size = r.strayBytes()
	case !xmlchar.IsChar(c):
		r.log.Fault(ControlCharacter, "XML does not allow the character %U", "kept", c)
	}
	if r.put(c); c == '\n' && !r.in.inEntity() {
		r.value.shift++
	}
	r.in.pos += size
}

// strayBytes reads what comes next, which is not UTF-8. It returns the character and its size.
func (r *Reader) strayBytes() (rune, int) {
	// Java and some databases write each half of a surrogate pair as UTF-8.
	if p := r.in.next(6); len(p) == 6 {
		if pair := utf16.DecodeRune(surrogate(p), surrogate(p[3:])); pair != utf8.RuneError {
			r.log.Fault(surrogates, "a surrogate pair is written as two UTF-8 sequences", "read as %U", pair)
			return pair, len(p)
		}
	}
	return r.log.Stray(r.in.src, byte(r.in.peek(0))), 1
}

// surrogate decodes three bytes that encode a surrogate, or returns 0.
func surrogate(p []byte) rune {
	if p[0] != 0xED || p[1]&0xE0 != 0xA0 || p[2]&0xC0 != 0x80 {
		return 0
	}
	return 0xD000 | rune(p[1]&0x3F)<<6 | rune(p[2]&0x3F)
}

package tokenizer

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"math"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
)

// A Resumer is the [format.Resumer] of XML. Its cuts lie between two nodes, or
// inside a long value, and never inside an entity.
type Resumer struct {
	r       *Reader
	text    io.ReaderAt
	stretch stretch
}

// A stretch is what a Reader keeps for its Resumer.
type stretch struct {
	doctype doctypePlace // of Reader.doctype
	assumed []byte       // by a guess: its state at the start, and each unseen element that it closed, with a space
}

// NewResumer returns a reader of stretches of the XML in text.
func NewResumer(text io.ReaderAt, o format.ReadOptions) *Resumer {
	s := &Resumer{r: New(nil, o), text: text}
	s.r.stretch = &s.stretch
	return s
}

// MaxLabels implements [format.Resumer].
func (*Resumer) MaxLabels() int { return stretchNames }

// Verbatim looks for CDATA sections, and for references that may stand for a letter.
func (*Resumer) Verbatim(text []byte) bool {
	return format.NoneAt(text, '&', '[', ']', func(rest []byte) bool {
		begins := func(s string) bool { return len(rest) >= len(s) && string(rest[:len(s)]) == s }
		if rest[0] != '&' {
			return begins("[CDATA[") || begins("]]>")
		}
		return !begins("&amp;") && !begins("&lt;") && !begins("&gt;") && !begins("&quot;") && !begins("&apos;")
	})
}

// Read implements [format.Resumer].
func (s *Resumer) Read(b *event.Batch, from format.Cut, open format.Path, to int64) (format.Stretch, error) {
	r := s.r
	s.begin(b, from, to)
	if from.Offset == 0 {
		r.beginDocument()
	}
	for _, label := range open.Labels {
		if text := open.Name(label).Text; text != documentLabel {
			r.push(r.intern(r.tableFor(text), []byte(text)))
		}
	}
	r.log.Err = cmp.Or(r.log.Err, s.restore(from.State))
	return s.run(b)
}

// Trace implements [format.Resumer].
func (s *Resumer) Trace(b *event.Batch, from format.Cut, open format.Path, to int64) (format.Stretch, error) {
	s.r.trace = format.Trace{On: true}
	stretch, err := s.Read(b, from, open, to)
	stretch.Starts, s.r.trace = s.r.trace.Starts, format.Trace{}
	return stretch, err
}

// Boundary returns the end of the first thing in text that looks like a tag.
func (*Resumer) Boundary(text []byte) int {
	inTag, quote := false, byte(0)
	for i, c := range text {
		switch {
		case c == '<':
			inTag, quote = i+1 < len(text) && text[i+1] != '!' && text[i+1] != '?', 0
		case !inTag:
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			return i + 1
		}
	}
	return -1
}

// Guess assumes that from is between two nodes, and that the root element is
// open all through the stretch.
func (s *Resumer) Guess(b *event.Batch, from int64, like []byte, to int64) (format.Stretch, error) {
	state := betweenNodes(like)
	s.begin(b, format.Cut{Offset: from}, to)
	s.r.push(new(name)) // stands for all the elements that are open already
	s.stretch.assumed = state
	s.r.log.Err = s.restore(state)
	return s.run(b)
}

// Confirms implements [format.Resumer].
func (*Resumer) Confirms(assumed []byte, from format.Cut, open format.Path) bool {
	closed, ok := bytes.CutPrefix(assumed, from.State)
	if !ok || len(from.State) != stateSize {
		return false
	}
	labels := open.Labels
	for text := range bytes.FieldsFuncSeq(closed, func(c rune) bool { return c == ' ' }) {
		if len(labels) == 0 || open.Name(labels[len(labels)-1]).Text != string(text) {
			return false
		}
		labels = labels[:len(labels)-1]
	}
	return len(labels) >= 2 // the document and its root element
}

// begin puts the reader at a cut, with nothing open. It keeps the names.
func (s *Resumer) begin(b *event.Batch, from format.Cut, to int64) {
	r := s.r
	r.forget()
	r.in.base, r.in.place = from.Offset, format.Position{Lines: from.Line, Columns: from.Column}
	r.in.src = utf8Source{io.NewSectionReader(s.text, from.Offset, math.MaxInt64-from.Offset)}
	b.Reset()
	r.out, r.stop = *b, to
	s.stretch.assumed = nil
}

// run reads as far as the next cut.
func (s *Resumer) run(b *event.Batch) (format.Stretch, error) {
	r := s.r
	continuesLayout := r.value.blank && r.value.continued
	for r.log.Err == nil && !r.done && !r.atCut() {
		if r.step(); len(r.out.Events) > stretchEvents || len(r.out.Text) > stretchText {
			r.giveUp()
		}
	}
	if r.in.err != nil && !errors.Is(r.in.err, io.EOF) {
		r.log.Err = r.in.err // it may have looked like the end
	}
	result := format.Stretch{Last: r.done, Report: r.log.Report(), Assumed: s.stretch.assumed}
	if r.log.Err == nil {
		r.flushValue()
		line, column := r.in.locate()
		result.End = format.Cut{Offset: r.in.offset(), Line: line - 1, Column: column - 1, State: s.save()}
		if r.done {
			result.End.Offset += int64(len(r.in.partial)) // the text ends inside a character
		}
	}
	if continuesLayout && len(r.out.Events) > 0 && r.out.Events[0] == moreEvent {
		r.out.Events[0] = spaceEvent
	}
	if r.done && r.guessing() {
		r.giveUp()
	}
	*b, r.out = r.out, event.Batch{}
	return result, r.log.Err
}

// atCut reports whether the reader has come to its stop, and can resume here.
func (r *Reader) atCut() bool { return r.in.base+int64(r.in.pos) >= r.stop && r.canCut() }

func (r *Reader) canCut() bool {
	v := &r.value
	size := len(r.out.Text) - v.start
	between := r.state == inContent && v.blank && size == 0
	long := (v.continued || size >= format.MinCutValue) && !r.holdsBlank() && !r.holdsTag()
	return (between || long) && !r.in.inEntity() && r.in.peek(0) != end
}

// giveUp ends a stretch that only a stream can read or, in a guess, only Read.
func (r *Reader) giveUp() { r.log.Err = cmp.Or(r.log.Err, format.ErrNotResumable) }

func (r *Reader) guessing() bool { return r.stretch != nil && r.stretch.assumed != nil }

// closeUnseen takes an end tag that matches no element of the guess's own.
func (r *Reader) closeUnseen(text []byte) {
	if len(r.open) > 1 || r.in.inEntity() { // it may close these, or be stray
		r.giveUp()
		return
	}
	r.stretch.assumed = append(append(r.stretch.assumed, text...), ' ')
	r.endValue()
	r.emit(closeEvent)
}

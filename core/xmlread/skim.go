package xmlread

import (
	"bytes"

	"github.com/copse/copse/core/event"
)

// This file is the fast path. It reads what makes up nearly all of a real
// document: plain text, and well-formed tags whose names have been seen before.
// It reports no fault and never slides the window. At anything else it stops,
// and the careful code in the other files reads one token.

// canSkim reports whether the reader stands between nodes inside the root
// element, too far from maxDepth for one window to reach it.
func (r *Reader) canSkim() bool {
	return r.value.blank && r.value.start == len(r.out.Text) && !r.value.continued &&
		len(r.open) > 0 && len(r.open) < maxDepth-windowSize && !r.in.inEntity()
}

// skim reads text and tags by turns. It leaves the text before the first tag
// that it cannot read as the value in progress, since that text may go on.
func (r *Reader) skim() {
	src, dst := r.in.win, r.spare()
	i, o := r.in.pos, 0
	start, blank := 0, true
	for {
		events, lengths := len(r.out.Events), len(r.out.Lengths)
		start, blank = o, true
		if src.at(i) <= ' ' {
			o, i = copySpace(dst, o, src, i)
		}
		if src.at(i) != '<' {
			from := i
			o, i = textSyntax.copyPlain(dst, o, src, i)
			if blank = i == from; src.at(i) != '<' || r.textEvent == 0 {
				break
			}
			r.emitText(r.textEvent, o-start)
		} else if o > start {
			r.emitText(spaceEvent, o-start)
		}

		written, next := o, 0
		if src.at(i+1) == '/' {
			next = r.skimEndTag(src, i)
		} else {
			written, next = r.skimStartTag(dst, o, src, i)
		}
		if next == 0 {
			r.out.Events, r.out.Lengths = r.out.Events[:events], r.out.Lengths[:lengths]
			break
		}
		if !blank {
			r.nodes++
		}
		o, i = written, next
	}
	r.in.pos = i
	r.value.start += start
	r.out.Text = r.out.Text[:len(r.out.Text)+o]
	if !blank {
		r.ink()
	}
}

// skimEndTag reads the end tag at src[i] if it is that of the innermost
// element, other than the root. It returns the index after it, or 0.
func (r *Reader) skimEndTag(src *window, i int) int {
	top := len(r.open) - 1
	if top < 1 {
		return 0
	}
	n := r.open[top]
	i += len("</")
	size := len(n.text)
	switch {
	case firstByte(src.word(i)^n.lo) < min(size, 8):
		return 0
	case size > 8 && firstByte(src.word(i+8)^n.hi) < min(size-8, 8):
		return 0
	case size > 16 && (i+size > windowSize || string(src[i:i+size]) != n.text):
		return 0
	case src.at(i+size) != '>':
		return 0
	}
	n.open--
	r.open = r.open[:top]
	r.emit(closeEvent)
	return i + size + 1
}

// skimStartTag reads the start tag at src[i], and writes its attributes' values
// from dst[o]. It returns the indexes after them, or zeros, and then the caller
// takes back the events.
func (r *Reader) skimStartTag(dst *window, o int, src *window, i int) (int, int) {
	element := r.elements.find(src, i+1)
	if element == nil {
		return 0, 0
	}
	i += 1 + len(element.text)
	r.emit(element.event)
	r.tags++
	for nodes := 1; ; nodes++ {
		from := i
		if src.at(i) == ' ' {
			i++
		}
		if src.at(i) <= ' ' {
			_, i = copySpace(dst, o, src, i)
		}
		switch c := src.at(i); {
		case c == '>':
			element.open++
			r.open = append(r.open, element)
			r.nodes += nodes
			return o, i + 1
		case c == '/' && src.at(i+1) == '>':
			r.emit(closeEvent)
			r.nodes += nodes
			return o, i + 2
		case i == from:
			return 0, 0
		}

		attribute := r.attributes.find(src, i)
		if attribute == nil || attribute.lastTag == r.tags {
			return 0, 0
		}
		attribute.lastTag = r.tags
		i += len(attribute.text)
		quote, quoted := src.at(i+1), &doubleQuoted
		if quote == '\'' {
			quoted = &singleQuoted
		}
		if src.at(i) != '=' || quote != byte(quoted.stops[2]) {
			return 0, 0
		}
		start := o
		o, i = quoted.copyPlain(dst, o, src, i+2)
		if src.at(i) != quote || attribute.tokenized && bytes.IndexByte(dst[start:o], ' ') >= 0 {
			return 0, 0
		}
		i++
		r.emitText(attribute.event, o-start)
	}
}

var (
	closeEvent = event.New(event.Close, 0)
	moreEvent  = event.New(event.More, 0)
	spaceEvent = event.New(event.Space, 0)
)

func (r *Reader) emit(e event.Event) { r.out.Events = append(r.out.Events, e) }

func (r *Reader) emitText(e event.Event, size int) {
	r.out.Events = append(r.out.Events, e)
	r.out.Lengths = append(r.out.Lengths, uint32(size))
}

package tokenizer

import (
	"bytes"
	"slices"
)

// This file is the fast path. It reads what makes up nearly all of a real
// document: plain text and comments, and well-formed tags whose names have been seen before.
// It reports no fault and never slides the window. At anything else it stops,
// and the careful code in the other files reads one token.
//
// Its shape is set by WebAssembly, where a call costs about as much as reading
// a name. So the usual token needs none: each name is guessed from the last and
// compared as two words, and the first word of a value is copied in line.
// A function for each kind of token would be tidier, and markedly slower.

// A guess holds the names that last came after an element's name.
type guess struct {
	child, sibling *name
	attributes     [16]*name // by place in the tag
}

// guessAfter returns the guess for an element. Elements may share one.
func (r *Reader) guessAfter(element *name) *guess { return &r.guesses[uint8(element.event.Label())] }

var endsElementName = [256]bool{'>': true, '/': true, ' ': true, '\t': true, '\n': true, '\r': true}

// canSkim reports whether the reader stands between nodes inside the root
// element, too far from maxDepth for one tape to reach it.
func (r *Reader) canSkim() bool {
	return r.betweenNodes() && len(r.open) > 0 && len(r.open) < maxDepth-tapeSize && !r.in.inEntity() && !r.trace.On
}

// skim runs the fast path, and reports whether it stopped only for want of
// room. Text before a tag that it cannot read becomes the value in progress,
// since that text may go on.
func (r *Reader) skim() bool {
	r.open = slices.Grow(r.open, tapeSize)
	r.tape.tapeMark = tapeMark{}
	fence := r.in.fence(r.stop)
	done, start, size := r.skimTokens(r.spare(), r.in.win)
	r.in.unfence(fence)

	out := &r.out
	out.Events = append(out.Events, r.tape.events[:done.numEvents]...)
	out.Lengths = append(out.Lengths, r.tape.lengths[:done.numLengths]...)
	out.Text = out.Text[:len(out.Text)+size]
	for len(out.Shifts) > 0 && out.Shifts[len(out.Shifts)-1].Event > len(out.Events) { // in the tag that was not read
		out.Shifts = out.Shifts[:len(out.Shifts)-1]
	}
	r.nodes += done.numNodes
	r.value.start += start
	if len(bytes.TrimLeft(out.Text[r.value.start:], " \t\n")) > 0 {
		r.ink()
	}
	return !done.hasRoom()
}

// skimTokens reads text and tags by turns, onto the tape and into dst. It
// returns how much of each belongs to what was read up to the last whole tag,
// and how much of dst is filled, with the text after that tag.
//
//nolint:gocognit // one function for speed, as explained above
func (r *Reader) skimTokens(dst, src *window) (done tapeMark, start, o int) {
	t, i := &r.tape, r.in.pos
	guessed := &r.guessAfter(r.open[len(r.open)-1]).child
	for ; done.hasRoom(); done, start = t.tapeMark, o {
		if src.at(i) != '<' {
			if x := src.word(i); byte(x) == '\n' {
				le.PutUint64(dst.from(o), x)
				n := spaceRun(x)
				o, i = o+n, i+n
			}
			if src.at(i) <= ' ' {
				o, i = copySpace(dst, o, src, i)
			}
			if src.at(i) == '<' || r.textEvent == 0 {
				t.addText(spaceEvent, o-start)
			} else {
				o, i = textSyntax.copyPlain(dst, o, src, i)
				t.addLeaf(r.textEvent, o-start)
			}
			if src.at(i) != '<' {
				break
			}
		}

		if src.at(i+1) == '/' {
			n := r.open[len(r.open)-1]
			after := i + len("</") + len(n.text)
			if len(r.open) == 1 || src.at(after) != '>' ||
				!n.begins(src.word(i+2), src.word(i+10)) && r.elements.find(src, i+2) != n {
				break
			}
			n.open--
			r.open = r.open[:len(r.open)-1]
			t.add(closeEvent)
			i, guessed = after+1, &r.guessAfter(n).sibling
			continue
		}

		n := *guessed
		if !n.begins(src.word(i+1), src.word(i+9)) || !endsElementName[src.at(i+1+len(n.text))] {
			if src.at(i+1) == '!' {
				filled, next := r.skimComment(dst, o, src, i)
				if next == 0 {
					break
				}
				o, i = filled, next
				continue
			}
			if n = r.elements.find(src, i+1); n == nil {
				break
			}
			*guessed = n
		}
		t.add(n.event)
		t.numNodes++
		next, filled, g := i+len("<")+len(n.text), o, r.guessAfter(n)
		if src.at(next) <= ' ' {
			if filled, next = r.skimAttributes(g, dst, o, src, next); next == 0 {
				break
			}
		}
		if src.at(next) == '>' {
			n.open++
			r.open = r.open[:len(r.open)+1] // skim has made room
			r.open[len(r.open)-1] = n
			o, i, guessed = filled, next+1, &g.child
			continue
		}
		if src.at(next) != '/' || src.at(next+1) != '>' {
			break
		}
		t.add(closeEvent)
		o, i, guessed = filled, next+2, &g.sibling
	}
	r.in.pos = i
	return done, start, o
}

// skimComment reads the comment at src[i], if there is one, into dst[o]. It returns the indexes after it, or zeros.
func (r *Reader) skimComment(dst *window, o int, src *window, i int) (int, int) {
	if r.commentEvent == 0 || string(src.from(i)[:len("<!--")]) != "<!--" {
		return 0, 0
	}
	start := o
	o, i = commentSyntax.copyPlain(dst, o, src, i+len("<!--"))
	for src.at(i) == '-' && src.at(i+1) != '-' {
		dst.set(o, '-')
		o, i = commentSyntax.copyPlain(dst, o+1, src, i+1)
	}
	if string(src.from(i)[:len("-->")]) != "-->" {
		return 0, 0
	}
	r.tape.addLeaf(r.commentEvent, o-start)
	return o, i + len("-->")
}

// skimAttributes reads attributes and the white space round them, from src[i]
// into dst[o]. It returns the indexes after them, or zeros.
//
//nolint:gocognit // likewise
func (r *Reader) skimAttributes(g *guess, dst *window, o int, src *window, i int) (int, int) {
	r.tags++
	for k := range maxSkimmed {
		if src.at(i) != ' ' || src.at(i+1) < 'A' {
			next, lines := skipSpace(src, i)
			if lines > 0 {
				r.shiftTape(lines, false)
			}
			if next == i || src.at(next) < 'A' {
				return o, next
			}
			i = next - 1
		}
		i++

		guessed := &g.attributes[k%len(g.attributes)]
		n := *guessed
		if !n.begins(src.word(i), src.word(i+8)) || src.at(i+len(n.text)) != '=' {
			if n = r.attributes.find(src, i); n == nil {
				break
			}
			*guessed = n
		}
		i += len(n.text)
		quoted := &quotedSyntax[src.at(i+1)&1]
		if n.lastTag == r.tags || src.at(i) != '=' || src.at(i+1) != quoted.quote() {
			break
		}
		n.lastTag = r.tags

		start, x := o, src.word(i+2)
		le.PutUint64(dst.from(o), x)
		size := firstByte(quoted.flags(x))
		lines := 0
		if o, i = o+size, i+2+size; src.at(i) != quoted.quote() {
			if o, i = quoted.copyPlain(dst, o, src, i); src.at(i) < ' ' {
				o, i, lines = quoted.copyLines(dst, o, src, i)
			}
		}
		if src.at(i) != quoted.quote() || n.tokenized && bytes.IndexByte(dst[start:o], ' ') >= 0 {
			break
		}
		if r.tape.addLeaf(n.event, o-start); lines > 0 {
			r.shiftTape(lines, true)
		}
		if i++; src.at(i) > ' ' {
			return o, i
		}
	}
	return 0, 0
}

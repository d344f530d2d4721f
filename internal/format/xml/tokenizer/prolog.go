package tokenizer

import (
	"hash/crc32"

	"github.com/copse/copse/internal/format/xml/dtd"
)

// declaration passes the XML declaration that comes next. The decoder has seen
// to its encoding already.
func (r *Reader) declaration() {
	size := len("<?xml")
	c := r.in.peek(size)
	for ; c != '>' && c != '<' && c != end && size < MaxNameSize; c = r.in.peek(size) {
		size++
	}
	if c == end && !r.in.inEntity() {
		r.dropRest()
		return
	}
	if c == '>' {
		size++
	}
	version, standalone, valid := parseDeclaration(r.in.next(size))
	if valid {
		r.version11, r.standalone = version == "1.1", standalone == "yes"
	}
	if r.progress() > 0 {
		r.log.Fault(badDeclaration, "an XML declaration comes after the start of the file", "skipped")
	} else if !valid {
		r.log.Fault(badDeclaration, "the XML declaration is malformed", "skipped")
	}
	r.pass(size)
}

// readDoctype reads a DOCTYPE, whose source text is its value. Each of several
// joined documents may bring its own.
func (r *Reader) readDoctype() {
	misplaced := r.hasDoctype || r.roots > 0
	if r.hasDoctype = true; r.stretch != nil && (misplaced || r.in.inEntity()) {
		r.giveUp()
		return
	}
	r.beginLeaf(r.leafEvent(&r.doctypeEvent, "#doctype"))
	if misplaced {
		r.log.Fault(brokenDTD, "a DOCTYPE comes after another, or after the first element", "kept")
	}
	d := r.parseDoctype()
	if r.log.Err != nil {
		return
	}
	start := r.in.base + int64(r.in.pos)
	copyTo := func(offset int) {
		for r.in.base+int64(r.in.pos)-start < int64(offset) && r.in.peek(0) != end {
			r.copyChar()
		}
	}
	for _, f := range d.Faults {
		copyTo(f.Offset)
		r.log.Fault(brokenDTD, "%s", "%s", f.Cause, f.Remedy)
	}
	copyTo(d.Size)
	r.endValue()
	if d.Open {
		r.breakOff("a DOCTYPE")
	}
	r.setDoctype(d)
}

func (r *Reader) setDoctype(d *dtd.Doctype) {
	r.doctype = d
	for attribute := range d.Tokenized {
		if n := r.attributes.all[attribute]; n != nil {
			n.tokenized = true
		}
	}
}

// parseDoctype parses the DOCTYPE that comes next, without passing it. Where a
// broken one ends is known only by parsing it, so it tries ever longer stretches.
func (r *Reader) parseDoctype() *dtd.Doctype {
	for size := 256; ; size = min(4*size, maxDoctype) {
		text := r.in.lookFar(size)
		d := dtd.Parse(text, dtd.Options{Standalone: r.standalone, Expansion: r.expansionLeft()})
		r.lookedAhead += int64(len(text))
		switch {
		case d.Expanded > r.expansionLeft():
			r.failForExpansion()
		case r.lookedAhead > 4*maxDoctype+expansionRatio*r.progress():
			r.log.Fail("finding the ends of broken DOCTYPEs takes over %d times the size of the input, which is the limit", expansionRatio)
		case d.Open && len(text) == maxDoctype:
			r.log.Fail("the DOCTYPE is longer than %d MB, which is the limit", maxDoctype>>20)
		case d.ReachedEnd && len(text) == size && size < maxDoctype:
			continue
		case d.ReachedEnd && len(d.Faults) > 0 && r.in.truncated():
			return &dtd.Doctype{Size: len(text), Open: true} // the faults may be the cut's doing
		}
		r.expanded += d.Expanded
		if r.stretch != nil {
			r.stretch.doctype = doctypePlace{r.in.offset(), int32(len(text)), crc32.ChecksumIEEE(text), r.standalone}
		}
		return d
	}
}

// ParseDoctype parses the value of a DOCTYPE's node, within the limits that it was read in.
func ParseDoctype(text []byte) *dtd.Doctype {
	if len(text) < len("<!DOCTYPE") { // no tokenizer made this
		return &dtd.Doctype{Open: true}
	}
	return dtd.Parse(text, dtd.Options{Expansion: freeExpansion + expansionRatio*int64(len(text))})
}

// Package dtd parses a DOCTYPE and its internal subset.
//
// It checks all that well-formedness asks of them, and keeps only what changes
// how the document reads: entities, and the types of attributes. After a fault
// it goes on at the next declaration.
package dtd

// A Doctype is what a DOCTYPE declares. The zero Doctype declares nothing.
type Doctype struct {
	Entities map[string]*Entity // the general entities

	// Tokenized[attribute][element] is true if the declared type is not CDATA.
	// An attribute that is CDATA everywhere is absent.
	Tokenized map[string]map[string]bool

	// Partial says that there is an external subset or a reference to a
	// parameter entity, so that well-formed references may lack a declaration.
	Partial bool

	Size       int     // of the DOCTYPE's source, in bytes
	Faults     []Fault // in order
	Expanded   int64   // the bytes that parameter entities have yielded
	Open       bool    // the text ends before the DOCTYPE does
	ReachedEnd bool    // more text could have given another result
}

// An Entity is a declared entity.
type Entity struct {
	Text     []byte // the replacement text of an internal entity
	External bool
	Unparsed bool // external, and not XML
	Open     bool // being expanded, so that a reference to it would be recursive

	checked bool // as part of an attribute's default value
}

// A Fault is a breach of well-formedness.
type Fault struct {
	Offset        int
	Cause, Remedy string
}

// Options tell [Parse] about the document.
type Options struct {
	Standalone bool
	Expansion  int64 // parameter entities are left alone once Expanded exceeds this
}

const (
	maxFaults  = 10_000
	maxNesting = 200 // of parameter entities, and of entities in a default value
)

// A parser parses the text of a DOCTYPE or of a parameter entity.
type parser struct {
	scanner
	*subset
	outer   *parser // the one that met the reference to this parameter entity
	nesting int
}

// A subset is the state that a DOCTYPE's parsers share.
type subset struct {
	Doctype
	Options
	parameters map[string]*Entity
	attributes map[[2]string]bool // those declared, by element and name
	unread     bool               // a parameter entity was not at hand, and may have overridden what follows
}

// Parse parses the DOCTYPE with which text begins: its first nine bytes are
// "<!DOCTYPE" in any case. The result does not refer to text.
func Parse(text []byte, o Options) *Doctype {
	s := &subset{Options: o, parameters: map[string]*Entity{}, attributes: map[[2]string]bool{}}
	s.Entities, s.Tokenized = map[string]*Entity{}, map[string]map[string]bool{}
	p := &parser{scanner: scanner{text: text}, subset: s}
	p.doctype()
	s.Size, s.ReachedEnd = p.pos, p.reachedEnd
	return &s.Doctype
}

func (p *parser) doctype() {
	if !p.accept("<!DOCTYPE") {
		p.fault("DOCTYPE is not in capitals", "read as if it were")
		p.pos += len("<!DOCTYPE")
	}
	p.space()
	p.name()
	if p.skipSpace() && p.peek() != '[' && p.peek() != '>' {
		p.externalID(false)
		p.Partial = true
		p.skipSpace()
	}
	if c := p.peek(); c != '[' && c != '>' {
		p.expected(`"[" or ">"`)
	}
	if p.wanted != "" {
		p.recoverHeader()
	}
	switch {
	case p.accept("["):
		p.declarations()
		p.closeSubset()
	case !p.accept(">"):
		p.Open = p.peek() == end
	}
}

// recoverHeader goes on at the subset or at the end of the DOCTYPE. Like
// resynchronize, it ignores quotes.
func (p *parser) recoverHeader() {
	wanted, at := p.takeFailure()
	p.pos = len("<!DOCTYPE")
	for c := p.peek(); c != '[' && c != '>' && c != '<' && c != end; c = p.peek() {
		p.pos++
	}
	if p.peek() != end {
		p.faultAt(min(at, p.pos), "the DOCTYPE lacks "+wanted, "skipped the rest of its heading")
	}
}

// closeSubset reads the "]>" at which declarations should have stopped.
func (p *parser) closeSubset() {
	bracket := p.accept("]")
	after := p.pos
	p.skipSpace()
	switch {
	case bracket && p.accept(">"):
	case p.peek() == end:
		p.Open = true
	default:
		p.pos = after
		p.fault(`the DOCTYPE lacks its closing "]>"`, "ended it here")
	}
}

// declarations parses up to a "]", a start tag or the end of the text.
func (p *parser) declarations() {
	for {
		p.skipSpace()
		if p.peek() == end || p.outer == nil && (p.atClose() || p.atStartTag()) {
			return
		}
		start := p.pos
		what := p.declaration()
		if p.wanted == "" {
			continue
		}
		wanted, at := p.takeFailure()
		if p.pos = start; !p.accept("]]>") { // the end of a conditional section is not the subset's
			p.pos++
			p.resynchronize()
		}
		if p.peek() != end || p.outer != nil { // otherwise the file is cut off, which is a fault of its own
			p.faultAt(min(at, p.pos), what+" lacks "+wanted, "skipped to the next declaration")
		}
	}
}

// resynchronize finds where to go on after a faulty declaration. It does not
// skip what is in quotes, since a missing quote may be the fault. So that a tag
// in an entity's value does not pass for the root element, a tag counts only at
// the start of a line, or after a ">" and an even number of quotes.
func (p *parser) resynchronize() {
	quotes := 0
	for ; p.peek() != end; p.pos++ {
		previous := p.text[p.pos-1]
		if previous == '"' || previous == '\'' {
			quotes++
		}
		mayBeRoot := previous == '\n' || previous == '\r' || previous == '>' && quotes%2 == 0
		if p.has("<!") || p.has("<?") || p.has("]]>") || p.atClose() || mayBeRoot && p.atStartTag() {
			return
		}
	}
}

// atClose reports whether a "]" comes next, and then ">" or the next tag.
func (p *parser) atClose() bool {
	start := p.pos
	if !p.accept("]") {
		return false
	}
	p.skipSpace()
	closes := p.peek() == '>' || p.peek() == end || p.atStartTag()
	p.pos = start
	return closes
}

func (p *parser) fault(cause, remedy string) { p.faultAt(p.pos, cause, remedy) }

// faultAt records a fault. One in a parameter entity is put at the reference.
func (p *parser) faultAt(offset int, cause, remedy string) {
	for q := p.outer; q != nil; q = q.outer {
		offset = q.pos
	}
	if len(p.Faults) < maxFaults {
		p.Faults = append(p.Faults, Fault{offset, cause, remedy})
	}
}

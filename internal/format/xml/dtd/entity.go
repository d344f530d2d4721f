package dtd

import (
	"bytes"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/xmlchar"
)

// entity reads an entity's declaration. The first of a name wins.
func (p *parser) entity() {
	p.space()
	table, parameter := p.Entities, p.accept("%")
	if parameter {
		table = p.parameters
		p.space()
	}
	name := p.name()
	p.space()
	e := &Entity{External: !p.atQuote()}
	var value literal
	if e.External {
		p.externalID(false)
		if !parameter && p.skipSpace() && p.accept("NDATA") {
			p.space()
			p.name()
			e.Unparsed = true
		}
	} else {
		value = p.literal()
	}
	if p.closeDeclaration(); p.wanted != "" {
		return
	}
	if e.Text = p.replacementText(value); table[name] == nil {
		table[name] = e
	}
}

// replacementText normalises line ends and resolves character references.
// References to entities wait until the text is used.
func (p *parser) replacementText(value literal) []byte {
	text := make([]byte, 0, len(value.text))
	for i := 0; i < len(value.text); i++ {
		c, rest := value.text[i], value.text[i:]
		switch {
		case c == '\r' && p.outer == nil:
			if c = '\n'; bytes.HasPrefix(rest, []byte("\r\n")) {
				i++
			}
		case c == '%':
			p.faultAt(value.offset+i, `"%" in an entity's value in the internal subset`, "kept as text")
		case c == '&':
			char, size := xmlchar.Numeric(rest)
			if size > 0 && !xmlchar.IsChar(char) || size == 0 && referenceName(rest) == "" {
				p.faultAt(value.offset+i, `"&" begins no valid reference in an entity's value`, "kept")
			}
			if size > 0 && char <= unicode.MaxRune && !utf16.IsSurrogate(char) {
				text = utf8.AppendRune(text, char)
				i += size - 1
				continue
			}
		}
		text = append(text, c)
	}
	return text
}

// referenceName returns the name in the reference with which text begins, or "".
func referenceName(text []byte) string {
	s := scanner{text: text, pos: 1}
	name := s.name()
	if !s.accept(";") {
		return ""
	}
	return name
}

// checkDefault checks an attribute's default value, though it is never used.
// It returns the offset and cause of the first fault, or "".
func (p *parser) checkDefault(text []byte, nesting int) (int, string) {
	for i, c := range text {
		if c == '<' {
			return i, `it has a "<"`
		}
		if c != '&' {
			continue
		}
		if char, size := xmlchar.Numeric(text[i:]); size > 0 && xmlchar.IsChar(char) {
			continue
		}
		if cause := p.checkDefaultReference(referenceName(text[i:]), nesting); cause != "" {
			return i, cause
		}
	}
	return 0, ""
}

func (p *parser) checkDefaultReference(name string, nesting int) (cause string) {
	switch e := p.Entities[name]; {
	case name == "":
		return `a "&" begins no valid reference`
	case xmlchar.Predefined([]byte(name)) != 0, e == nil && p.Partial && !p.Standalone:
	case e == nil:
		return "the entity &" + format.Excerpt(name).String() + "; is not declared"
	case e.External:
		return "it refers to an external entity"
	case e.Open:
		return "an entity refers to itself"
	case !e.checked && nesting < maxNesting:
		e.Open, e.checked = true, true
		_, cause = p.checkDefault(e.Text, nesting+1)
		e.Open = false
	}
	return cause
}

// parameterReference parses the declarations in an internal parameter entity.
func (p *parser) parameterReference() {
	start := p.pos
	p.expect("%")
	name := p.name()
	if p.expect(";"); p.wanted != "" {
		return
	}
	p.Partial = true
	switch e := p.parameters[name]; {
	case e == nil && p.Standalone && p.outer == nil:
		p.faultAt(start, "the parameter entity %"+format.Excerpt(name).String()+"; is not declared", "skipped")
	case e == nil || e.External:
		p.unread = !p.Standalone
	case e.Open:
		p.faultAt(start, "the parameter entity %"+format.Excerpt(name).String()+"; refers to itself", "skipped")
	case p.nesting == maxNesting:
		p.faultAt(start, "parameter entities are nested past the limit", "skipped")
	case p.Expanded <= p.Expansion:
		p.Expanded += int64(len(e.Text))
		e.Open = true
		(&parser{scanner{text: e.Text}, p.subset, p, p.nesting + 1}).declarations()
		e.Open = false
	}
}

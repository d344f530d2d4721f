package dtd

import (
	"bytes"
	"slices"
	"strings"
)

// declaration parses one item of the subset, and returns what to call it.
func (p *parser) declaration() string {
	switch {
	case p.accept("<!ELEMENT"):
		p.element()
		return "the ELEMENT declaration"
	case p.accept("<!ATTLIST"):
		p.attributeList()
		return "the ATTLIST declaration"
	case p.accept("<!ENTITY"):
		p.entity()
		return "the ENTITY declaration"
	case p.accept("<!NOTATION"):
		p.notation()
		return "the NOTATION declaration"
	case p.accept("<!--"):
		p.comment()
		return "a comment in the DTD"
	case p.accept("<?"):
		p.instruction()
		return "a processing instruction in the DTD"
	case p.peek() == '%':
		p.parameterReference()
		return "the reference to a parameter entity"
	}
	p.expected("a declaration here")
	return "the DTD"
}

func (p *parser) closeDeclaration() {
	p.skipSpace()
	p.expect(">")
}

// keyword reads one of words.
func (p *parser) keyword(what string, words ...string) string {
	start := p.pos
	found := p.nameToken()
	if slices.Contains(words, found) {
		return found
	}
	if found != "" {
		p.pos = start
		p.expected(what)
	}
	return ""
}

func (p *parser) comment() {
	start := p.pos
	text := p.through("-->")
	if i := bytes.Index(p.text[start:start+min(len(text)+1, p.pos-start)], []byte("--")); i >= 0 {
		p.faultAt(start+i, `"--" inside a comment`, "kept")
	}
}

func (p *parser) instruction() {
	if start := p.pos; strings.EqualFold(p.name(), "xml") {
		p.faultAt(start, "an XML declaration inside the DTD", "skipped")
	}
	if !p.accept("?>") {
		p.space()
		p.through("?>")
	}
}

func (p *parser) notation() {
	p.space()
	p.name()
	p.space()
	p.externalID(true)
	p.closeDeclaration()
}

// externalID reads SYSTEM or PUBLIC and their literals.
func (p *parser) externalID(publicSuffices bool) {
	if p.keyword("SYSTEM or PUBLIC", "SYSTEM", "PUBLIC") == "PUBLIC" {
		p.space()
		id := p.literal()
		if i := bytes.IndexFunc(id.text, isNotPublicIDChar); i >= 0 {
			p.pos = id.offset + i
			p.expected("a valid public identifier")
		}
		if publicSuffices {
			if p.skipSpace() && p.atQuote() {
				p.literal()
			}
			return
		}
	}
	p.space()
	p.literal()
}

func isNotPublicIDChar(c rune) bool {
	alphanumeric := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
	return !alphanumeric && !strings.ContainsRune(" \r\n-'()+,./:=?;!*#@$_%", c)
}

func (p *parser) element() {
	p.space()
	p.name()
	p.space()
	if !p.accept("(") {
		p.keyword("EMPTY, ANY or a content model", "EMPTY", "ANY")
	} else if p.skipSpace(); p.accept("#PCDATA") {
		p.mixedContent()
	} else {
		p.contentModel()
	}
	p.closeDeclaration()
}

// mixedContent reads what follows "(#PCDATA".
func (p *parser) mixedContent() {
	names := false
	for p.skipSpace(); p.accept("|"); p.skipSpace() {
		p.skipSpace()
		p.name()
		names = true
	}
	p.expect(")")
	if !p.accept("*") && names {
		p.expected(`"*"`)
	}
}

// contentModel reads what follows the first "(" of a model of child elements.
// It keeps its own stack, as groups may nest to any depth.
func (p *parser) contentModel() {
	separators := []rune{0} // of each open group, once known
	for p.wanted == "" {
		if p.skipSpace(); p.accept("(") {
			separators = append(separators, 0)
			continue
		}
		p.name()
		p.repetition()
		for p.skipSpace(); p.accept(")"); p.skipSpace() {
			p.repetition()
			if separators = separators[:len(separators)-1]; len(separators) == 0 {
				return
			}
		}
		separator := &separators[len(separators)-1]
		if c := p.peek(); c == *separator && c != 0 || *separator == 0 && (c == '|' || c == ',') {
			*separator = c
			p.pos++
		} else {
			p.expected(`")" or the group's separator`)
		}
	}
}

func (p *parser) repetition() {
	if c := p.peek(); c == '?' || c == '*' || c == '+' {
		p.pos++
	}
}

func (p *parser) attributeList() {
	p.space()
	element := p.name()
	for p.skipSpace() && p.peek() != '>' {
		name := p.name()
		p.space()
		tokenized := p.attributeType()
		p.space()
		p.attributeDefault()
		if p.wanted == "" {
			p.declareAttribute(element, name, tokenized)
		}
	}
	p.expect(">")
}

// attributeType reads a type, and reports whether it is other than CDATA.
func (p *parser) attributeType() bool {
	if p.peek() == '(' {
		p.enumeration(p.nameToken)
		return true
	}
	word := p.keyword("an attribute type", "CDATA", "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS", "NOTATION")
	if word == "NOTATION" {
		p.space()
		p.enumeration(p.name)
	}
	return word != "CDATA"
}

func (p *parser) enumeration(item func() string) {
	p.expect("(")
	for more := true; more; more = p.accept("|") {
		p.skipSpace()
		item()
		p.skipSpace()
	}
	p.expect(")")
}

func (p *parser) attributeDefault() {
	if p.accept("#") {
		if p.keyword("REQUIRED, IMPLIED or FIXED", "REQUIRED", "IMPLIED", "FIXED") != "FIXED" {
			return
		}
		p.space()
	}
	value := p.literal()
	if at, cause := p.checkDefault(value.text, 0); cause != "" {
		p.pos = value.offset + at
		p.expected("a valid default value (" + cause + ")")
	}
}

// declareAttribute records a type, unless an earlier declaration has or may have.
func (p *parser) declareAttribute(element, name string, tokenized bool) {
	key := [2]string{element, name}
	if p.attributes[key] || p.unread {
		return
	}
	p.attributes[key] = true
	if tokenized {
		if p.Tokenized[name] == nil {
			p.Tokenized[name] = map[string]bool{}
		}
		p.Tokenized[name][element] = true
	}
}

package lesson

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/copse/copse/core/event"
)

// A SyntaxError tells what is wrong with a typed tree, and where.
type SyntaxError struct {
	Line, Column int // from 1; the column counts characters
	Message      string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}

// An outline is a typed tree, read but not yet built.
type outline struct {
	events []event.Event
	names  []string // by label
}

// A notation reads this grammar, with white space allowed between its parts:
//
//	tree  = label [ "(" [ tree { "," tree } ] ")" ]
//	label = word | '"' text '"'
//
// A word has no white space, bracket, comma or quote. Within quotes a
// backslash makes the next character plain.
type notation struct {
	outline
	text   string
	at     int
	opened []int // where each bracket that is still open stands
	labels map[string]event.Label
}

func newNotation(text string) *notation {
	return &notation{text: text, labels: map[string]event.Label{}}
}

func parseNotation(text string) (outline, error) {
	p := newNotation(text)
	for {
		label, err := p.label()
		if err != nil {
			return outline{}, err
		}
		p.events = append(p.events, event.New(event.Open, label))
		if p.take('(') {
			if bracket := p.at - 1; !p.take(')') {
				p.opened = append(p.opened, bracket)
				continue
			}
		}
		p.events = append(p.events, event.New(event.Close, 0))
		for len(p.opened) > 0 && p.take(')') {
			p.opened = p.opened[:len(p.opened)-1]
			p.events = append(p.events, event.New(event.Close, 0))
		}
		if len(p.opened) == 0 {
			return p.outline, p.end()
		}
		if !p.take(',') {
			return outline{}, p.unexpected("a comma or a closing bracket")
		}
	}
}

func (p *notation) rest() string { return p.text[p.at:] }

func (p *notation) skipSpace() { p.until(func(r rune) bool { return !unicode.IsSpace(r) }) }

// until reads up to the first character that ends, or else to the end of the text.
func (p *notation) until(ends func(rune) bool) string {
	read := p.rest()
	if end := strings.IndexFunc(read, ends); end >= 0 {
		read = read[:end]
	}
	p.at += len(read)
	return read
}

// take skips white space, and then c if it is next.
func (p *notation) take(c byte) bool {
	p.skipSpace()
	if p.at == len(p.text) || p.text[p.at] != c {
		return false
	}
	p.at++
	return true
}

func (p *notation) label() (event.Label, error) {
	read := p.word
	if p.take('"') {
		read = p.quoted
	}
	name, err := read()
	if err != nil {
		return 0, err
	}
	return p.intern(name), nil
}

func (p *notation) intern(name string) event.Label {
	name = cmp.Or(name, unnamed)
	label, known := p.labels[name]
	if !known {
		label = event.Label(len(p.names))
		p.labels[name], p.names = label, append(p.names, name)
	}
	return label
}

func (p *notation) word() (string, error) {
	word := p.until(endsWord)
	if word == "" {
		return "", p.unexpected("a label")
	}
	return word, nil
}

func endsWord(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`(),"`, r) }

// quoted reads on from just after an opening quote.
func (p *notation) quoted() (string, error) {
	quote := p.at - 1
	var name []byte
	for ; p.at < len(p.text); p.at++ {
		switch c := p.text[p.at]; {
		case c == '"' && len(name) == 0:
			return "", p.errorAt(quote, "a label cannot be empty")
		case c == '"':
			p.at++
			return string(name), nil
		case c == '\\' && p.at+1 < len(p.text):
			p.at++
		}
		name = append(name, p.text[p.at])
	}
	return "", p.errorAt(quote, "this quote is never closed")
}

// end checks that nothing follows the root's subtree.
func (p *notation) end() error {
	switch {
	case p.take(')'):
		return p.errorAt(p.at-1, "this bracket closes nothing")
	case p.rest() != "":
		return p.errorAt(p.at, "a tree has one root, and it has ended before this")
	}
	return nil
}

func (p *notation) unexpected(wanted string) error {
	if p.rest() != "" {
		found, _ := utf8.DecodeRuneInString(p.rest())
		return p.errorAt(p.at, fmt.Sprintf("expected %s, not %q", wanted, string(found)))
	}
	if len(p.opened) > 0 {
		return p.errorAt(p.opened[len(p.opened)-1], "this bracket is never closed")
	}
	return p.errorAt(p.at, "type a tree, such as a(b, c(d))")
}

func (p *notation) errorAt(offset int, message string) error {
	before := p.text[:offset]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return &SyntaxError{Line: 1 + strings.Count(before, "\n"), Column: 1 + utf8.RuneCountInString(line), Message: message}
}

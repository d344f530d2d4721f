package lesson

import (
	"strings"
	"unicode"

	"github.com/copse/copse/core/event"
)

// unnamed labels a node that its notation leaves without a name.
const unnamed = "•"

// parseBrackets reads the notation of treebanks, such as (S (NP a) b):
//
//	tree = word | "(" [ word ] { tree } ")"
//
// A word has no white space or bracket, so a comma is a word like any other.
func parseBrackets(text string) (outline, error) {
	p := newNotation(text)
	word := func() string {
		p.skipSpace()
		return p.until(func(r rune) bool { return unicode.IsSpace(r) || r == '(' || r == ')' })
	}
	for {
		switch {
		case p.take('('):
			p.opened = append(p.opened, p.at-1)
			p.events = append(p.events, event.New(event.Open, p.intern(word())))
		case p.take(')'):
			p.opened = p.opened[:len(p.opened)-1]
			p.events = append(p.events, event.New(event.Close, 0))
		case p.rest() == "":
			return outline{}, p.unexpected("a closing bracket")
		default:
			p.events = append(p.events, event.New(event.Open, p.intern(word())), event.New(event.Close, 0))
		}
		if len(p.opened) > 0 {
			continue
		}
		if p.skipSpace(); p.rest() != "" && strings.Contains(text, ",") {
			return outline{}, p.errorAt(p.at, "the tree has ended before this; if it is Newick, end it with a semicolon")
		}
		return p.outline, p.end()
	}
}

// parseNewick reads the notation of phylogenies, such as (a:0.1, (b, c)d)e;
//
//	tree = [ "(" tree { "," tree } ")" ] [ name ] [ ":" length ]
//
// A name may be in single quotes. Lengths and [comments] are passed over.
func parseNewick(text string) (outline, error) {
	p := newNotation(text)
	var waiting []int // the Open event of each open bracket: its name comes after its children
	for {
		for p.skipComments(); p.take('('); p.skipComments() {
			p.opened, waiting = append(p.opened, p.at-1), append(waiting, len(p.events))
			p.events = append(p.events, 0)
		}
		node := len(p.events)
		p.events = append(p.events, 0)
		for {
			name, err := p.newickName()
			if err != nil {
				return outline{}, err
			}
			p.events[node] = event.New(event.Open, p.intern(name))
			p.events = append(p.events, event.New(event.Close, 0))
			last := len(waiting) - 1
			if last < 0 || !p.take(')') {
				break
			}
			node, waiting, p.opened = waiting[last], waiting[:last], p.opened[:last]
		}
		if len(waiting) == 0 {
			p.take(';')
			return p.outline, p.end()
		}
		if p.take(';') {
			return outline{}, p.errorAt(p.opened[len(p.opened)-1], "this bracket is never closed")
		}
		if !p.take(',') {
			return outline{}, p.unexpected("a comma or a closing bracket")
		}
	}
}

func (p *notation) newickName() (string, error) {
	ends := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("(),:;[", r) }
	p.skipComments()
	name := ""
	if !strings.HasPrefix(p.rest(), "'") {
		name = p.until(ends)
	}
	for quote := p.at; strings.HasPrefix(p.rest(), "'"); p.at++ {
		if p.at > quote {
			name += "'" // two quotes stand for one
		}
		p.at++
		if name += p.until(func(r rune) bool { return r == '\'' }); p.rest() == "" {
			return "", p.errorAt(quote, "this quote is never closed")
		}
	}
	if p.skipComments(); p.take(':') {
		p.skipComments()
		p.until(ends)
		p.skipComments()
	}
	return name, nil
}

func (p *notation) skipComments() {
	for p.skipSpace(); strings.HasPrefix(p.rest(), "[") && strings.Contains(p.rest(), "]"); p.skipSpace() {
		p.at += strings.IndexByte(p.rest(), ']') + 1
	}
}

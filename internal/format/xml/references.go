package xml

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/dtd"
	"github.com/copse/copse/internal/format/xml/tokenizer"
	"github.com/copse/copse/internal/format/xml/xmlchar"
)

// keptReferences tells which ampersands must be written unescaped.
//
// A reference to an entity that is in another file, or is declared in one, is read
// as the text "&name;". So is "&amp;name;". Only the first gives a warning, and so
// the warnings tell them apart.
type keptReferences struct {
	external, unknown referenceTally

	held   []byte // the end of the last piece of a value, if it may begin a reference
	unsure string // a name that was met both ways, in an order that the warnings do not tell
}

// A referenceTally holds the references of one kind of warning that are yet to be met.
type referenceTally struct {
	listed       map[listedReference]int
	unlisted     int
	unlistedFrom int // the first node that may have an unlisted one, or 0 if none has
}

type listedReference struct {
	node int
	name string // as an excerpt
}

// newKeptReferences returns nil if the report tells of none.
func newKeptReferences(report event.Report) *keptReferences {
	if report.Counts[tokenizer.ExternalEntity]+report.Counts[tokenizer.UnknownEntity] == 0 {
		return nil
	}
	return &keptReferences{external: tally(report, tokenizer.ExternalEntity), unknown: tally(report, tokenizer.UnknownEntity)}
}

func tally(report event.Report, kind string) referenceTally {
	t := referenceTally{listed: map[listedReference]int{}, unlisted: report.Counts[kind]}
	last := 0
	for _, w := range report.Warnings {
		if w.Kind == kind {
			_, reference, _ := strings.Cut(w.Message, "&")
			name, _, _ := strings.Cut(reference, ";")
			t.listed[listedReference{w.Node, name}]++
			t.unlisted, last = t.unlisted-1, w.Node
		}
	}
	if t.unlisted > 0 {
		t.unlistedFrom = last
	}
	return t
}

// take reports whether the next "&name;" in a node was a reference, and whether
// that adds up. If it does not, this one or an earlier one was text.
func (t *referenceTally) take(node int, name string) (isReference, addsUp bool) {
	key := listedReference{node, format.Excerpt(name).String()}
	left, wasListed := t.listed[key]
	switch {
	case left > 0:
		t.listed[key]--
		return true, true
	case t.unlistedFrom > 0 && node >= t.unlistedFrom:
		t.unlisted--
		return true, t.unlisted >= 0
	}
	return false, !wasListed
}

// keeps reports whether the next "&name;" in a node is to be written as a reference.
// One that the DOCTYPE does not allow there was a fault, and stays repaired.
func (k *keptReferences) keeps(name string, node int, inAttribute bool, doctype *dtd.Doctype) bool {
	var t *referenceTally
	allowed := true
	switch e := doctype.Entities[name]; {
	case xmlchar.Predefined([]byte(name)) != 0:
		return false
	case e == nil && doctype.Partial:
		t = &k.unknown
	case e != nil && e.External && !e.Unparsed:
		t, allowed = &k.external, !inAttribute
	default:
		return false
	}
	isReference, addsUp := t.take(node, name)
	if !addsUp && k.unsure == "" {
		k.unsure = name
	}
	return isReference && allowed
}

// join returns what was held of a value and its next piece. If more pieces follow,
// it holds back what may be the start of a reference.
func (k *keptReferences) join(piece []byte, more bool) []byte {
	text := piece
	if len(k.held) > 0 {
		text, k.held = slices.Concat(k.held, piece), nil
	}
	if i := bytes.LastIndexByte(text, '&'); more && i >= 0 && len(text)-i <= tokenizer.MaxNameSize+len("&") {
		if i+len("&")+nameSize(text[i+1:]) == len(text) {
			text, k.held = text[:i], bytes.Clone(text[i:])
		}
	}
	return text
}

// cutAtReference cuts text round the first "&name;". If there is none, name is empty.
func cutAtReference(text []byte) (before, name, after []byte) {
	for from := 0; ; {
		i := bytes.IndexByte(text[from:], '&')
		if i < 0 {
			return text, nil, nil
		}
		from += i + 1
		if end := from + nameSize(text[from:]); from < end && end < len(text) && text[end] == ';' {
			return text[:from-1], text[from:end], text[end+1:]
		}
	}
}

// nameSize returns the size of the name with which text begins, or 0.
func nameSize(text []byte) int {
	if first, _ := utf8.DecodeRune(text); !xmlchar.IsNameStart(first) {
		return 0
	}
	return len(text) - len(bytes.TrimLeftFunc(text, xmlchar.IsName))
}

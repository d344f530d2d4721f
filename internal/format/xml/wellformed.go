package xml

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/dtd"
	"github.com/copse/copse/internal/format/xml/sigil"
	"github.com/copse/copse/internal/format/xml/xmlchar"
)

// A checker finds what a tree can hold but XML cannot. Such faults are still there
// when a repaired document is written, since mending them would lose something.
type checker struct {
	doc       *blob.Document
	whole     bool // all of the document is written, so it must have the right parts at its top
	version11 bool

	element      int                // the last to begin
	lastElement  map[tree.Label]int // that had each attribute
	pastRoot     bool
	pastDoctype  bool
	endsInHyphen bool // the comment so far

	caveats []string // the first of each fault
	found   map[string]bool
}

func newChecker(doc *blob.Document, whole, version11 bool) *checker {
	return &checker{doc: doc, whole: whole, version11: version11, lastElement: map[tree.Label]int{}, found: map[string]bool{}}
}

func (c *checker) fault(item *blob.Item, pattern string, args ...any) {
	if !c.found[pattern] {
		c.found[pattern] = true
		cause := fmt.Sprintf(pattern, args...)
		c.caveats = append(c.caveats, fmt.Sprintf("the result is not well-formed XML: %s (node %d)", cause, item.Node))
	}
}

func (c *checker) visit(item *blob.Item) {
	if item.Op == event.Close || item.Op == event.Space {
		return
	}
	role, name := sigil.Classify(c.doc.Name(item.Label))
	if item.Op != event.More {
		c.checkPlace(item, role, name)
	}
	c.checkCharacters(item)
	if role == format.Comment {
		c.checkComment(item)
	}
}

func (c *checker) checkPlace(item *blob.Item, role format.Role, name string) {
	atTop := c.whole && item.Depth == 1
	switch role {
	case format.Element:
		if atTop && c.pastRoot {
			c.fault(item, "it has several root elements")
		}
		if nameSize([]byte(name)) < len(name) {
			c.fault(item, "%s is not a valid name for an element", format.Excerpt(name))
		}
		c.element, c.pastRoot = item.Node, true
	case format.Attribute:
		if last, ok := c.lastElement[item.Label]; ok && last == c.element {
			c.fault(item, "the attribute %s is repeated", format.Excerpt(name))
		} else if !ok && nameSize([]byte(name)) < len(name) {
			c.fault(item, "%s is not a valid name for an attribute", format.Excerpt(name))
		}
		c.lastElement[item.Label] = c.element
	case format.Text:
		if atTop {
			c.fault(item, "it has text outside the root element")
		}
	case format.Doctype:
		if c.pastRoot || c.pastDoctype {
			c.fault(item, "a DOCTYPE comes after another, or after the first element")
		}
		c.pastDoctype = true
	default:
	}
}

func (c *checker) checkCharacters(item *blob.Item) {
	i := -1
	if !c.version11 { // in which all that was read with no warning can be written
		i = indexControl(item.Text)
	}
	if i < 0 && bytes.Contains(item.Text, []byte("\xEF\xBF")) { // as U+FFFE and U+FFFF begin
		i = bytes.IndexFunc(item.Text, func(c rune) bool { return c >= ' ' && !xmlchar.IsChar(c) })
	}
	if i >= 0 {
		char, _ := utf8.DecodeRune(item.Text[i:])
		c.fault(item, "XML 1.0 does not allow the character %U", char)
	}
}

func (c *checker) checkComment(item *blob.Item) {
	doubled := bytes.Contains(item.Text, []byte("--")) || c.endsInHyphen && bytes.HasPrefix(item.Text, []byte("-"))
	if len(item.Text) > 0 {
		c.endsInHyphen = bytes.HasSuffix(item.Text, []byte("-"))
	}
	if doubled || c.endsInHyphen && !item.Partial {
		c.fault(item, `a comment has "--" inside, or ends with "-"`)
	}
	c.endsInHyphen = c.endsInHyphen && item.Partial
}

func (c *checker) checkDoctype(item *blob.Item, d *dtd.Doctype) {
	if len(d.Faults) > 0 || d.Open {
		c.fault(item, "the DOCTYPE is broken")
	}
}

package xml

import (
	"bytes"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/copse/copse/internal/format"
)

// Sniffing uses no regular expressions. It is done for each file of a folder, and the page's
// packer would have to download them, and start their Unicode tables on every worker.

// Sniff takes text that begins with a tag, unless it is HTML. Text that only
// comes before some markup is possible, since the tokenizer recovers from that.
func (Format) Sniff(s format.Sample) format.Verdict {
	s.Text = bytes.TrimLeft(s.Text, " \t\r\n")
	switch text := s.Text; {
	case len(text) == 0:
		return format.Verdict{Match: format.Possible}
	case text[0] == '<' && (firstMarkup(text[:min(len(text), 1024)]) != nil || !s.IsBinary()):
		if page := describeHTML(text); page != "" {
			return format.Verdict{Instead: page}
		}
		return format.Verdict{Match: format.Likely}
	case beginsEscaped(text):
		return format.Verdict{Instead: "XML in which every tag is escaped; unescape it first"}
	}
	if first := firstMarkup(s.Text); first == nil || s.IsBinary() && !bytes.HasPrefix(first, []byte("<?xml")) {
		return format.Verdict{}
	}
	return format.Verdict{Match: format.Possible}
}

// firstMarkup returns text from its first XML declaration or start tag, or nil.
func firstMarkup(text []byte) []byte {
	for tag := range tags(text) {
		if c := tag[1:]; c.takeExactly("?xml") && c.space() || tag[1:].isStartTag() {
			return tag
		}
	}
	return nil
}

// isStartTag looks after a "<" for a name, and then the tag's end or the start of an attribute.
func (c cursor) isStartTag() bool {
	name := c.while(func(b byte) bool { return isWord(b) || b >= utf8.RuneSelf || b == ':' || b == '.' || b == '-' })
	if len(name) == 0 || strings.IndexByte("0123456789.-", name[0]) >= 0 {
		return false
	}
	spaced := c.space()
	if c.take(">", "/>") {
		return true
	}
	return spaced && len(c.until(spaces+"<>=")) > 0 && c.equals() && c.take(`"`, "'")
}

func beginsEscaped(c cursor) bool {
	c.take(`"`)
	return c.takeExactly("&lt;", `\u003c`, `\u003C`) && len(c) > 0 && (c[0] == '?' || isWord(c[0]))
}

// DeclaredEncoding returns the encoding that the XML declaration names. It is lenient: it
// must find that in a declaration that is malformed, or that comes after a title.
func (Format) DeclaredEncoding(s format.Sample) string {
	_, rest, _ := bytes.Cut(s.Text, []byte("<"))
	c := cursor(rest)
	if !c.take("?xml") || !c.space() {
		return ""
	}
	for c = c.until("<>"); c.find("encoding"); {
		if value := c; value.equals() {
			value.take(`"`, "'")
			value.space()
			if name := value.until(spaces + `"'?`); len(name) > 0 {
				return string(name)
			}
		}
	}
	return ""
}

// tags yields text from each "<".
func tags(text []byte) iter.Seq[cursor] {
	return func(yield func(cursor) bool) {
		for i := bytes.IndexByte(text, '<'); i >= 0 && yield(text[i:]); i = bytes.IndexByte(text, '<') {
			text = text[i+1:]
		}
	}
}

const spaces = " \t\r\n\f"

func isWord(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' || isDigit(b) || b == '_' }

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// A cursor is text that is yet to be looked at. Its methods pass what they find.
type cursor []byte

// take passes the first of some words that comes next, in any case, and reports whether one did.
func (c *cursor) take(words ...string) bool {
	return c.takeIf(words, func(next []byte, word string) bool { return bytes.EqualFold(next, []byte(word)) })
}

func (c *cursor) takeExactly(words ...string) bool {
	return c.takeIf(words, func(next []byte, word string) bool { return string(next) == word })
}

func (c *cursor) takeIf(words []string, is func(next []byte, word string) bool) bool {
	for _, word := range words {
		if len(*c) >= len(word) && is((*c)[:len(word)], word) {
			*c = (*c)[len(word):]
			return true
		}
	}
	return false
}

// find passes all up to the end of the first of some words, and reports whether there was one.
func (c *cursor) find(words ...string) bool {
	for ; len(*c) > 0; *c = (*c)[1:] {
		if c.take(words...) {
			return true
		}
	}
	return false
}

func (c *cursor) while(is func(byte) bool) (passed cursor) {
	n := 0
	for n < len(*c) && is((*c)[n]) {
		n++
	}
	passed, *c = (*c)[:n], (*c)[n:]
	return passed
}

func (c *cursor) until(stops string) cursor {
	return c.while(func(b byte) bool { return strings.IndexByte(stops, b) < 0 })
}

func (c *cursor) space() bool {
	return len(c.while(func(b byte) bool { return strings.IndexByte(spaces, b) >= 0 })) > 0
}

// equals passes "=" and any space round it.
func (c *cursor) equals() bool {
	c.space()
	found := c.take("=")
	c.space()
	return found
}

package xml

import (
	"bytes"
	"strings"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/tokenizer"
)

// describeHTML says what kind of HTML page begins with head. It returns "" for
// other text, and for a page that is XML too and does not report an error.
func describeHTML(head []byte) string {
	if !beginsPage(head[:min(len(head), 4096)]) {
		return ""
	}
	title := strings.Join(strings.Fields(pageTitle(head)), " ")
	what := "an HTML page"
	if isErrorTitle(title) {
		what = "an HTML error page"
	} else if claimsXML(head) || tokenizer.BeginsWellFormed(head) {
		return ""
	}
	if title != "" {
		what += `, titled "` + format.Excerpt(title).String() + `"`
	}
	return what
}

// beginsPage looks for HTML's DOCTYPE or its root, after any comments.
func beginsPage(c cursor) bool {
	for c.space(); c.take("<!--") && c.find("-->"); {
		c.space()
	}
	named := c.take("<html") || c.take("<!doctype") && c.space() && c.take("html")
	return named && (c.take(">") || c.space() && bytes.IndexByte(c, '>') >= 0)
}

// claimsXML looks for a root that has a namespace.
func claimsXML(head []byte) bool {
	for c := range tags(head) {
		if !c.take("<html") || !c.space() {
			continue
		}
		for c = c.until(">"); c.find("xmlns"); {
			if c.equals() {
				return true
			}
		}
	}
	return false
}

// pageTitle returns the text with which the first title or heading begins.
func pageTitle(head []byte) string {
	for c := range tags(head) {
		if c.take("<title", "<h1") && c.find(">") {
			if title := c.until("<"); len(c) > 0 {
				return string(title)
			}
		}
	}
	return ""
}

// isErrorTitle knows the titles of the pages with which servers report a failure.
func isErrorTitle(title string) bool {
	c := cursor(title)
	if c.takeStatus() || c.take("error") {
		rest := c
		if len(c) == 0 || c.take(" response") || c.take(" ") && c.takeStatus() {
			return true
		}
		if rest.space(); rest.take("-", ":", "|") {
			return true
		}
	}
	for c = cursor(title); len(c) > 0; c = c[min(len(c), 1):] {
		if word := c.while(isWord); word.takeStatus() && len(word) == 0 &&
			c.find("error", "request", "unauthorized", "unavailable", "gateway", "allowed", "gone") {
			return true
		}
	}
	c = cursor(title)
	return strings.EqualFold(strings.TrimPrefix(title, "403 "), "forbidden") ||
		c.find("not found", "access denied", "bad gateway", "server error", "service unavailable")
}

// takeStatus passes an HTTP status that means failure.
func (c *cursor) takeStatus() bool {
	s := *c
	if len(s) < 3 || s[0] != '4' && s[0] != '5' || !isDigit(s[1]) || !isDigit(s[2]) {
		return false
	}
	*c = s[3:]
	return true
}

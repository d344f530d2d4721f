package filetype

import (
	"strings"

	"github.com/copse/copse/core/xmlread/internal/xmlchar"
)

// A Page is an HTML page that does not claim to be XML.
type Page struct {
	Title   string
	IsError bool // its title is that of a web server's error page
}

var (
	pageStart  = pattern(`(?is)^\s*(?:<!--.*?-->\s*)*<(?:!doctype\s+html|html)(?:>|\s[^>]*>)`)
	claimsXML  = pattern(`(?i)<html\s[^>]*xmlns\s*=`)
	pageTitle  = pattern(`(?is)<(?:title|h1)[^>]*>([^<]*)<`)
	errorTitle = pattern(`(?i)^(?:[45]\d\d|error)(?:$|\s*[-:|]| [45]\d\d| response)|\b[45]\d\d\b.*(?:error|request|unauthorized|unavailable|gateway|allowed|gone)|not found|^(?:403 )?forbidden$|access denied|bad gateway|server error|service unavailable`)
)

// AsPage reports whether the text with this head is an HTML page.
func AsPage(head []byte) (Page, bool) {
	if !pageStart().Match(head[:min(len(head), 4096)]) {
		return Page{}, false
	}
	var p Page
	if m := pageTitle().FindSubmatch(head); m != nil {
		p.Title = strings.Join(strings.Fields(string(m[1])), " ")
	}
	p.IsError = errorTitle().MatchString(p.Title)
	return p, p.IsError || !claimsXML().Match(head)
}

// Refusal returns the error that says the input is this page.
func (p Page) Refusal() error {
	what := "an HTML page"
	if p.IsError {
		what = "an HTML error page"
	}
	if p.Title != "" {
		what += `, titled "` + xmlchar.Excerpt(p.Title) + `"`
	}
	return Refuse(what)
}

package xml

import (
	"strings"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/tokenizer"
)

var (
	pageStart  = pattern(`(?is)^\s*(?:<!--.*?-->\s*)*<(?:!doctype\s+html|html)(?:>|\s[^>]*>)`)
	claimsXML  = pattern(`(?i)<html\s[^>]*xmlns\s*=`)
	pageTitle  = pattern(`(?is)<(?:title|h1)[^>]*>([^<]*)<`)
	errorTitle = pattern(`(?i)^(?:[45]\d\d|error)(?:$|\s*[-:|]| [45]\d\d| response)|\b[45]\d\d\b.*(?:error|request|unauthorized|unavailable|gateway|allowed|gone)|not found|^(?:403 )?forbidden$|access denied|bad gateway|server error|service unavailable`)
)

// describeHTML says what kind of HTML page begins with head. It returns "" for
// other text, and for a page that is XML too and does not report an error.
func describeHTML(head []byte) string {
	if !pageStart().Match(head[:min(len(head), 4096)]) {
		return ""
	}
	var title string
	if m := pageTitle().FindSubmatch(head); m != nil {
		title = strings.Join(strings.Fields(string(m[1])), " ")
	}
	what := "an HTML page"
	if errorTitle().MatchString(title) {
		what = "an HTML error page"
	} else if claimsXML().Match(head) || tokenizer.BeginsWellFormed(head) {
		return ""
	}
	if title != "" {
		what += `, titled "` + format.Excerpt(title).String() + `"`
	}
	return what
}

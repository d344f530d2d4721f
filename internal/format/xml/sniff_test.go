package xml

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/copse/copse/internal/format"
)

func TestSniffingAgreesWithRegularExpressions(t *testing.T) {
	// Each function gives what its expression captures, or else "yes" if that matches.
	says := func(yes bool) string { return map[bool]string{true: "yes"}[yes] }
	for _, c := range []struct {
		expression, pieces string
		function           func(text []byte) string
	}{
		{
			`(?s)(<(?:\?xml\s|(?:[A-Za-z_:]|[^\x00-\x7F])(?:[\w:.-]|[^\x00-\x7F])*(?:\s*/?>|\s+[^\s<>=]+\s*=\s*["'])).*)`,
			`<,<a,<?xml,é,1,-, ,/,>,=,=",',b`, func(text []byte) string { return string(firstMarkup(text)) },
		},
		{`^"?(?:&lt;|\\u003[cC])[?\w]`, `",&lt;,\u003C,?,a, `, func(text []byte) string { return says(beginsEscaped(text)) }},
		{
			`(?i)^[^<]*<\?xml\s[^<>]*?encoding\s*=\s*["']?\s*([^\s"'?<>]+)`,
			`<?XML ,<?xml Encoding,encoding=, ,=,",',?,>,<,koi8`, func(text []byte) string { return Format{}.DeclaredEncoding(format.Sample{Text: text}) },
		},
		{
			`(?is)^\s*(?:<!--(?:[^-]|-[^-]|--+[^->])*--+>\s*)*<(?:!doctype\s+html|html)(?:>|\s[^>]*>)`,
			` ,<!-- ,-->,<!DOCTYPE,html,<HTML,>,a`, func(text []byte) string { return says(beginsPage(text)) },
		},
		{`(?i)<html\s[^>]*xmlns\s*=`, `<html ,<html, ,xmlns,xmlns=,=,>,:a`, func(text []byte) string { return says(claimsXML(text)) }},
		{`(?is)<(?:title|h1)[^>]*>([^<]*)<`, `<Title,<h1,>,<,a, `, pageTitle},
		{
			`(?i)^(?:[45]\d\d|error)(?:$|\s*[-:|]| [45]\d\d| response)|\b[45]\d\d\b.*(?:error|gone)|not found|^(?:403 )?forbidden$`,
			`403,4,Error, ,:,response,Gone,Not Found,Forbidden,a`, func(text []byte) string { return says(isErrorTitle(string(text))) },
		},
	} {
		expression, pieces := regexp.MustCompile(c.expression), strings.Split(c.pieces, ",")
		random, matches := rand.New(rand.NewPCG(1, 1)), 0
		for range 10_000 {
			var text []byte
			for range random.IntN(8) {
				text = append(text, pieces[random.IntN(len(pieces))]...)
			}
			match := expression.FindSubmatch(text)
			want := says(match != nil)
			if matches += min(len(match), 1); len(match) > 1 {
				want = string(match[1])
			}
			if got := c.function(text); got != want {
				t.Fatalf("%s on %q: got %q, want %q", c.expression, text, got, want)
			}
		}
		if matches < 20 {
			t.Errorf("%s matched only %d texts", c.expression, matches)
		}
	}
}

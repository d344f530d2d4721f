package xml

import (
	"bytes"
	"io"
	"regexp"
	"sync"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml/tokenizer"
)

// NewReader returns a tokenizer of src.
func (Format) NewReader(src format.Source, o format.ReadOptions) event.Reader {
	return tokenizer.New(src, o)
}

// NewResumer returns a tokenizer of stretches of text.
func (Format) NewResumer(text io.ReaderAt, o format.ReadOptions) format.Resumer {
	return tokenizer.NewResumer(text, o)
}

var (
	someMarkup = pattern(`<(?:\?xml\s|(?:[A-Za-z_:]|[^\x00-\x7F])(?:[\w:.-]|[^\x00-\x7F])*(?:\s*/?>|\s+[^\s<>=]+\s*=\s*["']))`)
	escapedTag = pattern(`^"?(?:&lt;|\\u003[cC])[?\w]`)

	// This is loose: it must find the encoding in a declaration that is
	// malformed, or that comes after a title.
	declaredEncoding = pattern(`(?i)^[^<]*<\?xml\s[^<>]*?encoding\s*=\s*["']?\s*([^\s"'?<>]+)`)
)

// pattern compiles on first use. Ordinary XML needs few of the patterns, and in
// a browser each would cost every worker some of its start.
func pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

// Sniff takes text that begins with a tag, unless it is HTML. Text that only
// comes before some markup is possible, since the tokenizer recovers from that.
func (Format) Sniff(s format.Sample) format.Verdict {
	s.Text = bytes.TrimLeft(s.Text, " \t\r\n")
	switch text := s.Text; {
	case len(text) == 0:
		return format.Verdict{Match: format.Possible}
	case text[0] == '<' && (!s.IsBinary() || someMarkup().Match(text[:min(len(text), 1024)])):
		if page := describeHTML(text); page != "" {
			return format.Verdict{Instead: page}
		}
		return format.Verdict{Match: format.Likely}
	case escapedTag().Match(text):
		return format.Verdict{Instead: "XML in which every tag is escaped; unescape it first"}
	}
	if first := someMarkup().Find(s.Text); first == nil || s.IsBinary() && !bytes.HasPrefix(first, []byte("<?xml")) {
		return format.Verdict{}
	}
	return format.Verdict{Match: format.Possible}
}

// DeclaredEncoding returns the encoding that the XML declaration names.
func (Format) DeclaredEncoding(s format.Sample) string {
	if m := declaredEncoding().FindSubmatch(s.Text); m != nil {
		return string(m[1])
	}
	return ""
}

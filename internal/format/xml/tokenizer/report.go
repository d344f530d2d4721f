package tokenizer

import (
	"bytes"
	"io"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
)

// The kinds of warning that only XML gets. Blobs keep these words, so they never change.
const (
	badComment     = "bad-comment"
	badDeclaration = "bad-declaration"
	badEntity      = "bad-entity"
	badName        = "bad-name"
	badReference   = "bad-reference"
	badTag         = "bad-tag"
	bareAmpersand  = "bare-ampersand"
	bareBrackets   = "bare-brackets"
	bareLessThan   = "bare-less-than"
	brokenDTD      = "broken-dtd"
	htmlEntity     = "html-entity"
	longSpace      = "long-space"
	looseAttribute = "loose-attribute"
	missingEndTag  = "missing-end-tag"
	outsideRoot    = "outside-root"
	severalRoots   = "several-roots"
	strayEndTag    = "stray-end-tag"
	surrogates     = "surrogates"
)

// XML's writer learns from these kinds what the tree does not keep. A message of
// the last two quotes the reference, and has no "&" before that.
const (
	ControlCharacter = "control-character"
	ExternalEntity   = "external-entity"
	UnknownEntity    = "unknown-entity"
)

// Report returns the warnings about the text read so far.
func (r *Reader) Report() event.Report {
	report := r.log.Report()
	for i, w := range report.Warnings {
		report.Warnings[i].Node = min(w.Node, r.nodes-1) // a cut-off tag was taken back
	}
	return report
}

// locate places a message at the next character, and at the last node begun.
func (r *Reader) locate() (line, column, node int) {
	line, column = r.in.locate()
	return line, column, r.nodes - 1
}

// BeginsWellFormed reports whether the tags in head, which may be cut off, are
// those of XML. HTML gives itself away by end tags left out and bare attributes.
func BeginsWellFormed(head []byte) bool {
	r := New(utf8Source{bytes.NewReader(head)}, format.ReadOptions{})
	var b event.Batch
	for r.Next(&b) == nil {
		if counts := r.Report().Counts; counts[missingEndTag]+counts[looseAttribute]+counts[brokenDTD] > 0 {
			return false
		}
	}
	return true
}

type utf8Source struct{ io.Reader }

func (utf8Source) TranscodedFrom() string { return "" }

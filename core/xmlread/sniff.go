package xmlread

import (
	"bytes"
	"errors"
	"io"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/xmlread/internal/charset"
	"github.com/copse/copse/core/xmlread/internal/container"
	"github.com/copse/copse/core/xmlread/internal/filetype"
)

// headSize is how much text is looked at to tell whether it is XML.
const headSize = 64 << 10

// checkIsXML looks at the start of the decoder's text, and returns a reader of
// all that text unless it is plainly something else.
func checkIsXML(decoder *charset.Decoder) (io.Reader, error) {
	head, err := io.ReadAll(io.LimitReader(decoder, headSize))
	var damage *container.DamageError
	if err != nil && (len(head) == 0 || !errors.As(err, &damage)) {
		return nil, err
	}
	if err := filetype.CheckText(head, len(head) < headSize); err != nil {
		return nil, err
	}
	// Much HTML is XML too, and is read as such unless it reports an error.
	if page, ok := filetype.AsPage(head); ok && (page.IsError || !beginsWellFormed(head, decoder)) {
		return nil, page.Refusal()
	}
	return io.MultiReader(bytes.NewReader(head), decoder), nil
}

// beginsWellFormed reports whether the tags in head, which may be cut off, are
// those of XML. HTML gives itself away by end tags left out and bare attributes.
func beginsWellFormed(head []byte, decoder *charset.Decoder) bool {
	r := newTokenizer(bytes.NewReader(head), decoder, Options{})
	var b event.Batch
	for r.Next(&b) == nil {
		if r.counts[missingEndTag]+r.counts[looseAttribute]+r.counts[brokenDTD] > 0 {
			return false
		}
	}
	return true
}

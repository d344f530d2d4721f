package xml

import (
	"io"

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

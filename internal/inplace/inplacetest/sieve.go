package inplacetest

import (
	"bytes"
	"fmt"
	"unicode"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/blockref"
	"github.com/copse/copse/internal/format"
)

// checkSieving holds the format to its word: each block that a sieve can rule out
// has the words of its values in its text.
func checkSieving(doc format.Document) error {
	var sieved []byte
	var b event.Batch
	blocks, i := doc.Blocks(), -1
	ruleOut := func(text []byte) bool { sieved = bytes.Clone(text); return false }
	check := func(_ int, values []byte) ([]int, error) {
		if i++; values != nil {
			return nil, nil
		}
		if _, err := blocks.Read(&b, i); err != nil {
			return nil, err
		}
		return nil, checkWords(&b, sieved)
	}
	return doc.Events().(blockref.Finder[blob.Item]).FindValues(0, doc.Tree().Len(), ruleOut, check, func(*blob.Item) error { return nil })
}

func checkWords(b *event.Batch, source []byte) error {
	text, lengths := b.Text, b.Lengths
	for _, e := range b.Events {
		if !e.HasText() {
			continue
		}
		value := text[:lengths[0]]
		text, lengths = text[len(value):], lengths[1:]
		for word := range bytes.FieldsFuncSeq(value, func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) }) {
			at := bytes.Index(source, word)
			if at < 0 && e.Op() == event.Leaf {
				return fmt.Errorf("a sieve would miss %.100q in %.300q", word, source)
			}
			source = source[max(at, 0):] // Values keep their order.
		}
	}
	return nil
}

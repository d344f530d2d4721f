package tokenizer

import (
	"bytes"
	"regexp"
	"sync"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

// The bytes that end a number, a literal or a key without quotes, and those that
// end any other text without quotes.
const (
	wordEnds = " \t\r\n,:[]{}\"/\x1E"
	textEnds = "\r\n,]}"
)

// looseNumber matches the numbers of JavaScript and Python that JSON lacks.
var looseNumber = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[-+]?(NaN|nan|Infinity|inf|0[xX][\da-fA-F]+|(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?)$`)
})

// word returns what comes before the next of stops, as [input.next] does.
func (r *Reader) word(stops string) []byte {
	n := r.in.until(0, stops, maxToken)
	r.fits(n, "a number or a word")
	return r.in.next(n)
}

// bareValue reads a value that begins with no quote or bracket.
func (r *Reader) bareValue(k *key) {
	word := r.word(wordEnds)
	t, text := label.Number, word
	switch string(word) {
	case "true", "false":
		t = label.Boolean
	case "null":
		t = label.Null
	case "True", "False":
		t, text = label.Boolean, bytes.ToLower(word)
	case "None":
		t, text = label.Null, []byte("null")
	default:
		if len(word) > 0 && skipNumber(r.in.padded(), r.in.pos) == r.in.pos+len(word) {
			break
		}
		if !looseNumber().Match(word) || r.cutShort(len(word)) {
			r.bareText(k)
			return
		}
		r.log.Fault(badNumber, "JSON has no number %s", "kept it as written", format.Excerpt(word))
	}
	if !bytes.Equal(text, word) {
		r.log.Fault(pythonWord, "%s is Python's spelling", "read as %s", word, text)
	}
	r.scalar(k, t, text)
	r.in.pos += len(word)
}

// bareText reads text that is no value at all.
func (r *Reader) bareText(k *key) {
	if len(r.open) == 1 {
		r.textLine()
		return
	}
	text := bytes.TrimRight(r.word(textEnds), " \t")
	size, excerpt := len(text), format.Excerpt(text)
	if !r.cutShort(size) && r.broken(bareText, "%s is not a value", "read as a string", excerpt) {
		return
	}
	r.scalar(k, label.String, r.appendRaw(nil, size))
}

// cutShort reports whether the text stops n bytes ahead through no fault of its own, as a preview does.
// It follows a call of word, which has looked that far.
func (r *Reader) cutShort(n int) bool {
	return r.in.pos+n == len(r.in.buf) && r.in.err != nil && !r.in.atEOF()
}

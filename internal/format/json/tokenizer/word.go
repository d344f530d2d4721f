package tokenizer

import (
	"bytes"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/label"
)

// The bytes that end a number, a literal or a key without quotes, and those that
// end any other text without quotes.
const (
	wordEnds = " \t\r\n,:[]{}\"/\x1E"
	textEnds = "\r\n,]}"
)

// isLooseNumber takes the numbers of JavaScript and Python that JSON lacks.
func isLooseNumber(word []byte) bool {
	const digits = "0123456789"
	// pass passes up to most bytes of a set, and returns how many.
	pass := func(set string, most int) int {
		n := min(len(word)-len(bytes.TrimLeft(word, set)), most)
		word = word[n:]
		return n
	}
	all := len(word)
	pass("+-", 1)
	switch string(word) {
	case "NaN", "nan", "Infinity", "inf":
		return true
	}
	if len(word) > 2 && word[0] == '0' && word[1]|0x20 == 'x' {
		return len(bytes.TrimLeft(word[2:], digits+"abcdefABCDEF")) == 0
	}
	figures := pass(digits, all)
	pass(".", 1)
	figures += pass(digits, all)
	if pass("eE", 1) == 1 {
		pass("+-", 1)
		figures = min(figures, pass(digits, all))
	}
	return figures > 0 && len(word) == 0
}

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
		if !isLooseNumber(word) || r.cutShort(len(word)) {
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

package tokenizer

import (
	"regexp"
	"testing"
)

func TestLooseNumbersAreThoseOfJavaScriptAndPython(t *testing.T) {
	grammar := regexp.MustCompile(`^[-+]?(NaN|nan|Infinity|inf|0[xX][\da-fA-F]+|(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?)$`)
	var try func(word string, more int)
	try = func(word string, more int) {
		if got := isLooseNumber([]byte(word)); got != grammar.MatchString(word) {
			t.Errorf("%q: got %v", word, got)
		}
		if more == 0 {
			return
		}
		for _, piece := range []string{"+", "-", "0", "7", ".", "e", "X", "NaN", "inf"} {
			try(word+piece, more-1)
		}
	}
	try("", 5)
}

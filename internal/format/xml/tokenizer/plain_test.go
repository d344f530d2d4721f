package tokenizer

import (
	"slices"
	"testing"

	"github.com/copse/copse/internal/format/xml/xmlchar"
)

// Every sequence of up to four bytes that matter to UTF-8 is copied by the fast
// path if, and only if, the careful one finds no fault in it.
func TestTheFastPathValidatesUTF8(t *testing.T) {
	edges := []byte{'a', 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBD, 0xBE, 0xBF, 0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xED, 0xEE, 0xEF, 0xF0, 0xF1, 0xF4, 0xF5, 0xF8, 0xFF}
	var src, dst window
	for n := range len(edges) * len(edges) * len(edges) * len(edges) {
		for i := range 4 {
			src[i], n = edges[n%len(edges)], n/len(edges)
		}
		valid := 0
		for valid < 4 {
			c, size, stray := xmlchar.Decode(src[valid:4])
			if stray || !xmlchar.IsChar(c) {
				break
			}
			valid += size
		}
		if o, i := textSyntax.copyPlain(&dst, 0, &src, 0); i != valid || !slices.Equal(dst[:o], src[:valid]) {
			t.Fatalf("% x: copied %d bytes, want %d", src[:4], i, valid)
		}
	}
}

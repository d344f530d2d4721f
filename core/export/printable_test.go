package export_test

import (
	"strings"
	"testing"

	"github.com/copse/copse/core/export"
)

func TestPrintableEscapesControlsHoweverWritesAreCut(t *testing.T) {
	const text = "a\t\x1b[2J\r\x00\x7f\u009b\x9b\xe2\x82 é€😀\ufffd\n"
	const want = "a\t" + `\u001b[2J\u000d\u0000\u007f\u009b\x9b\xe2\x82` + " é€😀\ufffd\n"
	for size := 1; size <= len(text); size++ {
		var got strings.Builder
		w := export.Printable(&got)
		for at := 0; at < len(text); at += size {
			piece := text[at:min(at+size, len(text))]
			if n, err := w.Write([]byte(piece)); n != len(piece) || err != nil {
				t.Fatalf("Write = %d, %v", n, err)
			}
		}
		if got.String() != want {
			t.Errorf("in writes of %d: got %q, want %q", size, got.String(), want)
		}
	}
}

package tokenizer_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/input"
)

func BenchmarkRead(b *testing.B) {
	for _, c := range []struct{ name, record string }{
		{"attributes", "\n\t<rom name=\"part-1.bin\" size=\"4096\" crc=\"0a1b2c3d\" offset=\"0\"/>"},
		{"elements", "\n<entry>\n  <word>copse</word>\n  <sense><gloss>a small wood</gloss></sense>\n</entry>"},
		{"prose", "<p>" + strings.Repeat("Trees &amp; shrubs grow here, 木立 in Japanese.\r\n", 20) + "</p>"},
		{"sections", "\n<a><!-- a remark of some length --><![CDATA[if (a < b) return]]></a>"},
	} {
		doc := "<r>" + strings.Repeat(c.record, 8<<20/len(c.record)) + "</r>"
		b.Run(c.name, func(b *testing.B) {
			b.SetBytes(int64(len(doc)))
			var batch event.Batch
			for b.Loop() {
				r, err := input.Open(strings.NewReader(doc), input.Options{Strict: true})
				for err == nil {
					err = r.Next(&batch)
				}
				if !errors.Is(err, io.EOF) {
					b.Fatal(err)
				}
			}
		})
	}
}

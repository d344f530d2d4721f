package tokenizer_test

import (
	"io"
	"testing"
	"testing/iotest"

	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/inplace/inplacetest"
)

// FuzzReader checks that any input gives a sound stream of events or a safe
// error, the same by the fast path as by the careful one, and that the lenient
// mode never passes in silence what the strict one refuses.
func FuzzReader(f *testing.F) {
	for _, doc := range allSamples(f) {
		f.Add([]byte(doc))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, whole := string(data), func(r io.Reader) io.Reader { return r }
		if fast, careful := readThrough(t, doc, whole), readThrough(t, doc, iotest.OneByteReader); !fast.Equal(careful) {
			t.Fatalf("   fast %v\ncareful %v", fast, careful)
		}
		if problem := compareModes(t, doc); problem != "" {
			t.Fatal(problem)
		}
	})
}

// FuzzStretches checks that any input reads in place as it does in a stream.
func FuzzStretches(f *testing.F) {
	for _, doc := range wellFormed {
		f.Add([]byte(doc), uint8(6))
	}
	f.Fuzz(func(t *testing.T, data []byte, size uint8) { inplacetest.Agree(t, xml.Format{}, data, 1+int64(size)) })
}

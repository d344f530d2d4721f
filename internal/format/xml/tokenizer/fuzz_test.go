package tokenizer_test

import (
	"testing"
	"testing/iotest"

	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
)

// FuzzReader checks that any input gives a sound stream of events or a safe
// error, the same by the fast path as by the careful one, and that the lenient
// mode never passes in silence what the strict one refuses.
func FuzzReader(f *testing.F) {
	for _, doc := range allSamples(f) {
		f.Add([]byte(doc))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		doc := string(data)
		if fast, careful := readtest.Read(t, doc, input.Options{}), readThrough(t, doc, iotest.OneByteReader); !fast.Equal(careful) {
			t.Fatalf("   fast %v\ncareful %v", fast, careful)
		}
		if problem := compareModes(t, doc); problem != "" {
			t.Fatal(problem)
		}
	})
}

package tokenizer_test

import (
	"io"
	"runtime/debug"
	"testing"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
)

func TestMain(m *testing.M) {
	// Thousands of readers come and go over a tiny heap, which would otherwise
	// be collected after every few.
	debug.SetGCPercent(400)
	m.Run()
}

// readThrough puts wrap directly under the tokenizer, past the buffers that
// would hide how it splits the text.
func readThrough(t testing.TB, data string, wrap func(io.Reader) io.Reader) readtest.Result {
	t.Helper()
	return readtest.Read(t, data, input.Options{Formats: []format.Format{wrappedFormat{wrap: wrap}}})
}

type wrappedFormat struct {
	xml.Format
	wrap func(io.Reader) io.Reader
}

func (f wrappedFormat) NewReader(src format.Source, o format.ReadOptions) event.Reader {
	return f.Format.NewReader(wrappedSource{src, f.wrap(src)}, o)
}

type wrappedSource struct {
	format.Source
	text io.Reader
}

func (s wrappedSource) Read(p []byte) (int, error) { return s.text.Read(p) }

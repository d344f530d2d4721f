package input_test

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/readtest"
)

// note is a format whose first line is "note" and an encoding, and whose tree is
// one leaf with the rest.
type note struct{ format.Showing }

func (note) Name() string        { return "note" }
func (note) Terms() format.Terms { return format.Terms{Title: "Note", Extension: "note"} }

func (note) Sniff(s format.Sample) format.Verdict {
	if bytes.HasPrefix(s.Text, []byte("note")) {
		return format.Verdict{Match: format.Likely}
	}
	return format.Verdict{}
}

func (note) DeclaredEncoding(s format.Sample) string {
	line, _, _ := strings.Cut(string(s.Text), "\n")
	return strings.TrimSpace(strings.TrimPrefix(line, "note"))
}

func (note) NewReader(src format.Source, o format.ReadOptions) event.Reader {
	return &noteReader{format.NewLog(o, func() (line, column, node int) { return 1, 1, 0 }), src}
}

type noteReader struct {
	format.Log
	src format.Source
}

func (r *noteReader) Next(b *event.Batch) error {
	if b.Reset(); r.Err != nil {
		return r.Err
	}
	text, err := io.ReadAll(r.src)
	if err != nil && !r.End(err) && r.Err != nil {
		return r.Err
	}
	_, b.Text, _ = bytes.Cut(text, []byte("\n"))
	b.Names, b.Lengths = []event.Name{{Text: "root"}, {Text: "body", Valued: true}}, []uint32{uint32(len(b.Text))}
	b.Events = []event.Event{event.New(event.Open, 0), event.New(event.Leaf, 1), event.New(event.Close, 0)}
	r.Err = io.EOF
	return nil
}

func addNoteToTheTable(t *testing.T) {
	before := formats.All
	formats.All = append(slices.Clone(before), note{})
	t.Cleanup(func() { formats.All = before })
}

func TestAFormatInTheTableGetsEveryArchiveAndEncoding(t *testing.T) {
	addNoteToTheTable(t)
	const body = `<?xml version="1.0" encoding="Big5"?><Тверь/>` // which XML would take, and decode wrongly
	files := archivesOf(t, "note\n"+body)
	files["UTF-16"] = encode(t, utf16LE, "note\n"+body)
	files["KOI8-R"] = encode(t, charmap.KOI8R, "note KOI8-R\n"+body)
	files["a member told by its bytes"] = zipped(t, "a.txt", "note\n"+body)
	for name, data := range files {
		r, err := input.Open(strings.NewReader(data), input.Options{Strict: true})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := readtest.Collect(t, r); r.Format() != "note" || got.Err != nil || got.Rows[1].Value != body {
			t.Errorf("%s: read as %s: %v", name, r.Format(), got)
		}
	}
}

func TestAFormatInTheTableGetsTheSharedWarningsAndRefusals(t *testing.T) {
	addNoteToTheTable(t)
	whole := gzipped(t, "note\nhello")
	readtest.CheckRules(t, []readtest.Rule{
		{"<a/>", "a", ""},
		{whole[:len(whole)-1], `body="hello"`, "cut-off"},
		{"note KOI8-R\nТверь", `body="Тверь"`, "wrong-encoding"},
		{"%PDF-1.7", "error: not XML or JSON or Note: this is a PDF document", ""},
	})
	if got := readtest.Read(t, "note\nhello", input.Options{Limit: 7}); got.Outline() != `body="he"` || got.Kinds() != "" {
		t.Errorf("a preview: %v", got)
	}
}

package inplace_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/xml"
	"github.com/copse/copse/internal/inplace"
	"github.com/copse/copse/internal/pack"
)

func records(n int) []byte {
	text := []byte("<!DOCTYPE all [<!ENTITY e 'entity'>]>\n<all>\n")
	for i := range n {
		text = fmt.Appendf(text, "<r id='%d'><a>&e; %d</a><b><c/></b></r>\n", i, i)
	}
	return append(text, "</all>"...)
}

func textOf(data []byte, f format.Format) inplace.Text {
	return inplace.Text{File: bytes.NewReader(data), Size: int64(len(data)), Format: f, StretchSize: 1000}
}

func indexOf(t *testing.T, text inplace.Text) *pack.Memory {
	t.Helper()
	var index pack.Memory
	if _, err := inplace.NewReader(text, inplace.NewPool(text, 2)).WriteIndex(&index, blob.Options{}); err != nil {
		t.Fatal(err)
	}
	return &index
}

// countingFormat counts the stretches that are read without a guess.
type countingFormat struct {
	xml.Format
	reads *int
}

func (f countingFormat) NewResumer(text io.ReaderAt, o format.ReadOptions) format.Resumer {
	return countingResumer{f.Format.NewResumer(text, o), f.reads}
}

type countingResumer struct {
	format.Resumer
	reads *int
}

func (r countingResumer) Read(b *event.Batch, from format.Cut, open format.Path, to int64) (format.Stretch, error) {
	*r.reads++
	return r.Resumer.Read(b, from, open, to)
}

func TestOrdinaryTextIsReadByTheWorkers(t *testing.T) {
	for name, c := range map[string]struct {
		text []byte
		most int
	}{
		"well-formed":   {records(2000), 3},
		"many warnings": {bytes.ReplaceAll(records(2000), []byte("&e;"), []byte("&")), 4},
	} {
		reads := 0
		if indexOf(t, textOf(c.text, countingFormat{reads: &reads})); reads > c.most {
			t.Errorf("%s: %d of %d stretches were not guessed", name, reads, len(c.text)/1000)
		}
	}
}

func TestStrictReadingStopsAtTheFirstFault(t *testing.T) {
	data := bytes.ReplaceAll(records(2000), []byte("&e; 15"), []byte("& 15"))
	data = bytes.Replace(data, []byte("& 15"), []byte("15"), 11) // 15 and 150 to 159
	text := textOf(data, xml.Format{})
	text.Strict = true
	_, err := blob.Write(new(pack.Memory), inplace.NewReader(text, inplace.NewPool(text, 2)), blob.Options{})
	if fault, ok := errors.AsType[*format.SyntaxError](err); !ok || fault.Line != 1503 || fault.Column != 17 {
		t.Errorf("got %v", err)
	}
}

func TestAnotherVersionOfTheFileIsNeverShown(t *testing.T) {
	data := records(2000)
	index := indexOf(t, textOf(data, xml.Format{}))
	const node = 3 + 6*1000 + 3 // the text of record 1000
	for name, c := range map[string]struct {
		file []byte
		want string
	}{
		"the same":        {data, "entity 1000"},
		"edited far away": {bytes.Replace(data, []byte("&e; 1999"), []byte("&e; 9991"), 1), "entity 1000"},
		"edited there":    {bytes.Replace(data, []byte("&e; 1000"), []byte("&e; 1001"), 1), ""},
		"another entity":  {bytes.Replace(data, []byte("entity"), []byte("ENTITY"), 1), ""},
		"shifted":         {append([]byte(" "), data...), ""},
		"cut short":       {data[:100], ""},
	} {
		doc, err := inplace.Open(index, bytes.NewReader(c.file), int64(len(data)))
		if err != nil {
			t.Fatal(err)
		}
		value, err := doc.ReadValue(nil, node, 0, -1)
		if string(value) != c.want || errors.Is(err, format.ErrChanged) != (c.want == "") {
			t.Errorf("%s: got %q, %v", name, value, err)
		}
	}
}

func TestAnIndexIsNoBlob(t *testing.T) {
	_, err := blob.Open(indexOf(t, textOf(records(10), xml.Format{})))
	if !errors.Is(err, blob.ErrNotBlob) || !strings.Contains(err.Error(), "index") {
		t.Errorf("got %v", err)
	}
}

package inplace_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/blockref"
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

func TestAPreviewIsTheStartOfItsDocument(t *testing.T) {
	data := records(2000)
	text := textOf(data, xml.Format{})
	for _, offset := range []int64{0, 1500, 20_000, text.Size - 1, text.Size} {
		var index pack.Memory
		if _, err := inplace.NewReader(text, nil).WritePreview(&index, blob.Options{}, offset); err != nil {
			t.Fatal(err)
		}
		doc, err := inplace.Open(&index, text.File, text.Size)
		if err != nil {
			t.Fatal(err)
		}
		var repacked pack.Memory
		if _, err := blob.Write(&repacked, doc.Events(), blob.Options{}); err != nil {
			t.Fatalf("at %d its events are no tree: %v", offset, err)
		}
		var source []byte
		blocks := doc.Blocks()
		for i := range blocks.Len() {
			trace, err := blocks.Trace(new(event.Batch), i)
			if err != nil || !slices.IsSorted(trace.Starts) {
				t.Fatalf("at %d, block %d is traced to %v, %v", offset, i, trace, err)
			}
			source = append(source, trace.Text...)
		}
		if size := int64(len(source)); !bytes.HasPrefix(data, source) || size < offset || size > offset+1100 {
			t.Errorf("at %d it has %d bytes", offset, size)
		}
		nodes := 1 + bytes.Count(source, []byte("<")) - bytes.Count(source, []byte("</")) - 1 + bytes.Count(source, []byte(" id=")) + bytes.Count(source, []byte("&e;"))
		if got := doc.Tree().Len(); got != nodes || len(doc.Report().Counts) > 0 {
			t.Errorf("at %d it has %d nodes for %d, and the warnings %v", offset, got, nodes, doc.Report().Counts)
		}
	}
}

func TestASieveRulesOutOnlyWhatIsSpelledAsItReads(t *testing.T) {
	for value, want := range map[string]bool{"a &amp; b": true, "a[b]": true, "&#97;": false, "<![CDATA[a]]>": false, "a & b": false} {
		data := []byte("<r>" + value + "</r>")
		doc, err := inplace.Open(indexOf(t, textOf(data, xml.Format{})), bytes.NewReader(data), int64(len(data)))
		if err != nil {
			t.Fatal(err)
		}
		ruledOut := false
		find := func(_ int, values []byte) ([]int, error) { ruledOut = values == nil; return nil, nil }
		err = doc.Events().(blockref.Finder[blob.Item]).FindValues(0, doc.Tree().Len(), func([]byte) bool { return false }, find, nil)
		if err != nil || ruledOut != want {
			t.Errorf("%s: ruled out is %t, %v", value, ruledOut, err)
		}
	}
}

func TestAnIndexIsNoBlob(t *testing.T) {
	_, err := blob.Open(indexOf(t, textOf(records(10), xml.Format{})))
	if !errors.Is(err, blob.ErrNotBlob) || !strings.Contains(err.Error(), "index") {
		t.Errorf("got %v", err)
	}
}

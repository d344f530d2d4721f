package xmlread_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/xmlread"
	"github.com/copse/copse/internal/input/readtest"
)

func newReader(t *testing.T, data string, o xmlread.Options) *xmlread.Reader {
	t.Helper()
	r, err := xmlread.NewReader(strings.NewReader(data), o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestOtherInputIsErrNotXML(t *testing.T) {
	for data, want := range map[string]string{
		`{"a": "<b/>"}`: "not XML: this is JSON",
		"%PDF-1.7":      "not XML: this is a PDF document",
	} {
		_, err := xmlread.NewReader(strings.NewReader(data), xmlread.Options{})
		if !errors.Is(err, xmlread.ErrNotXML) || err.Error() != want {
			t.Errorf("%s: got %v, want %s", data, err, want)
		}
	}
}

func TestAStrictStopIsOneSyntaxErrorForEver(t *testing.T) {
	for data, want := range map[string]string{
		"<a>\n <b></a>": "line 2, column 5: <b> is still open at the end tag </a>",
		`<?xml version="1.0" encoding="UTF-16"?><a/>`: "line 1, column 1: the declaration says UTF-16 but the bytes are 8-bit text",
	} {
		r := newReader(t, data, xmlread.Options{Strict: true})
		first, ok := errors.AsType[*xmlread.SyntaxError](r.Next(new(event.Batch)))
		if !ok || first.Error() != want || !errors.Is(r.Next(new(event.Batch)), first) {
			t.Errorf("%s: got %v, want %s", data, first, want)
		}
	}
}

func TestALimitTruncates(t *testing.T) {
	const doc = "<a><b/><c/></a>"
	r := newReader(t, doc, xmlread.Options{Limit: int64(len("<a><b/>"))})
	if got := readtest.Collect(t, r); got.Outline() != "a(b)" || !r.Truncated() || r.Offset() != int64(len(doc)) || r.Members() != nil {
		t.Errorf("got %v, truncated %v, offset %d, members %v", got, r.Truncated(), r.Offset(), r.Members())
	}
}

func TestAZipsMembersAreListedAndChosen(t *testing.T) {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range []string{"a", "bb"} {
		w, err := archive.Create(name + ".xml")
		if err == nil {
			_, err = io.WriteString(w, "<"+name+"/>")
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	r := newReader(t, file.String(), xmlread.Options{Member: "a.xml"})
	want := []xmlread.Member{{Name: "bb.xml", Size: 5}, {Name: "a.xml", Size: 4}}
	if !slices.Equal(r.Members(), want) || r.Member() != want[1] || readtest.Collect(t, r).Outline() != "a" {
		t.Errorf("took %v of %v", r.Member(), r.Members())
	}
}
